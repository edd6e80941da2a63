"""Rows that belong to a spreadsheet's presentation and not to its data: group titles, units and totals."""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..cells.values import Value, is_typed
from ..doubting import doubt
from ..grid import Grid
from ..limits import SAMPLE_COLUMNS, SAMPLE_ROWS

TOTAL = re.compile(r"((grand )?totals?|sum|summe|итого|всего):?", re.IGNORECASE)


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
    return _without_header_row(grid, 0 if len(first) < len(second) else 1)


def without_second_header_of_long(grid: Grid, named: list[str], missing: Collection[Value]) -> Grid:
    """There the header is the row with the `named` columns. A row of units has a word above numbers, and no new key."""
    rows = [[text.casefold() for text in grid.row(row)] for row in range(min(2, len(grid.cells)))]
    places = [[row.index(name.casefold()) for name in named if name.casefold() in row] for row in rows]
    if grid.header is not None or len(grid.cells) < 4 or len(named) < 2 or len(named) not in map(len, places):
        return grid
    if len(places[0]) < len(named):
        return _without_header_row(grid, 0)
    second, below = grid.cells[1].tolist(), [np.unique(column).tolist() for column in grid.cells[2:].T]
    strange = all(second[at] not in below[at] for at in places[0][:2])
    numeric = [
        at
        for at, cells in enumerate(below)
        if all(is_typed(grid.values[each]) or grid.values[each] in missing for each in cells)
    ]
    worded = any(not is_typed(value := grid.values[second[at]]) and value not in missing for at in numeric)
    return (
        _without_header_row(grid, 1) if strange and (worded or not all(rows[1][at] for at in places[0][:2])) else grid
    )


def _without_header_row(grid: Grid, dropped: int) -> Grid:
    shown = ", ".join([text for text in grid.row(dropped) if text][:3])
    doubt(
        "second-header",
        f"{grid.source}: a second header row ({shown}, ...) was skipped; if it is data, give --header",
        "--header",
    )
    lines = None if grid.lines is None else np.delete(grid.lines, dropped)
    return replace(grid, cells=np.delete(grid.cells, dropped, axis=0), lines=lines, header=True)


def without_totals(grid: Grid) -> Grid:
    """Drop a last row that is called a total and holds the columns' sums."""
    label = next((text for text in grid.row(-1) if text), "")
    if len(grid.cells) < 4 or not TOTAL.fullmatch(label):
        return grid
    numbers = np.array([float(value) if isinstance(value, Decimal) else 0.0 for value in grid.values])
    stated = [column for column, cell in enumerate(grid.cells[-1].tolist()) if isinstance(grid.values[cell], Decimal)]
    values = numbers[grid.cells[:, stated]]
    if not stated or not any(np.allclose(values[start:-1].sum(axis=0), values[-1]) for start in (0, 1)):
        return grid
    doubt("totals", f"{grid.source}: the last row, {label!r}, holds the columns' sums and was skipped")
    return replace(grid, cells=grid.cells[:-1])
