"""Theorem 2: columns that leave three equal subrows cannot be finished by any one column.

In general a *crowd* is more rows, all to be told apart, than a column has values. Only rows without gaps are used.
A set of columns that leaves no crowd is *open*. Sets with a common prefix share the crowds that it leaves.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..hitting.reducing.problem import Part
from ..hitting.rows.separation import Separator
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.words import NONE, ONE, below, lowest
from .subsets import SLICE_WORK, Stretch, last_stop, precedes, skip
from .theorem1_pairs import rank

Rows = NDArray[np.int32]

MOST_CELLS = 1 << 22  # the route is sufficient only, so looking at fewer rows costs no correctness
MOST_SETS = 1 << 30  # each takes a byte


@inlined
def _split(values: Rows, labels: Rows, span: int, rows: Rows, ends: Rows, place: int, column: int, most: int) -> bool:
    """Write the crowds that the column leaves of those at this place. False as soon as one has over `most` classes.

    `ends[place]` holds the number of crowds, then where each ends in `rows[place]`. Rows are sorted by class.
    """
    crowds, kept, start, spare = 0, 0, 0, len(rows) - 1
    for crowd in range(ends[place, 0]):
        source, first, end = place, start, int(ends[place, crowd + 1])
        start = end
        while end - first > span:  # peel off the rows that agree with the first
            value, same, others = values[column, rows[source, first]], kept, 0
            for at in range(first, end):
                row = rows[source, np.uint64(at)]
                rows[place + 1, np.uint64(same)] = rows[spare, np.uint64(others)] = row
                equal = values[column, np.uint32(row)] == value
                same, others = same + equal, others + (not equal)
            classes = same - kept
            for at in range(kept + 1, same if len(labels) else 0):
                classes -= labels[rows[place + 1, at]] == labels[rows[place + 1, at - 1]]
            if classes > most:
                return False
            if classes > span:
                crowds, kept = crowds + 1, same
                ends[place + 1, crowds] = kept
            source, first, end = spare, 0, others
    ends[place + 1, 0] = crowds
    return True


@inlined
def _splitting(
    planes: Words, rows: Rows, ends: Rows, place: int, span: int, word: int, columns: np.uint64
) -> np.uint64:
    """Those of the columns that tell apart some of the first `span + 1` rows of each crowd, if these differ in
    class.
    """
    start = 0
    for crowd in range(ends[place, 0]):
        splitting = NONE
        for at in range(start + 1, start + span + 1):
            for plane in range(planes.shape[1]):
                splitting |= planes[rows[place, at], plane, word] ^ planes[rows[place, start], plane, word]
        columns, start = columns & splitting, ends[place, crowd + 1]
        if not columns:
            break
    return columns


@kernel(
    "i8(i4[:,::1], u8[:,:,::1], i4[::1], i8, i4[:,::1], i4[:,::1], b1[::1], i8[:,::1], i8[::1], i8[::1], i8[::1], i8)"
)
def _mark_open(
    values: Rows,
    planes: Words,
    labels: Rows,
    span: int,
    rows: Rows,
    ends: Rows,
    open_sets: Flags,
    binomials: Ints,
    most: Ints,
    prefix: Ints,
    end: Ints,
    work: int,
) -> int:
    """From the set `prefix` towards `end`, mark the open ones.

    `labels` is empty if all differ. Returns the work done.
    """
    last, columns, place, done = len(prefix) - 1, len(values), 0, 0
    while precedes(prefix, end, len(prefix)) and done < work:
        done += 16 + 2 * ends[place, ends[place, 0]]
        while place < last and _split(values, labels, span, rows, ends, place, prefix[place], most[place]):
            place += 1
        if place == last:
            stop = last_stop(prefix, end, columns)
            for word in range(prefix[last] >> 6, (stop + 63) >> 6):
                hopeful = below(stop - 64 * word) & ~below(prefix[last] - 64 * word)
                hopeful = hopeful if len(labels) else _splitting(planes, rows, ends, last, span, word, hopeful)
                while hopeful:
                    column, hopeful, done = 64 * word + lowest(hopeful), hopeful & (hopeful - ONE), done + 32
                    if _split(values, labels, span, rows, ends, last, column, span):
                        open_sets[rank(prefix, last + 1, binomials) + prefix[last] - column] = True
            prefix[last] = stop - 1
        place = skip(prefix, place, columns)
    return done


@kernel("UniTuple(i8, 2)(b1[::1], i8[:,::1], i8[::1], i8[::1], b1, i8)")
def _count_left(open_sets: Flags, binomials: Ints, prefix: Ints, end: Ints, wholly: bool, work: int) -> tuple[int, int]:
    """Count the sets of one more column whose prefix is open or, if `wholly`, all of whose subsets are.

    And the work.
    """
    size, columns, count, done = len(prefix), len(binomials), 0, 0
    while precedes(prefix, end, size) and done < work:
        stop, first, start = last_stop(prefix, end, columns), rank(prefix, size, binomials), prefix[size - 1]
        for column in range(start, stop):
            prefix[size - 1] = column
            for added in range(column + 1, columns if open_sets[first + start - column] else 0):
                number, place, following = first + start - column, size - 1 if wholly else -1, added
                while place >= 0:  # leave out each column in turn, from the last to the first
                    number += binomials[following, size - place] - binomials[prefix[place], size - place]
                    if not open_sets[number]:
                        break
                    following, place = prefix[place], place - 1
                count, done = count + (place < 0), done + 4
        done += 16
        skip(prefix, size - 1, columns)
    return count, done


class Crowds:
    """Which sets of `size` free columns are open. `marks` is filled in stretch by stretch."""

    def __init__(self, separator: Separator, local: Part, size: int) -> None:
        free, planes = [group[0] for group in local.groups], separator.planes.values
        self._span = span = max(2, int(separator.values[free].max()))
        rows = bits.distinct(planes.reshape(len(planes), -1))[0]
        rows = rows[(planes[rows, 0] == separator.every_column).all(axis=1) & ~separator.overlapping.any()]
        rows = rows[: MOST_CELLS // max(span, len(free))]
        blocks = bits.distinct(separator.table.codes[separator.origin[rows]][:, list(local.forced)].astype(np.uint64))[
            1
        ]
        order = np.lexsort([separator.labels[rows], blocks])
        rows, blocks, labels = rows[order], blocks[order], separator.labels[rows[order]]
        classes = np.bincount(np.unique(np.column_stack([blocks, labels]), axis=0)[:, 0])
        rows, blocks = rows[classes[blocks] > span], blocks[classes[blocks] > span]
        self._ends = np.cumsum(np.unique(blocks, return_counts=True)[1])
        self._values = np.ascontiguousarray(separator.table.codes[separator.origin[rows]][:, free].T, np.int32)
        self._planes = np.ascontiguousarray(bits.pack(bits.unpack(planes[rows, 1:], separator.columns)[..., free]))
        self._labels = separator.labels[rows if separator.table.classes is not None else rows[:0]].astype(np.int32)
        self._most = np.array([min(len(rows), span ** (size - place)) for place in range(size)])
        count = math.comb(len(free), size)
        binomials = [[min(count, math.comb(later, more)) for more in range(size + 1)] for later in range(len(free))]
        self.marks = np.zeros(count, bool), np.array(binomials[::-1], np.int64)

    def mark(self, start: Ints, end: Ints) -> Stretch[None]:
        rows = np.empty((len(start) + 2, self._values.shape[1] + 1), np.int32)
        ends = np.zeros_like(rows)
        rows[0], ends[0, : len(self._ends) + 1] = np.arange(rows.shape[1]), [len(self._ends), *self._ends]
        table = self._values, self._planes, self._labels, self._span
        return Stretch(None, start, _mark_open(*table, rows, ends, *self.marks, self._most, start, end, SLICE_WORK))

    def count_left(self, start: Ints, end: Ints, wholly: bool) -> Stretch[int]:
        count, done = _count_left(*self.marks, start, end, wholly, SLICE_WORK)
        return Stretch(count, start, done)
