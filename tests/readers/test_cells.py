"""What a cell means, what is left out, and tables that come from Python or a workbook."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from openpyxl import Workbook
from reading import groups

import mintest
from mintest import InputError, TableWarning


def column(*cells):
    return "a,b\n" + "".join(f"{cell},{at % 2}\n" for at, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("options", "cells", "expected"),
    [
        ({"cells": "text"}, ["1.1", "1.10", "NA", "", "?", "NA"], [0, 1, 2, None, 4, 2]),
        ({"cells": "plain"}, ["A/G", "G/A", "NN", "NN"], [0, 1, 2, 2]),
        (
            {"cells": "genotypes"},
            ["A/G", "GA", "G:A", "R", "A/A", "A", "A/-", "NoCall"],
            [0, 0, 0, 0, 4, 4, None, None],
        ),
        ({"cells": "genotypes"}, ["131/137", "137/131", "0/0", "131/0", "131/131"], [0, 0, None, None, 4]),
        ({"cells": "alleles"}, ["INF-7", "7", "LNF", "0", "-", "8"], [0, 0, None, None, None, 5]),
        ({"gaps": "value"}, ["1", "", "NA", "2", "1"], [0, 1, 1, 3, 0]),
    ],
)
def test_kinds_of_cells(read, options, cells, expected):
    assert groups(read(column(*cells), header=True, **options)) == expected


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1.1", "1.10", "1.1", "2"], "read as one value.*--cells text"),
        (["EU", "NA", "AS", "EU"], "NA was read as a gap.*--cells text"),
        (["white", "pink", "white/pink", "pink"], "--cells states"),
        (["red", "-", "blue", "red", "-"], "--missing"),
    ],
)
def test_a_close_call_names_its_option(read, cells, message):
    with pytest.warns(TableWarning, match=message):
        read(column(*cells), header=True)


def test_a_quoted_na_is_a_value_where_only_text_is_quoted(read):
    assert groups(read('"area","n"\n"NA",1\n"EU",2\nNA,1\n"NA",2\n')) == [0, 1, None, 0]


COLUMNS = {"key": [2**60, 2**60 + 1, None, 2**60], "version": ["1.1", "1.10", "NA", "NA"]}


@pytest.mark.parametrize(
    "source",
    [
        COLUMNS,
        [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)],
        pl.DataFrame(COLUMNS),
        pa.table(COLUMNS),
        pd.DataFrame({"key": pd.array(COLUMNS["key"], "Int64"), "version": pd.array(COLUMNS["version"], "string")}),
    ],
    ids=["columns", "records", "polars", "arrow", "pandas"],
)
def test_python_tables_keep_names_integers_and_text(source):
    table = mintest.read_table(source)
    assert (table.columns, groups(table), groups(table, 1)) == (("key", "version"), [0, 1, None, 0], [0, 1, 2, 2])


@pytest.mark.parametrize(
    "source",
    [
        None,
        5,
        object(),
        {"a": 1},
        {"a": [1], "b": [1, 2]},
        [1, 2],
        [[[1]], [[2]]],
        {1, 2},
        np.zeros((2, 2, 2)),
        [{"a": [1]}],
    ],
)
def test_what_is_not_a_table(source):
    with pytest.raises(InputError):
        mintest.read_table(source)


def test_a_workbook(read):
    book = Workbook()
    for row in [
        ["area", "version", "n"],
        ["north", "1.1", 1],
        [None, "1.10", "#DIV/0!"],
        ["south", "NA", "=1+1"],
        ["south", "NA", 2],
    ]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.row_dimensions[5].hidden = True
    book.save(buffer := io.BytesIO())
    with pytest.warns(TableWarning) as caught:
        table = read(buffer.getvalue(), header=True)
    told = " ".join(str(warning.message) for warning in caught)
    assert (groups(table), groups(table, 1)) == ([0, 0, 2, 2], [0, 1, 2, 2])
    assert all(word in told for word in ("C3", "C4", "hidden"))


FILTERED = "id,gappy,rare,good,other\np,--,A/A,A/G,C/C\nq,--,A/A,G/G,C/T\nr,A/A,A/A,A/A,T/T\ns,G/G,A/G,A/G,T/T\n"


@pytest.mark.parametrize(
    ("options", "left"),
    [
        ({"max_missing": 0.5, "min_frequency": 0.125}, "gappy rare good other"),
        ({"max_missing": 0.49}, "rare good other"),
        ({"min_frequency": 0.126}, "gappy good other"),
        ({"max_missing": 0, "include": ["gappy"]}, "gappy rare good other"),
    ],
)
def test_filters(read, options, left):
    table = read(FILTERED, **options)
    assert (" ".join(table.columns), "1 column left out by" in table.description) == (left, len(table.columns) == 3)


def test_names_from_files_and_skipped_rows(read, tmp_path):
    (tmp_path / "in").write_text("good\n")
    (tmp_path / "out").write_text("gappy\nrare\n")
    table = read("x,y,z,1,2\n" + FILTERED, skip_rows=1, include_file=tmp_path / "in", exclude_file=tmp_path / "out")
    assert (table.columns, table.included) == (("good", "other"), (0,))
    assert "2 columns excluded" in table.description and "1 row" in table.description.split("columns", 1)[1]
