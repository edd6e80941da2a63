"""The last four levels of the search at once.

The first 128 differences of a node are stored by column, two words each. Whether a few columns hit them all is then
a few operations, made for eight candidates at a time. Nearly every branch fails this test and is never entered.
A set of sampled differences is a pair of words, and their sizes are a pair of 64 one-byte counters.
"""

from typing import Any

import numpy as np

from ...runtime.bits import Words
from ...runtime.compiled import inlined
from ...runtime.compiled.lanes import (
    LANES,
    add_to_bytes,
    least_byte,
    load,
    minimum,
    splat,
    transpose,
    without,
    zero_lanes,
)
from ...runtime.compiled.words import ALL, NONE, ONE, below, bit, lowest, popcount, variable
from .lists import before

SAMPLE = 128
# Two rows of `sample` each: all columns by position, the allowed ones side by side, and what a last column must hit.
COVER, PACKED, NEEDS = 0, 2, 4
UNROLLED = 4
MOST_NEEDS = 2048

Sampled = tuple[np.uint64, np.uint64]


@inlined
def take_sample(
    lists: Words, level: int, end: int, allowed: Words, sample: Words, width: int
) -> tuple[Sampled, int, Any]:
    """Fill `sample`. Returns its differences, the number of allowed columns, and the sizes, modulo 256."""
    packed, sizes = variable(0), (splat(NONE), splat(NONE))
    for word in range(width):
        for half in range(2 if end > 64 else 1):
            transpose(lists, (level, word, 64 * half), sample, (COVER + half, 64 * word))
        columns = allowed[level, word]
        while columns:
            column = 64 * word + lowest(columns)
            sample[PACKED, packed], sample[PACKED + 1, packed] = sample[COVER, column], sample[COVER + 1, column]
            sizes = resized(sizes, sample, column, variable(1))
            packed += 1
            columns &= columns - ONE
    return (below(end), below(end - 64)), packed, sizes


@inlined
def resized(sizes: Any, sample: Words, column: int, change: int) -> Any:
    """The sizes once a column is allowed (1) or no longer (-1)."""
    return add_to_bytes(sizes[0], sample[COVER, column], change), add_to_bytes(
        sizes[1], sample[COVER + 1, column], change
    )


@inlined
def missed_by(unhit: Sampled, sample: Words, column: int) -> Sampled:
    return unhit[0] & ~sample[COVER, column], unhit[1] & ~sample[COVER + 1, column]


@inlined
def _list_needs(
    lists: Words,
    level: int,
    unhit: Sampled,
    allowed: Words,
    row: int,
    sample: Words,
    count: int,
    sizes: Any,
    width: int,
) -> int:
    """For each column of `allowed[row]` in the smallest unhit difference, append what it leaves to a last column."""
    position = least_byte(sizes, unhit)
    for word in range(width):
        columns = lists[level, word, position] & allowed[row, word]
        at, count = count, count + popcount(columns)
        while True:  # several at a time and past the end, since a loop of varying length is mispredicted
            for _ in range(UNROLLED):
                sample[NEEDS, at], sample[NEEDS + 1, at] = missed_by(unhit, sample, 64 * word + lowest(columns))
                columns &= columns - ONE
                at += 1
            if not columns:
                break
    return count


@inlined
def _any_met(sample: Words, count: int, packed: int) -> bool:
    """Whether some allowed column hits all that one of the listed needs asks for."""
    met = 0
    for start in range(0, count, LANES):
        head, rest, left = load(sample, (NEEDS, start)), load(sample, (NEEDS + 1, start)), splat(ALL)
        for column in range(packed):
            unmet = without(head, splat(sample[PACKED, column])) | without(rest, splat(sample[PACKED + 1, column]))
            left = minimum(left, unmet)
        met |= zero_lanes(left) & before(count, start)
    return met != 0


@inlined
def two_may_do(
    lists: Words,
    level: int,
    unhit: Sampled,
    allowed: Words,
    row: int,
    sample: Words,
    packed: int,
    sizes: Any,
    width: int,
) -> bool:
    """Whether two columns can hit the `unhit` differences of the sample that was taken at `level`."""
    if not unhit[0] | unhit[1]:
        return True
    return _any_met(sample, _list_needs(lists, level, unhit, allowed, row, sample, variable(0), sizes, width), packed)


@inlined
def three_may_do(
    lists: Words, level: int, unhit: Sampled, allowed: Words, sample: Words, packed: int, sizes: Any, width: int
) -> bool:
    """Whether three columns can. The next row of `allowed` serves as scratch space."""
    if not unhit[0] | unhit[1]:
        return True
    position, row, count = least_byte(sizes, unhit), level + 1, variable(0)
    for word in range(width):
        allowed[row, word] = allowed[level, word]
    for word in range(width):
        columns = lists[level, word, position] & allowed[level, word]
        while columns:
            column = 64 * word + lowest(columns)
            columns &= columns - ONE
            allowed[row, word] ^= bit(column)
            sizes, left = resized(sizes, sample, column, variable(-1)), missed_by(unhit, sample, column)
            if not left[0] | left[1] or count > MOST_NEEDS:  # the branch itself settles it
                return True
            count = _list_needs(lists, level, left, allowed, row, sample, count, sizes, width)
    return _any_met(sample, count, packed)
