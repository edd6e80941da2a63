"""A case as a file for another program, and what that program prints."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.question import Question
from ...model.table import MISSING, Table
from ...readers.layout.names import kept_apart
from ...readers.side_files.claims import claims_in

SUFFIXES = {"csv": ".csv", "matrix": ".txt", "hypergraph": ".hgr"}
SOURCE = "its output"


def lost_in(form: str, table: Table) -> str | None:
    """What the table has that such a file cannot hold."""
    has = {
        "cells that allow several values": bool(table.cells.overlapping),
        "included columns": bool(table.included),
        "classes": form == "matrix" and table.classes is not None,
        "gaps": form == "matrix" and MISSING in table.codes,
    }
    return None if form == "hypergraph" else next((what for what, there in has.items() if there), None)


def class_name(table: Table) -> str:
    return kept_apart([*table.columns, "class"])[-1]


def csv_rows(table: Table) -> list[list[str]]:
    """The codes under a header and beside the rows' names. A gap is empty, and the class comes last."""
    classed = table.classes is not None
    codes = table.codes if table.classes is None else np.column_stack([table.codes, table.classes])
    cells = np.where(codes == MISSING, "", codes.astype(str)).tolist()
    body = [[name, *row] for name, row in zip(table.rows, cells, strict=True)]
    return [["", *table.columns, *[class_name(table)] * classed], *body]


def csv_text(rows: list[list[str]]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()


def case_text(form: str, table: Table) -> str:
    if form == "hypergraph":
        from ...report.exports import export_text

        return export_text(table, "hypergraph", Question(), None)
    if form == "matrix":
        return "".join(" ".join(map(str, row)) + "\n" for row in table.codes.tolist())
    return csv_text(csv_rows(table))


def printed_answer(form: str, table: Table, text: str) -> int | list[list[int]]:
    if form == "hypergraph":
        text = re.sub(r"(?m)^c( .*)?$", lambda line: line[0] if "c" in table.columns else "", text)
    if re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        return int(text)
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if form == "hypergraph" and lines[:1] == [str(len(lines) - 1)] and all(map(str.isdecimal, lines)):
        text = ",".join(lines[1:])  # as in the PACE challenge: the length, and then a vertex on each line
    numbers = [str(number) for number in range(1, len(table.columns) + 1)]
    own = list(table.columns)
    *others, usual = [own] if form == "csv" else [numbers, own if form == "hypergraph" else [f"x{n}" for n in numbers]]
    for names in others:
        with suppress(InputError):
            return claims_in(
                replace(table, columns=tuple(names), account=replace(table.account, aside=frozenset())), SOURCE, text
            )
    return claims_in(replace(table, columns=tuple(usual)), SOURCE, text)
