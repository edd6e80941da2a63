"""How a node of the search for cheapest tests branches: on which difference, and in which order."""

import numpy as np

from ...runtime.compiled import inlined
from ...runtime.compiled.half_lanes import least_halves
from ...runtime.compiled.lanes import LANES, load, splat, store, total, where, zero_lanes
from ...runtime.compiled.words import NONE, ONE, bit, lowest, popcount
from .lists import WINDOW, count_members, in_all, sizes_at, smallest_in_window
from .pruning import packing_fits
from .state import BRANCHES, CREDIT, PACKED_OUT, SIZE, SLACK, Space

# With fewer columns to go, each of these costs more than it saves. A sampled node's queue must hold bare columns,
# so ordering cannot start below 5.
PACKED_FROM, ORDERED_FROM, COMPARED_FROM = 4, 5, 8
RIVALS = 16  # differences that are compared; more gain nothing
# Packing rests where under one try in REWARD prunes, as on dense tables, and is tried again after REST nodes.
REWARD, MOST_CREDIT, REST = 6, 64, 32
WEIGHT_RANGE = 30
COLUMN_BITS = 20
COLUMN_MASK = (1 << COLUMN_BITS) - 1


@inlined
def _weigh(space: Space, level: int, end: int, least_size: int, width: int) -> None:
    """Put the window's weights into the next level's list: each column above `least_size` halves a difference's."""
    for start in range(0, min(end, WINDOW), LANES):
        excess = sizes_at(space.lists, level, start, space.allowed, level, width) + splat(-least_size)
        weight = splat(ONE << np.uint64(WEIGHT_RANGE)) >> least_halves(excess, splat(WEIGHT_RANGE))
        store(space.lists, (level + 1, 0, start), weight)
    for word in range(width):
        space.used[level, word] = NONE


@inlined
def _score(space: Space, level: int, end: int, column: int) -> int:
    """The weight that a column hits, for its cost. `used` holds the columns whose score the next queue has kept."""
    if not space.used[level, column >> 6] & bit(column):
        score = splat(NONE)
        for start in range(0, min(end, WINDOW), LANES):
            missed = zero_lanes(load(space.lists, (level, column >> 6, start)) & splat(bit(column)))
            score = where(missed, score, score + load(space.lists, (level + 1, 0, start)))
        space.used[level, column >> 6] |= bit(column)
        space.queue[level + 1, column] = total(score) // space.costs[column] if len(space.costs) else total(score)
    return int(space.queue[level + 1, column])


@inlined
def _best_rival(space: Space, level: int, end: int, position: int, width: int) -> int:
    """Of the differences at most one larger than the smallest, that whose mean and best column score most."""
    highest, rivals = -1, 0
    for at in range(min(end, WINDOW)):
        if rivals < RIVALS and space.lists[level + 1, 0, at] >> np.uint64(WEIGHT_RANGE - 1):
            size, added, best = 0, 0, 0
            for word in range(width):
                columns = space.lists[level, word, at] & space.allowed[level, word]
                size += popcount(columns)
                while columns:
                    score = _score(space, level, end, 64 * word + lowest(columns))
                    added, best = added + score, max(best, score)
                    columns &= columns - ONE
            rivals += 1
            if added // size + best > highest:
                highest, position = added // size + best, at
    return position


@inlined
def _narrowed(space: Space, level: int, to_go: int, width: int) -> tuple[int, int]:
    """Bar what packing rules out. Returns the smallest difference's size, which is 0 for a dead node, and position."""
    lists, nodes, allowed = space.lists, space.nodes, space.allowed
    while True:
        size, position = smallest_in_window(lists, level, nodes[level, SIZE], allowed, level, width)
        if size <= 1 or to_go < PACKED_FROM:
            return size, position
        nodes[level, CREDIT] = nodes[level, CREDIT] - 1 if nodes[level, CREDIT] > -REST else 0
        if nodes[level, CREDIT] < 0 and to_go < COMPARED_FROM:
            return size, position
        free = count_members(allowed, level, width)
        fits = packing_fits(
            lists, level, nodes[level, SIZE], position, nodes[level, SLACK], space.costs, allowed, space.used, width
        )
        if fits and free == count_members(allowed, level, width):
            return size, position
        nodes[level, CREDIT] = min(MOST_CREDIT, nodes[level, CREDIT] + REWARD)
        if not fits:
            space.counts[PACKED_OUT] += 1
            return 0, 0


@inlined
def plan(space: Space, level: int, to_go: int, width: int) -> None:
    """Queue the columns that the node branches on, the best last."""
    lists, queue, end, count = space.lists, space.queue, space.nodes[level, SIZE], 0
    size, position = _narrowed(space, level, to_go, width)
    ordered = to_go >= ORDERED_FROM and size > 1
    if ordered:
        _weigh(space, level, end, size, width)
        position = _best_rival(space, level, end, position, width) if to_go >= COMPARED_FROM else position
    for word in range(width if size and to_go else 0):
        columns = in_all(lists, level, word, 0, end) if to_go == 1 else lists[level, word, position]
        columns &= space.allowed[level, word]
        while columns:
            key, at = 64 * word + lowest(columns), count
            columns &= columns - ONE
            if ordered:
                key |= _score(space, level, end, key) << COLUMN_BITS
                while at and queue[level, at - 1] > key:
                    queue[level, at] = queue[level, at - 1]
                    at -= 1
            queue[level, at] = key
            count += 1
    space.nodes[level, BRANCHES] = count
