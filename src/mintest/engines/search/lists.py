"""Vector passes over lists of differences, shared by the two search kernels.

`lists[level, word, i]` is one word of the i-th difference at a level. `sift` needs a list to be sealed with
eight words of all ones, which every column hits. Sets are rows of two-dimensional arrays. `width` is the number of
words: each kernel is also compiled with the constant 1, which removes the loops over words.
"""

from typing import Any

import numpy as np

from ...runtime.bits import Words
from ...runtime.compiled import inlined
from ...runtime.compiled.half_lanes import least_halves
from ...runtime.compiled.lanes import (
    LANES,
    common,
    least,
    load,
    numbered_from,
    popcounts,
    splat,
    store,
    store_selected,
    where,
    zero_lanes,
)
from ...runtime.compiled.words import ALL, popcount

WINDOW = 128  # the differences that a node is judged by. Twice as many cost more than they prune; half prune too little
SIZE_SHIFT = 20
POSITION_MASK, NO_KEY = (1 << SIZE_SHIFT) - 1, (1 << 32) - 1
LARGEST = NO_KEY >> SIZE_SHIFT


@inlined
def before(end: int, start: int) -> int:
    """The lanes of a load at `start` that lie before `end`."""
    return (1 << min(end - start, LANES)) - 1


@inlined
def sift(
    lists: Words,
    source: int,
    start: int,
    end: int,
    target: int,
    kept: int,
    enough: int,
    hit: Words,
    allowed: Words,
    row: int,
    width: int,
) -> tuple[int, int]:
    """Append, at `kept` in the target list, the differences that miss `hit[row]`, cut down to `allowed[row]`.

    Stops early once `kept` reaches `enough`. Returns the new `kept` and where the source was left.
    """
    first_hit, first_allowed = splat(hit[row, 0]), splat(allowed[row, 0])
    while start < end and kept < enough:
        first = load(lists, (source, 0, start))
        touched = first & first_hit
        for word in range(1, width):
            touched = touched | (load(lists, (source, word, start)) & splat(hit[row, word]))
        unhit = zero_lanes(touched)
        store_selected(lists, (target, 0, kept), first & first_allowed, unhit)
        for word in range(1, width):
            rest = load(lists, (source, word, start)) & splat(allowed[row, word])
            store_selected(lists, (target, word, kept), rest, unhit)
        kept += popcount(unhit)
        start += LANES
    seal(lists, target, kept, width)
    return kept, start


@inlined
def seal(lists: Words, level: int, end: int, width: int) -> None:
    for word in range(width):
        store(lists, (level, word, end), splat(ALL))


@inlined
def sizes_at(lists: Words, level: int, start: int, allowed: Words, row: int, width: int) -> Any:
    """How many columns of `allowed[row]` each of eight differences has."""
    size = popcounts(load(lists, (level, 0, start)) & splat(allowed[row, 0]))
    for word in range(1, width):
        size = size + popcounts(load(lists, (level, word, start)) & splat(allowed[row, word]))
    return size


@inlined
def _keys(lists: Words, level: int, start: int, allowed: Words, row: int, width: int) -> Any:
    """Size and position in half a word."""
    size = sizes_at(lists, level, start, allowed, row, width)
    return (least_halves(size, splat(LARGEST)) if width > 1 else size) << splat(SIZE_SHIFT) | numbered_from(start)


@inlined
def smallest_in_window(lists: Words, level: int, end: int, allowed: Words, row: int, width: int) -> tuple[int, int]:
    """The size, up to LARGEST, and the position of the first smallest difference at the head of a sealed list."""
    best = splat(NO_KEY)
    for start in range(0, min(end, WINDOW), LANES):
        best = least_halves(best, _keys(lists, level, start, allowed, row, width))
    key = least(best)
    return key >> SIZE_SHIFT, key & POSITION_MASK


@inlined
def smallest(lists: Words, level: int, end: int, allowed: Words, row: int, width: int) -> int:
    """The position of the first difference with the fewest columns of `allowed[row]`, among the first million."""
    best = splat(NO_KEY)
    for start in range(0, min(end, POSITION_MASK), LANES):
        best = where(before(end, start), least_halves(best, _keys(lists, level, start, allowed, row, width)), best)
    return least(best) & POSITION_MASK


@inlined
def in_all(lists: Words, level: int, word: int, start: int, end: int) -> np.uint64:
    """One word of the columns that lie in every difference of the list."""
    shared = splat(ALL)
    for at in range(start, end, LANES):
        shared = where(before(end, at), shared & load(lists, (level, word, at)), shared)
    return common(shared)


@inlined
def count_members(sets: Words, row: int, width: int) -> int:
    count = 0
    for word in range(width):
        count += popcount(sets[row, word])
    return count


@inlined
def emit(out: Words, count: int, chosen: Words, allowed: Words, row: int, width: int) -> int:
    """Append a node, as its chosen and its allowed columns."""
    for word in range(width):
        out[count, 0, word], out[count, 1, word] = chosen[row, word], allowed[row, word]
    return count + 1
