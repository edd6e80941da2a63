"""Depth-first search for the sets of at most some cost that leave at most `slack` pairs together.

A node tries its allowed columns in turn, and bars each for those after it. It ends when too much is lost: pairs with
no allowed column, disjoint pairs that outnumber the columns to come, or more than the best of those can separate.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...hitting.reducing.lagrangian import Floats, last_rate
from ...hitting.rows.leftover import add_up
from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.words import NONE, ONE, bit, lowest, popcount, signed

START, END, LEFT, SPARE = range(4)  # of `levels`; the last is the cost that may still be added
SLACK, FOUND, OPEN, WORK, LEAST_COST, WEIGHTED = range(6)  # of `state`
CHOSEN, ALLOWED = range(2)  # of `nodes`
PACKINGS, PACKED = 4, 200  # so many sets of disjoint differences are drawn from so many of the smallest
FEW = 32  # so many of the greatest gains are found by insertion
ROUNDING = 1 + 1e-9  # far more than a sum over all columns can err by
TIGHT = 64  # with less slack, a few small differences end a node sooner than the best columns do


class Stack(NamedTuple):
    differences: Words
    weights: Ints
    costs: Ints
    nodes: Words  # by level
    levels: Ints
    listed: NDArray[np.int32]  # each level's differences that are not hit
    gains: Ints  # by level and column
    halves: NDArray[np.uint16]
    greatest: Ints
    rates: Floats  # and in a second row their prices
    packings: Words
    packed: Ints  # for each packing, its size and least weight
    found: Words
    state: Ints


@inlined
def _report(stack: Stack, level: int, column: int, left: int, improving: bool) -> None:
    slot = 0 if improving else stack.state[FOUND]
    for word in range(stack.found.shape[1]):
        stack.found[slot, word] = stack.nodes[level, CHOSEN, word] | (bit(column) if column >> 6 == word else NONE)
    stack.state[FOUND] = slot + 1
    if improving:
        stack.state[SLACK] = left - 1


@inlined
def _most_gained(stack: Stack, level: int, room: int) -> int:
    """What the best `room` allowed columns separate, if no two share a pair."""
    for at in range(room):
        stack.greatest[at] = 0
    for word in range(stack.nodes.shape[2]):
        columns = stack.nodes[level, ALLOWED, word]
        while columns:
            gain, at = stack.gains[level, 64 * word + lowest(columns)], room - 1
            if gain > stack.greatest[at]:
                while at and stack.greatest[at - 1] < gain:
                    stack.greatest[at], at = stack.greatest[at - 1], at - 1
                stack.greatest[at] = gain
            columns &= columns - ONE
    total = 0
    for at in range(room):
        total += stack.greatest[at]
    return total


@inlined
def _most_bought(stack: Stack, level: int) -> int:
    """The same for the cost that is to spare, if columns could be bought in part. Any rate gives a true bound."""
    count, spare = 0, float(stack.levels[level, SPARE])
    for word in range(stack.nodes.shape[2]):
        columns = stack.nodes[level, ALLOWED, word]
        while columns:
            column = 64 * word + lowest(columns)
            stack.rates[0, count] = stack.gains[level, column] / stack.costs[column]
            stack.rates[1, count] = stack.costs[column]
            count += stack.gains[level, column] > 0
            columns &= columns - ONE
    rate = last_rate(stack.rates[0], stack.rates[1], count, spare)[0]
    total = rate * spare
    for at in range(count):
        total += max(0.0, stack.rates[0, at] - rate) * stack.rates[1, at]
    stack.state[WORK] += 40 * count
    return int(total * ROUNDING)


@inlined
def _pack(stack: Stack, level: int, difference: int) -> None:
    for packing in range(PACKINGS):
        shared = NONE
        for word in range(stack.nodes.shape[2]):
            shared |= stack.differences[difference, word] & stack.packings[packing, word]
        if not shared:
            for word in range(stack.nodes.shape[2]):
                stack.packings[packing, word] |= stack.differences[difference, word] & stack.nodes[level, ALLOWED, word]
            stack.packed[packing, 0] += 1
            stack.packed[packing, 1] = min(stack.packed[packing, 1], stack.weights[difference])
            return


@inlined
def _next_column(stack: Stack, level: int) -> int:
    """The column to try next; -1 if the node can hold no more sets."""
    slack, start, width = stack.state[SLACK], stack.levels[level, START], stack.nodes.shape[2]
    room, needed = stack.levels[level, SPARE] // stack.state[LEAST_COST], stack.levels[level, LEFT] - slack
    if room <= FEW and _most_gained(stack, level, room) < needed:
        return -1
    if (room > FEW or stack.state[WEIGHTED]) and _most_bought(stack, level) < needed:
        return -1
    stack.packings[:] = NONE
    for packing in range(PACKINGS):
        stack.packed[packing, 0], stack.packed[packing, 1] = 0, slack + 1
    smallest, least = -1, 64 * width + 1
    for at in range(start, stack.levels[level, END]):
        difference, size = stack.listed[at], 0
        for word in range(width):
            size += popcount(stack.differences[difference, word] & stack.nodes[level, ALLOWED, word])
        if size == 0:
            slack -= stack.weights[difference]
        elif room > 2 and at < start + PACKED:
            _pack(stack, level, difference)
        if 0 < size < least or (size == least and stack.weights[difference] > stack.weights[smallest]):
            smallest, least = signed(difference), size
    for packing in range(PACKINGS):
        slack -= max(0, stack.packed[packing, 0] - room) * stack.packed[packing, 1]
    if slack < 0 or smallest < 0:
        return -1
    best, most, tight = -1, 0.0, slack < TIGHT + stack.weights[smallest]
    for word in range(width):
        columns = stack.nodes[level, ALLOWED, word] & (stack.differences[smallest, word] if tight else ~NONE)
        while columns:
            column = 64 * word + lowest(columns)
            if stack.gains[level, column] > most * stack.costs[column]:
                best, most = column, stack.gains[level, column] / stack.costs[column]
            columns &= columns - ONE
    return best


@inlined
def _enter(stack: Stack, level: int, improving: bool) -> bool:
    """Report the sets that the node holds at once. Returns whether it has children."""
    start, end, left = stack.levels[level, START], stack.levels[level, END], stack.levels[level, LEFT]
    stack.state[WORK] += (4 * (end - start) + 300) * stack.nodes.shape[2]
    if left <= stack.state[SLACK]:
        _report(stack, level, -1, left, improving)
        if not improving:
            return False
    room = stack.levels[level, SPARE] // stack.state[LEAST_COST]
    if room == 0:
        return False
    for word in range(stack.nodes.shape[2] if stack.state[WEIGHTED] else 0):
        columns = stack.nodes[level, ALLOWED, word]
        while columns:
            if stack.costs[64 * word + lowest(columns)] > stack.levels[level, SPARE]:
                stack.nodes[level, ALLOWED, word] &= ~bit(lowest(columns))
            columns &= columns - ONE
    add_up(stack.differences, stack.weights, stack.listed, start, end, stack.halves, stack.gains[level])
    for word in range(stack.nodes.shape[2] if room == 1 else 0):
        columns = stack.nodes[level, ALLOWED, word]
        while columns:
            column = 64 * word + lowest(columns)
            if left - stack.gains[level, column] <= stack.state[SLACK]:
                _report(stack, level, column, left - stack.gains[level, column], improving)
            columns &= columns - ONE
    return room > 1


def search(stack: Stack, improving: bool, work: int) -> None:
    """Search below the node at level 0. The levels left OPEN are the rest.

    If `improving`, each set lowers the slack, and only the best is kept.
    """
    width, level, begun = stack.nodes.shape[2], 0, False
    while level >= 0:
        if level == stack.state[OPEN]:
            stack.state[OPEN] += 1
            if not _enter(stack, level, improving):
                stack.state[OPEN], level = level, level - 1
                continue
        full = stack.state[FOUND] + 64 * width >= len(stack.found) or level + 1 == len(stack.nodes)
        if begun and (stack.state[WORK] > work or full):
            return
        begun = True
        start, end = stack.levels[level, START], stack.levels[level, END]
        stack.state[WORK] += (6 * (end - start) + 200) * width
        column = _next_column(stack, level)
        if column < 0:
            stack.state[OPEN], level = level, level - 1
            continue
        stack.nodes[level, ALLOWED, column >> 6] &= ~bit(column)
        for word in range(width):
            stack.nodes[level + 1, CHOSEN, word] = stack.nodes[level, CHOSEN, word]
            stack.nodes[level + 1, ALLOWED, word] = stack.nodes[level, ALLOWED, word]
        stack.nodes[level + 1, CHOSEN, column >> 6] |= bit(column)
        top = end
        for at in range(start, end):
            stack.listed[top] = stack.listed[at]
            top += (stack.differences[stack.listed[at], column >> 6] & bit(column)) == NONE
        stack.levels[level + 1, START], stack.levels[level + 1, END] = end, top
        stack.levels[level + 1, LEFT] = stack.levels[level, LEFT] - stack.gains[level, column]
        stack.levels[level + 1, SPARE] = stack.levels[level, SPARE] - stack.costs[column]
        level += 1
