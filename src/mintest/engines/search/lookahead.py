"""The last four levels of the search at once.

The first 128 differences of a node are stored by column, two words each. Whether a few columns hit them all is then
a few operations, made for sixteen candidates at a time. Nearly every branch fails this test and is never entered.
A set of sampled differences is a pair of words, and their sizes are a pair of 64 one-byte counters.
"""

from typing import Any

import numpy as np

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.byte_lanes import add_bytes, bytes_with, least_byte, spread, stripe, subtract_bytes, top_bits
from ...runtime.compiled.half_lanes import halves, least_halves, splat_half, zero_halves
from ...runtime.compiled.lanes import LANES, load, splat, store, zero_lanes
from ...runtime.compiled.words import ALL, NONE, ONE, below, bit, lowest, popcount, signed
from .lists import before

SAMPLE = 128
# Two rows of `sample` each: the differences byte by byte; what each allowed column misses, by position and side by
# side; what a last column must hit; and the sizes, followed by what is unhit at each level.
STRIPES, MISSED, PACKED, NEEDS, STATE = range(0, 10, 2)
PLACES, ROWS = 10, 11
UNROLLED = 4
MOST_NEEDS = 2048

Sampled = tuple[np.uint64, np.uint64]


def sample_shape(width: int) -> tuple[int, int]:
    return ROWS, MOST_NEEDS + 64 * width + 4 * LANES


@inlined
def _marks(sample: Words, column: int) -> Any:
    """For each sampled difference a byte: -1 if the column hits it, else 0."""
    return (
        bytes_with(load(sample, (STRIPES, column & -8)), column & 7),
        bytes_with(load(sample, (STRIPES + 1, column & -8)), column & 7),
    )


@inlined
def _pack(sample: Words, column: int, place: int, sizes: Any) -> Any:
    first, second = _marks(sample, column)
    sample[PACKED, place] = sample[MISSED, column] = ~top_bits(first)
    sample[PACKED + 1, place] = sample[MISSED + 1, column] = ~top_bits(second)
    return subtract_bytes(sizes[0], first), subtract_bytes(sizes[1], second)


@inlined
def _keep_sizes(sample: Words, sizes: Any) -> None:
    store(sample, (STATE, 0), sizes[0])
    store(sample, (STATE + 1, 0), sizes[1])


@inlined
def take_sample(
    lists: Words, level: int, end: int, allowed: Words, queue: Ints, branches: int, sample: Words, width: int
) -> int:
    """Fill `sample`, and count the other columns than the branches. Those go last, to drop off as they are barred."""
    packed, sizes = 0, (splat(NONE), splat(NONE))
    for word in range(width):
        allowed[level + 1, word] = allowed[level, word]
        for half in range(2 if end > 64 else 1):
            stripe(lists, (level, word, 64 * half), sample, (STRIPES + half, 64 * word))
    for branch in range(branches):
        allowed[level + 1, queue[level, branch] >> 6 if width > 1 else 0] ^= bit(queue[level, branch])
    for word in range(width):
        columns = allowed[level + 1, word]
        while columns:
            sizes = _pack(sample, 64 * word + lowest(columns), packed, sizes)
            packed += 1
            columns &= columns - ONE
    for branch in range(branches):
        sizes = _pack(sample, queue[level, branch], packed + branch, sizes)
    _keep_sizes(sample, sizes)
    sample[STATE, LANES], sample[STATE + 1, LANES] = below(end), below(end - 64)
    return packed


@inlined
def _missed_by(unhit: Sampled, sample: Words, column: int) -> Sampled:
    return unhit[0] & sample[MISSED, column], unhit[1] & sample[MISSED + 1, column]


@inlined
def _list_needs(
    lists: Words,
    level: int,
    position: int,
    unhit: Sampled,
    allowed: Words,
    row: int,
    sample: Words,
    count: int,
    width: int,
) -> int:
    """For each column of `allowed[row]` in a difference, append what it leaves to a last column."""
    for word in range(width):
        columns = lists[level, word, position] & allowed[row, word]
        at, count = count, count + popcount(columns)
        while True:  # several at a time and past the end, since a loop of varying length is mispredicted
            for _ in range(UNROLLED):
                sample[NEEDS, at], sample[NEEDS + 1, at] = _missed_by(unhit, sample, 64 * word + lowest(columns))
                columns &= columns - ONE
                at += 1
            if not columns:
                break
    return count


@inlined
def _is_met(need: Sampled, sample: Words, packed: int) -> bool:
    """Whether one of the packed columns hits all these differences."""
    met = 0
    for at in range(0, packed, LANES):
        first, second = load(sample, (PACKED, at)), load(sample, (PACKED + 1, at))
        met |= zero_lanes(splat(need[0]) & first | splat(need[1]) & second) & before(packed, at)
    return met != 0


@inlined
def _any_met(sample: Words, count: int, packed: int) -> bool:
    """Whether one of the listed needs is met. Their first words alone rule out nearly all."""
    for start in range(0, count, 2 * LANES):
        low, high = halves(load(sample, (NEEDS, start)), load(sample, (NEEDS, start + LANES)))
        least = splat(ALL)
        for column in range(packed):
            unmet = low & splat_half(sample, (PACKED, column), 0)
            least = least_halves(least, unmet | high & splat_half(sample, (PACKED, column), 1))
        hopeful = zero_halves(least) & below(count - start)
        while hopeful:
            at = start + lowest(hopeful)
            if _is_met((sample[NEEDS, at], sample[NEEDS + 1, at]), sample, packed):
                return True
            hopeful &= hopeful - ONE
    return False


@inlined
def _list_after_each(
    lists: Words,
    level: int,
    position: int,
    unhit: Sampled,
    sizes: Any,
    hit: Any,
    allowed: Words,
    row: int,
    sample: Words,
    width: int,
) -> int:
    """List the needs after each column of a difference and one more; -1 if the branch itself must settle it.

    All the smallest differences are found first: the processor can then work on several at once.
    """
    branches, count = 0, 0
    for word in range(width):
        allowed[row + 1, word] = allowed[row, word]
        columns = lists[level, word, position] & allowed[row, word]
        while columns:
            column = 64 * word + lowest(columns)
            columns &= columns - ONE
            marks, left = _marks(sample, column), _missed_by(unhit, sample, column)
            if not left[0] | left[1]:
                return -1
            sizes = add_bytes(sizes[0], marks[0]), add_bytes(sizes[1], marks[1])
            smallest = least_byte((sizes[0] | hit[0] | marks[0], sizes[1] | hit[1] | marks[1]), left)
            sample[PLACES, branches] = column << 7 | smallest
            branches += 1
    for branch in range(branches):
        place = signed(sample[PLACES, branch])
        column, smallest = place >> 7, place & (SAMPLE - 1)
        allowed[row + 1, column >> 6 if width > 1 else 0] ^= bit(column)
        count = _list_needs(
            lists, level, smallest, _missed_by(unhit, sample, column), allowed, row + 1, sample, count, width
        )
        if count > MOST_NEEDS:
            return -1
    return count


@inlined
def may_do(
    lists: Words,
    sampled_level: int,
    level: int,
    column: int,
    more: int,
    allowed: Words,
    sample: Words,
    packed: int,
    width: int,
) -> bool:
    """Whether the sample lets a branch end with its column and 1 to 3 `more`. It overwrites the next `allowed`."""
    depth = LANES + level - sampled_level
    unhit = _missed_by((sample[STATE, depth], sample[STATE + 1, depth]), sample, column)
    sample[STATE, depth + 1], sample[STATE + 1, depth + 1] = unhit
    sizes = load(sample, (STATE, 0)), load(sample, (STATE + 1, 0))
    if level == sampled_level:
        marks = _marks(sample, column)
        sizes = add_bytes(sizes[0], marks[0]), add_bytes(sizes[1], marks[1])
        _keep_sizes(sample, sizes)
    if not unhit[0] | unhit[1]:
        return True
    if more == 1:
        return _is_met(unhit, sample, packed)
    hit = spread(~unhit[0]), spread(~unhit[1])
    position = least_byte((sizes[0] | hit[0], sizes[1] | hit[1]), unhit)
    if more == 2:
        count = _list_needs(lists, sampled_level, position, unhit, allowed, level, sample, 0, width)
    else:
        count = _list_after_each(lists, sampled_level, position, unhit, sizes, hit, allowed, level, sample, width)
    return count < 0 or _any_met(sample, count, packed)
