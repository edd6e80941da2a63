"""The kernel that counts, for every column, the pairs of rows that it separates inside blocks."""

import numpy as np

from ...model.table import MISSING, Table
from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.lanes import LANES, load, splat, store, where
from ...runtime.compiled.words import NONE, ONE, bit

FEW_VALUES = 4  # two planes


@inlined
def _count_few_values(planes: Words, start: int, end: int, word: int, counts: Words, separated: Words) -> None:
    """Count for the 64 columns of a word at once: each row is separated from the earlier ones of another value."""
    for offset in range(0, 64, LANES):
        for value in range(FEW_VALUES):
            store(counts, (value, offset), splat(NONE))
    for row in range(start, end):
        known = planes[row, 0, word]
        low, high = planes[row, 1, word], planes[row, 2, word] if planes.shape[1] > 2 else NONE
        for value in range(FEW_VALUES if planes.shape[1] > 2 else 2):
            having = known & (low if value & 1 else ~low) & (high if value & 2 else ~high)
            for offset in range(0, 64, LANES):
                shift = np.uint64(offset)
                others, total = load(counts, (value, offset)), load(separated, (word, offset))
                total = where(np.int64(having >> shift), total + others, total)
                others = where(np.int64((known & ~having) >> shift), others + splat(ONE), others)
                store(separated, (word, offset), total)
                store(counts, (value, offset), others)


@inlined
def _value(planes: Words, row: int, column: int) -> int:
    """The row's value plus one, or 0 if it is missing."""
    value = 1
    for plane in range(1, planes.shape[1]):
        value += (planes[row, plane, column >> 6] & bit(column) != NONE) << (plane - 1)
    return value if planes[row, 0, column >> 6] & bit(column) else 0


@kernel("void(u8[:,:,::1], i8[::1], i8[::1], u8[:,::1], i8[::1], u8[:,::1])")
def count_separated(planes: Words, ends: Ints, many_valued: Ints, counts: Words, seen: Ints, separated: Words) -> None:
    """Fill `separated[word, bit]` for the blocks of rows that end at `ends`.

    The `many_valued` columns are counted one by one. `counts` and `seen` are scratch space, the latter zeroed.
    """
    start = 0
    for end in ends:
        for word in range(planes.shape[2]):
            _count_few_values(planes, start, end, word, counts, separated)
        start = end
    for column in many_valued:
        start = total = 0
        for end in ends:
            known = 0
            for row in range(start, end):
                value = _value(planes, row, column)
                if value:
                    total += known - seen[value]
                    seen[value] += 1
                    known += 1
            for row in range(start, end):
                seen[_value(planes, row, column)] = 0
            start = end
        separated[column >> 6, column & 63] = total


@kernel("void(u8[:,:,::1], i8[::1], i8[::1], i8[::1], u8[:,:,::1])")
def sort_into_blocks(planes: Words, rows: Ints, blocks: Ints, starts: Ints, out: Words) -> None:
    """Copy each row to the next place of its block, unless that starts at -1. The starts become the ends."""
    for at in range(len(rows)):
        place = starts[blocks[at]]
        if place >= 0:
            starts[blocks[at]] += 1
            for plane in range(planes.shape[1]):
                for word in range(planes.shape[2]):
                    out[place, plane, word] = planes[rows[at], plane, word]


def renumbered(keys: Ints) -> Ints:
    """The keys as 0, 1, ... in the same order. Where they are dense, counting spares a sort."""
    if keys.max(initial=0) > 8 * len(keys):
        return np.unique(keys, return_inverse=True)[1]
    return (np.cumsum(np.bincount(keys) > 0) - 1)[keys]


def count_overlapping(table: Table, column: int, rows: Ints, blocks: Ints) -> int:
    """The same count for one column with states or a resolution."""
    codes = table.codes[rows, column].astype(np.int64)
    blocks, codes = blocks[codes != MISSING], codes[codes != MISSING]
    if (reach := table.cells.reach.get(column)) is not None:
        keys = np.sort(blocks * len(reach) + codes)
        ends, near = (
            np.searchsorted(keys, blocks * len(reach) + last, "right") for last in (len(reach) - 1, reach[codes])
        )
        return int((ends - near).sum())
    states, blocks = table.cells.states[column], np.unique(blocks, return_inverse=True)[1]
    unlike = 0
    for code, held in enumerate(states):
        others = np.asarray(~states[:, held].any(axis=1))[codes]
        unlike += int(np.bincount(blocks[codes == code], minlength=len(blocks))[blocks[others]].sum())
    return unlike // 2
