"""Long tables, Matrix Market, SciPy's sparse arrays and hypergraphs."""

import io
import random
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse
from cases import small_cases
from conftest import EXAMPLES, SAMPLES
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import named

import mintest

LONG = "mutant,test,killed\nm1,t1,1\nm1,t2,0\nm2,t2,1\nm3,t1,1\nm3,t3,1\nm2,t1,0\nm1,t1,1.0\n"


def shown(table):
    return {
        (row, column): table.cells.text(at, place)
        for at, row in enumerate(table.rows)
        for place, column in enumerate(table.columns)
    }


@settings(max_examples=30)
@given(case=small_cases, seed=st.integers(0, 99))
def test_a_long_table_is_its_wide_one(case, seed):
    lines = [
        (f"s{row + 1}", f"x{at + 1}", cell) for row, cells in enumerate(case.rows) for at, cell in enumerate(cells)
    ]
    random.Random(seed).shuffle(lines)
    long = mintest.read_table(pl.DataFrame(lines, ["a", "b", "c"], orient="row"), long="a,b,c")
    assert shown(long) == shown(mintest.read_table(case.rows))


def test_long_tables_from_every_source(read, tmp_path):
    frame, table = pd.read_csv(io.StringIO(LONG)), read(LONG, long="mutant,test,killed")
    frame.to_excel(tmp_path / "long.xlsx", index=False)
    assert [shown(table)["m2", test] for test in table.columns] == ["0", "1", "?"]
    for source in (frame, tmp_path / "long.xlsx"):
        assert shown(mintest.read_table(source, long=["mutant", "test", "killed"])) == shown(table)
    turned = read(LONG, long="test,mutant,killed", transpose=True)
    assert shown(turned) == shown(table)
    listed = read(LONG.partition("\n")[2], long="x1,x2", header=False)
    assert [shown(listed)["m2", test] for test in listed.columns] == ["1", "1", "0"]


def test_several_values_for_a_cell(read):
    text = "# calls\nid,locus,allele,site\na,L1,131,x\n\na,L1,137,x\nb,L1,137,y\nb,L1,131,y\nc,L1,131,y\nc,L1,131,y\n"
    with pytest.raises(mintest.InputError, match="lines 3 and 5: one cell has the values '131' and '137'"):
        read(text, long="id,locus,allele")
    table = read(text, long="id,locus,allele", cells="genotypes", class_column="site")
    assert (table.codes.ravel().tolist(), table.classes.tolist()) == ([1, 1, 0], [0, 1, 1])
    assert mintest.solve(read(text, long="id,locus,allele", cells="states")).inseparable_pairs == 3


def test_a_name_in_two_spellings_is_doubted(read):
    with pytest.warns(mintest.TableWarning, match="'Anna' and 'ANNA' were read as two rows"):
        read("id,marker\nAnna,m1\nANNA,m2\nBert,m3\n", long="id,marker")


def test_a_table_that_looks_long(read):
    with pytest.warns(mintest.TableWarning, match="give --long mutant,test,killed"):
        read(LONG.rpartition("m1")[0] + "m4,t3,1\nm4,t2,1\n")
    with warnings.catch_warnings(action="error"):
        read("a,b,c\n0,0,1\n0,1,1\n1,0,0\n1,1,0\n0,0,0\n1,1,1\n")
        mintest.read_table(SAMPLES / "allele_order.csv")


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("kind", [int, float])
def test_matrix_market_as_scipy_writes_it(read, symmetry, dense, kind):
    matrix = (np.random.default_rng(0).integers(-3, 9, (7, 7)).clip(0) * (1 if kind is int else 12.5)).astype(kind)
    matrix = (
        matrix[:5] if symmetry == "general" else matrix + matrix.T if symmetry == "symmetric" else matrix - matrix.T
    )
    scipy.io.mmwrite(file := io.BytesIO(), matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    assert np.array_equal(read(file.getvalue()).codes, mintest.read_table(matrix).codes)


def test_a_pattern(read):
    table = read("%%MatrixMarket matrix coordinate pattern general\n% note\n2 3 2\n1 3\n2 1\n")
    assert list(shown(table).values()) == ["0", "0", "1", "1", "0", "0"]


@pytest.mark.parametrize("kind", ["coo_array", "csr_array", "csc_matrix", "lil_array", "dok_array"])
def test_scipys_sparse_arrays(kind):
    entries = scipy.sparse.coo_array(([1.5, 1, 1, 0, np.nan], ([0, 1, 1, 2, 2], [0, 1, 1, 0, 1])), (4, 3))
    assert shown(mintest.read_table(getattr(scipy.sparse, kind)(entries))) == shown(
        mintest.read_table(entries.toarray())
    )


@settings(max_examples=30)
@given(case=small_cases)
def test_an_exported_hypergraph_reads_back(tmp_path_factory, case):
    (path := tmp_path_factory.mktemp("export") / "table").write_text(
        mintest.export(case.cells, "hypergraph", **case.options)
    )
    assert mintest.solve(path).tests == named(case.cheapest_tests()[1])


def test_a_hypergraph_keeps_its_names(read):
    options = {"id_column": "animal", "class_column": "kind"}
    again = mintest.solve(read(mintest.export(EXAMPLES / "animals.csv", "hypergraph", **options)))
    assert again.tests == mintest.solve(EXAMPLES / "animals.csv", **options).tests and again.cover
    assert mintest.solve(read("c two edges\np hs 3 2\n1 2 \n\n2 3\n")).tests == [("2",)]


MATRIX = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p hs 999999999999 3\n1\n", "past the limit"),
        ("p hs 100000 100000\n1\n", "100,000 edges are promised"),
        ("p hs 3 2\n1 2\n", "line 1: 2 edges are promised, but 1 follow"),
        ("p hs 3 1\n1 2\n3\n", "line 3: one edge more"),
        ("p hs 3 1\n1 2 0\n", "line 2: an edge must list vertices from 1 to 3"),
        ("p hs 3\n1\n", "line 1: expected `p hs"),
        (MATRIX + "4000000 4000000 1\n1 1 1\n", "past the limit"),
        (MATRIX + "2 2 2\n1 1 1\n", "2 entries are promised, but 1 follow"),
        (MATRIX + "2 2 2\n1 1 1\n1 1 2\n", "line 4: row 1, column 1 has a value already"),
        (MATRIX + "2 2 1\n0 1 1\n", "line 3: the entry lies outside"),
        (MATRIX + "2 2 1\n1 1 x\n", "line 3: '1 1 x' is not an entry"),
        (MATRIX.replace("integer", "complex") + "1 1 1\n1 1 1 1\n", "only a real, integer or pattern"),
    ],
)
def test_bad_files(read, content, message):
    with pytest.raises(mintest.InputError, match=message):
        read(content)


def test_what_is_too_large_is_refused_before_it_is_expanded():
    diagonal = np.repeat(np.arange(100_000)[:, None], 2, axis=1)
    for source, options in ((diagonal, {"long": "x1,x2"}), (scipy.sparse.eye_array(100_000), {})):
        with pytest.raises(mintest.InputError, match="100,000 x 100,000 is past the limit"):
            mintest.read_table(source, **options)
