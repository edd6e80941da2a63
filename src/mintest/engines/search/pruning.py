"""The bound of the search for cheapest tests: differences that share no column."""

import numpy as np

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.words import NONE, ONE, lowest, popcount
from .lists import WINDOW, count_members, sift, smallest_in_window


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
    end = min(end, WINDOW * max(1, width * width // 4))  # among many columns, large differences can be disjoint too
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
        end = sift(lists, source, 0, end, scratch, 0, end + 1, used, allowed, level, width)[0]
        if end == 0:
            break
        source = scratch
        position = smallest_in_window(lists, source, end, allowed, level, width)[1]
    if slack == 0:
        for word in range(width):
            allowed[level, word] &= used[level, word]
    return True
