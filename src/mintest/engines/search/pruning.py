"""What the search for cheapest tests knows about a node: bounds, and the order of its branches."""

import numpy as np

from ...bits import Ints, Words
from ...compiled import inlined
from ...compiled.lanes import (
    LANES,
    least,
    load,
    minimum,
    numbered_from,
    popcounts,
    splat,
    store,
    store_selected,
    total,
    transpose,
    where,
    without,
    zero_lanes,
)
from ...compiled.words import ALL, NONE, ONE, bit, lowest, popcount, variable
from .lists import POSITION_MASK, SIZE_SHIFT, count_members, sift, smallest

SAMPLE = 64
COVER, PACKED = range(2)  # the rows of `sample`
WEIGHT_RANGE = 30


@inlined
def _cheapest(lists: Words, level: int, position: int, costs: Ints, width: int) -> int:
    cheapest = np.iinfo(np.int64).max
    for word in range(width):
        columns = lists[level, word, position]
        while columns:
            cheapest = min(cheapest, costs[64 * word + lowest(columns)])
            columns &= columns - ONE
    return cheapest


@inlined
def packing_excess(
    lists: Words, level: int, end: int, position: int, slack: int, costs: Ints, allowed: Words, used: Words, width: int
) -> int:
    """By how much disjoint differences, taken smallest first from `position` on, cost more than `slack`.

    Each needs a column of its own. If they use up the slack exactly, only their columns stay allowed.
    `costs` is empty where all are 1. The next level's list serves as scratch space.
    """
    source, scratch, free = level, level + 1, count_members(allowed, level, width)
    for word in range(width):
        used[level, word] = NONE
    while True:
        slack -= _cheapest(lists, source, position, costs, width) if len(costs) else 1
        size = 0
        for word in range(width):
            used[level, word] |= lists[source, word, position]
            size += popcount(lists[source, word, position])
        free -= size
        if slack < 0 or (not len(costs) and free < slack * size):  # too few columns are left to get there
            return -slack
        end = sift(lists, source, variable(0), end, scratch, variable(0), end + 1, used, allowed, level, width)[0]
        if end == 0:
            break
        source = scratch
        position = smallest(lists, source, end, allowed, level, width)[1]
    if slack == 0:
        for word in range(width):
            allowed[level, word] &= used[level, word]
    return -slack


@inlined
def coverage(lists: Words, level: int, end: int, column: int, least_size: int, width: int) -> int:
    """How much of the list a column hits; each column that a difference has above `least_size` halves its weight."""
    score = splat(NONE)
    for start in range(0, end, LANES):
        size = popcounts(load(lists, (level, 0, start)))
        for word in range(1, width):
            size = size + popcounts(load(lists, (level, word, start)))
        weight = splat(ONE << np.uint64(WEIGHT_RANGE)) >> minimum(size + splat(-least_size), splat(WEIGHT_RANGE))
        missed = zero_lanes(load(lists, (level, column >> 6, start)) & splat(bit(column)))
        score = where(missed, score, score + weight)
    return total(score)


@inlined
def take_sample(lists: Words, level: int, allowed: Words, sample: Words, width: int) -> int:
    """Store the first 64 differences by column, and again for the allowed columns alone; count those."""
    packed = variable(0)
    for word in range(width):
        transpose(lists, (level, word, 0), sample, (COVER, 64 * word))
        for start in range(0, 64, LANES):
            selected = np.int64(allowed[level, word] >> np.uint64(start)) & 255
            store_selected(sample, (PACKED, packed), load(sample, (COVER, 64 * word + start)), selected)
            packed += popcount(selected)
    store(sample, (PACKED, packed), splat(NONE))
    store(sample, (PACKED, packed + LANES), splat(NONE))
    return packed


@inlined
def two_more_may_do(
    lists: Words, level: int, end: int, column: int, allowed: Words, sample: Words, packed: int, width: int
) -> bool:
    """Whether `column` and two more allowed columns can hit the sample: the last two levels, at once."""
    end = min(end, SAMPLE)
    unhit = ~sample[COVER, column] & (ALL >> np.uint64(SAMPLE - end))
    if not unhit:
        return True
    best = splat(ALL)
    for start in range(0, SAMPLE, LANES):
        size = popcounts(load(lists, (level, 0, start)) & splat(allowed[level, 0]))
        for word in range(1, width):
            size = size + popcounts(load(lists, (level, word, start)) & splat(allowed[level, word]))
        key = (size << splat(SIZE_SHIFT)) | numbered_from(start)
        best = where(np.int64(unhit >> np.uint64(start)), minimum(best, key), best)
    position = least(best) & POSITION_MASK
    left = splat(ALL)
    for word in range(width):
        seconds = lists[level, word, position] & allowed[level, word]
        while seconds:
            needed = splat(unhit & ~sample[COVER, 64 * word + lowest(seconds)])
            seconds &= seconds - ONE
            for start in range(0, packed, 2 * LANES):
                left = minimum(left, without(needed, load(sample, (PACKED, start))))
                left = minimum(left, without(needed, load(sample, (PACKED, start + LANES))))
    return zero_lanes(left) != 0
