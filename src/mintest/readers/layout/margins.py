"""Rows that belong to a spreadsheet's presentation and not to its data: group titles, units and totals."""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..cells.values import Value, is_typed
from ..doubting import doubt
from ..grid import Grid
from .header import SAMPLE_COLUMNS, SAMPLE_ROWS

_TOTAL = re.compile(r"((grand )?totals?|sum|summe|итого|всего):?", re.IGNORECASE)


def _is_words_above_numbers(grid: Grid, row: int, missing: Collection[Value]) -> bool:
    """Whether the row has words, and no number, in most columns that hold only numbers or truth values below it."""
    cells = grid.cells[row:SAMPLE_ROWS, :SAMPLE_COLUMNS]
    tops = []
    for column in cells.T if len(cells) > 2 else ():
        below = {grid.values[cell] for cell in np.unique(column[1:]).tolist()}.difference(missing)
        if below and all(map(is_typed, below)):
            tops.append(grid.values[column[0]])
    words = sum(top not in missing for top in tops)
    return words > max(1, len(tops) // 2) and not any(is_typed(top) for top in tops)


def without_second_header(grid: Grid, missing: Collection[Value]) -> Grid:
    """Of two rows of words above the data, keep the one with the names: the fuller, or else the first."""
    if grid.header is not None or not _is_words_above_numbers(grid, 1, missing):
        return grid
    first, second = ({text for text in grid.row(row) if text} for row in (0, 1))
    if any(is_typed(grid.values[cell]) for cell in grid.cells[0].tolist()):
        return grid
    dropped = 0 if len(first) < len(second) else 1
    shown = ", ".join([text for text in grid.row(dropped) if text][:3])
    doubt(
        "second-header",
        f"{grid.source}: a second header row ({shown}, ...) was skipped; if it is data, give --header",
        "--header",
    )
    return replace(grid, cells=np.delete(grid.cells, dropped, axis=0), header=True)


def without_totals(grid: Grid) -> Grid:
    """Drop a last row that is called a total and holds the columns' sums. If it does not hold them, only warn."""
    label = next((text for text in grid.row(-1) if text), "")
    if len(grid.cells) < 4 or not _TOTAL.fullmatch(label):
        return grid
    numbers = np.array([float(value) if isinstance(value, Decimal) else 0.0 for value in grid.values])
    stated = [column for column, cell in enumerate(grid.cells[-1].tolist()) if isinstance(grid.values[cell], Decimal)]
    values = numbers[grid.cells[:, stated]]
    adds_up = bool(stated) and any(np.allclose(values[start:-1].sum(axis=0), values[-1]) for start in (0, 1))
    outcome = (
        "holds the columns' sums and was skipped" if adds_up else "was read as data; if it is a summary, delete it"
    )
    doubt("totals", f"{grid.source}: the last row, {label!r}, {outcome}", "--exclude-rows")
    return replace(grid, cells=grid.cells[:-1]) if adds_up else grid
