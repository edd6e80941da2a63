"""Theorem 2: columns that leave three equal subrows cannot be finished by any one column.

In general a *crowd* is more rows, all to be told apart, than a column has values. It is kept as the set of columns
that split it; every test needs two of them. Only rows without gaps are used.
"""

import numpy as np

from ..hitting.problem import Part
from ..hitting.scan import by_word, first_inside
from ..hitting.separation import Separator
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.words import ALL, NONE, bit
from .subsets import SLICE_WORK, Marks, Work, advance, blank_marks, first_subset, rank

MOST_CELLS = 1 << 22  # the route is sufficient only, so looking at fewer rows costs no correctness
MOST_SETS = 1 << 30  # each takes a byte
RECENT_CROWDS = 64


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
    """The last row of a cell with more than `span` classes, or -1. The rows are sorted by class."""
    for cell in cells:
        scratch[2 * cell], scratch[2 * cell + 1] = 0, -1
    for row in range(len(cells)):
        cell = cells[row]
        scratch[2 * cell] += scratch[2 * cell + 1] != labels[row]
        scratch[2 * cell + 1] = labels[row]
        if scratch[2 * cell] > span:
            return row
    return -1


@kernel(
    "UniTuple(i8, 2)(i8[:,::1], i8[::1], i8, i8[:,::1], i8[::1], u8[:,::1], b1[::1], i8[:,::1], i8[::1], u8[:,::1], i8)"
)
def _sweep(
    values: Ints,
    labels: Ints,
    span: int,
    cells: Ints,
    scratch: Ints,
    crowds: Words,
    crowded: Flags,
    binomials: Ints,
    subset: Ints,
    current: Words,
    most: int,
) -> tuple[int, int]:
    """From `subset` on, mark the sets that leave a crowd. Returns whether sets are left, and how many were checked.

    `crowds` keeps the latest ones, since neighbouring sets tend to leave the same.
    """
    checked = work = valid = count = 0
    size = len(subset)
    while checked < most and work < SLICE_WORK:
        checked += 1
        work += 8 * len(crowds)
        known, last = first_inside(crowds, min(count, RECENT_CROWDS), current, 0, ALL), -1
        if known < 0:
            work += 4 * (size - valid + 1) * len(labels)
            for depth in range(valid, size):
                _refine(cells, depth, values[subset[depth]], span, scratch)
            valid = size
            last = _crowded_cell(cells[size], labels, span, scratch)
        crowded[rank(subset, size, binomials)] = known >= 0 or last >= 0
        if last >= 0:
            for word in range(len(crowds)):
                crowds[word, count % RECENT_CROWDS] = NONE
            for row in range(last):
                if cells[size, row] == cells[size, last]:
                    for column in range(len(values)):
                        if values[column, row] != values[column, last]:
                            crowds[column >> 6, count % RECENT_CROWDS] |= bit(column)
            count += 1
        changed = advance(subset, len(values), current)
        if changed < 0:
            return 0, checked
        valid = min(valid, changed)
    return 1, checked


def find_crowds(separator: Separator, local: Part, size: int, work: Work) -> Marks:
    """The sets of `size` free columns that leave a crowd."""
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
    crowds, scratch = by_word(current[:0], RECENT_CROWDS), np.empty(len(rows) * span, np.int64)
    more, marks = 1, blank_marks(size, len(free))
    while more:
        more, checked = _sweep(values, labels, span, cells, scratch, crowds, *marks, subset, current, work.allowance())
        work.subsets += checked
    return marks
