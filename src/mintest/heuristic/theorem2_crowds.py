"""Theorem 2: columns that leave three equal subrows cannot be finished by any one column.

In general a *crowd* is more rows, all to be told apart, than a column has values. It is kept as the set of columns
that split it; every test needs two of them. Only rows without gaps are used.
"""

import numpy as np

from .. import bits
from ..bits import Ints, Words
from ..compiled import inlined, kernel
from ..compiled.words import NONE, bit
from ..hitting.problem import Part
from ..hitting.scan import by_word
from ..hitting.separation import Separator
from .subsets import SLICE_WORK, Work, advance, first_meeting_few, first_subset

# The route is sufficient only, so looking at fewer rows or keeping fewer crowds costs no correctness.
MOST_CELLS = 1 << 22
MOST_CROWDS = 4096


@inlined
def _refine(cells: Ints, depth: int, values: Ints, span: int, scratch: Ints) -> None:
    """Number the cells of `depth + 1` from those of `depth` and one more column."""
    count = 0
    for row in range(len(values)):
        scratch[cells[depth, row] * span + values[row]] = -1
    for row in range(len(values)):
        key = cells[depth, row] * span + values[row]
        if scratch[key] < 0:
            scratch[key] = count
            count += 1
        cells[depth + 1, row] = scratch[key]


@inlined
def _crowded_cell(cells: Ints, labels: Ints, span: int, scratch: Ints) -> int:
    """A cell with more than `span` classes, or -1. The rows are sorted by class."""
    for cell in cells:
        scratch[2 * cell], scratch[2 * cell + 1] = 0, -1
    for row in range(len(cells)):
        cell = cells[row]
        scratch[2 * cell] += scratch[2 * cell + 1] != labels[row]
        scratch[2 * cell + 1] = labels[row]
        if scratch[2 * cell] > span:
            return row
    return -1


@kernel("UniTuple(i8, 4)(i8[:,::1], i8[::1], i8, i8[:,::1], i8[::1], u8[:,::1], i8, i8[::1], u8[:,::1], i8)")
def _sweep(
    values: Ints,
    labels: Ints,
    span: int,
    cells: Ints,
    scratch: Ints,
    crowds: Words,
    count: int,
    subset: Ints,
    current: Words,
    most: int,
) -> tuple[int, int, int, int]:
    """From `subset` on, list a crowd for each set that leaves one and is not yet explained by a listed one.

    Returns whether sets are left, and the numbers of crowds listed, sets checked and sets that leave a crowd.
    """
    checked = crowded = work = valid = 0
    crowd, size = -1, len(subset)
    while checked < most and work < SLICE_WORK:
        checked += 1
        known = first_meeting_few(crowds, count, current, crowd, 0)
        work += 8 + (0 if known == crowd >= 0 else count * len(crowds))
        crowd, last = known, -1
        if known < 0:
            work += 4 * (size - valid + 1) * len(labels)
            for depth in range(valid, size):
                _refine(cells, depth, values[subset[depth]], span, scratch)
            valid = size
            last = _crowded_cell(cells[size], labels, span, scratch)
        crowded += known >= 0 or last >= 0
        if last >= 0 and count < MOST_CROWDS:
            for word in range(len(crowds)):
                crowds[word, count] = NONE
            for row in range(last):
                if cells[size, row] == cells[size, last]:
                    for column in range(len(values)):
                        if values[column, row] != values[column, last]:
                            crowds[column >> 6, count] |= bit(column)
            crowd, count = count, count + 1
        changed = advance(subset, len(values), current)
        if changed < 0:
            return 0, count, checked, crowded
        valid = min(valid, changed)
    return 1, count, checked, crowded


def find_crowds(separator: Separator, local: Part, size: int, work: Work) -> tuple[Words, int]:
    """Crowds that explain the sets of `size` free columns which leave one, and the number of such sets."""
    free = [group[0] for group in local.groups]
    span = max(2, int(separator.values[free].max()))
    rows = bits.distinct(separator.planes.reshape(len(separator.planes), -1))[0]
    rows = rows[(separator.planes[rows, 0] == separator.every_column).all(axis=1)][: MOST_CELLS // max(span, len(free))]
    rows = rows[np.argsort(separator.labels[rows], kind="stable")]
    codes = separator.table.codes[separator.origin[rows]]
    cells = np.zeros((size + 1, len(rows)), np.int64)
    cells[0] = bits.distinct(codes[:, list(local.forced)].astype(np.uint64))[1]
    values, labels = np.ascontiguousarray(codes[:, free].T, np.int64), separator.labels[rows]
    subset, current = first_subset(size, len(free))
    crowds, scratch = by_word(current[:0], MOST_CROWDS), np.empty(len(rows) * span, np.int64)
    more, count, total = 1, 0, 0
    while more:
        more, count, checked, crowded = _sweep(
            values, labels, span, cells, scratch, crowds, count, subset, current, work.allowance()
        )
        work.subsets, total = work.subsets + checked, total + crowded
    return np.ascontiguousarray(crowds[:, :count].T), total
