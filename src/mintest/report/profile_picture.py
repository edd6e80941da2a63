"""The rows' values on a test, as a picture, or as a list where a picture would be blank. Names are HTML."""

import io
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import imsave
from numpy.typing import NDArray

from ..model.cells import Codes
from ..model.table import MISSING, Table, given_rows
from .figures import as_data_address
from .profiles import class_column, spelled
from .wording import fitting

COLOURS = ["#dbe7f3", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#f0e442", "#4b5563", "#8c6d31"]
GAP = "#ffffff"
NAMED_ROWS, MOST_ROWS, MOST_COLUMNS = 60, 1000, 80
BLANK = 0.03  # with a smaller share of cells that are unlike the rest of their column, a picture shows nothing
LISTED_ROWS = 25


def _spread(count: int, most: int) -> NDArray[Any]:
    return np.linspace(0, count - 1, min(count, most)).astype(int)


def _labels(table: Table, column: int, rows: NDArray[Any], codes: Codes) -> list[str | None]:
    """One spelling for each value, and None for a gap."""
    first = dict(zip(codes.tolist()[::-1], spelled(table, column, rows)[::-1], strict=True))
    named = {0: "not covered", 1: "covered"} if table.account.covering else first
    return [None if code == MISSING else named[code] for code in codes.tolist()]


def _listing(table: Table, columns: list[int], rows: NDArray[Any], unusual: NDArray[np.bool_]) -> list[str]:
    def cell(row: int, column: int) -> str:
        value = f" = {spelled(table, column, np.array([row]))[0] or '?'}" * (not table.account.covering)
        return table.columns[column] + value

    return [
        "; ".join(fitting([cell(row, columns[at]) for at in np.flatnonzero(flags).tolist()], 1)) or "(none)"
        for row, flags in zip(rows.tolist(), unusual, strict=True)
    ]


def _painted(table: Table, columns: list[int], rows: NDArray[Any], codes: Codes) -> dict[str, object]:
    """Where values are too many for a legend, the colours take turns in each column."""
    labels = [_labels(table, column, rows, each) for column, each in zip(columns, codes.T, strict=True)]
    values = sorted({label for each in labels for label in each if label is not None}, reverse=table.account.covering)
    legend = dict(zip(values, COLOURS, strict=False)) if len(values) <= len(COLOURS) else {}
    paints = [
        [
            GAP if label is None else legend.get(label, COLOURS[code % len(COLOURS)])
            for label, code in zip(*each, strict=True)
        ]
        for each in zip(labels, codes.T.tolist(), strict=True)
    ]
    picture: dict[str, object] = {"legend": legend, "gaps": bool((codes == MISSING).any())}
    if len(rows) <= NAMED_ROWS:
        cells = [
            zip(spelled(table, column, rows), paint, strict=True) for column, paint in zip(columns, paints, strict=True)
        ]
        return picture | {"cells": list(zip(*cells, strict=True))}
    colours, png = {colour: to_rgb(colour) for colour in (*COLOURS, GAP)}, io.BytesIO()
    pixels = np.array([[colours[each] for each in paint] for paint in paints]).swapaxes(0, 1)
    imsave(png, np.ascontiguousarray(pixels), format="png", metadata={"Software": "mintest"})
    return picture | {"image": as_data_address(png.getvalue())}


def picture_of(table: Table | None, test: Sequence[str]) -> dict[str, object] | None:
    """Rows are sorted by class and profile. A few are written out; many become thin lines."""
    if table is None or not test or not given_rows(table):
        return None
    columns, rows, labelled = table.positions(test), _spread(given_rows(table), MOST_ROWS), class_column(table)
    codes = table.cells.of_rows(rows, columns)
    usual = [0 if table.account.covering else np.bincount(each.astype(int) + 1).argmax() - 1 for each in codes.T]
    unusual, picture = codes != np.array(usual), dict[str, object]()
    if unusual.mean() < BLANK and (len(rows) > NAMED_ROWS or len(columns) > MOST_COLUMNS):
        kept = _spread(len(rows), LISTED_ROWS)
        picture["listing"] = _listing(table, columns, rows := rows[kept], unusual[kept])
    else:
        kept = np.sort(np.argsort(abs(unusual.mean(axis=0) - 0.5), kind="stable")[:MOST_COLUMNS])
        classes = [np.unique(np.array(labelled[1], object)[rows], return_inverse=True)[1]] if labelled else []
        order, columns = np.lexsort([*codes[:, kept].T[::-1], *classes]), [columns[at] for at in kept]
        picture = _painted(table, columns, rows := rows[order], codes[order][:, kept])
    labels = [labelled[1][row] if labelled else "" for row in rows.tolist()]
    return picture | {
        "columns": table.names(columns),
        "rows": [(table.rows[row], label) for row, label in zip(rows.tolist(), labels, strict=True)],
        "bands": [(label, len(list(run))) for label, run in groupby(labels)],
        "class_column": labelled and labelled[0],
        "total": given_rows(table),
        "width": len(test),
    }
