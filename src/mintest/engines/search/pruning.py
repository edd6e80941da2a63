"""What the search for cheapest tests knows about a node: bounds, and the order of its branches."""

import numpy as np

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.lanes import LANES, load, minimum, splat, total, where, zero_lanes
from ...runtime.compiled.words import NONE, ONE, bit, lowest, popcount, variable
from .lists import count_members, sift, sizes_at, smallest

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
def packing_fits(
    lists: Words, level: int, end: int, position: int, slack: int, costs: Ints, allowed: Words, used: Words, width: int
) -> bool:
    """Whether disjoint differences, taken smallest first from `position` on, cost at most `slack`.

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
            columns = lists[source, word, position] & allowed[level, word]
            used[level, word] |= columns
            size += popcount(columns)
        free -= size
        if slack < 0 or (not len(costs) and free < slack * size):  # too few columns are left to get there
            return slack >= 0
        end = sift(lists, source, variable(0), end, scratch, variable(0), end + 1, used, allowed, level, width)[0]
        if end == 0:
            break
        source = scratch
        position = smallest(lists, source, end, allowed, level, width)[1]
    if slack == 0:
        for word in range(width):
            allowed[level, word] &= used[level, word]
    return True


@inlined
def coverage(lists: Words, level: int, end: int, column: int, least_size: int, allowed: Words, width: int) -> int:
    """How much of the list a column hits; each column that a difference has above `least_size` halves its weight."""
    score = splat(NONE)
    for start in range(0, end, LANES):
        size = sizes_at(lists, level, start, allowed, level, width)
        weight = splat(ONE << np.uint64(WEIGHT_RANGE)) >> minimum(size + splat(-least_size), splat(WEIGHT_RANGE))
        missed = zero_lanes(load(lists, (level, column >> 6, start)) & splat(bit(column)))
        score = where(missed, score, score + weight)
    return total(score)
