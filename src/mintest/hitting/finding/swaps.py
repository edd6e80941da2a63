"""The kernel of the local search that sees every pair of rows.

For each value of each column, `apart` holds the rows that it differs from, as bits. A few operations on those find
the *near* pairs, which the chosen columns separate at most just often enough. Only they decide what to swap.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.lanes import LANES, add_to_quarters, greatest_quarter, load, splat, store, without, zero_lanes
from ...runtime.compiled.words import ALL, NONE, ONE, bit, lowest
from ..rows.planes import Planes, write_difference

FIRST, SECOND, HELD, OWNER, WEIGHT = range(5)  # of `near`; OWNER is the slot that separates a pair, if only one does
COLUMN, LOSS = range(2)  # of `slots`
SIZE, STEP, WORK, LEFT = range(4)  # of `state`
FOUND, GOING, CROWDED = range(3)
RESTING = 3  # steps for which a column that was dropped stays out, so that the search does not circle
# What a pair weighs before it has been left together. A low weight finds the few hard pairs of related samples sooner,
# and a high one descends deeper where all pairs are alike. Each is ten times faster on its kind, so phases alternate.
BASE_WEIGHTS, PHASE = (4, 48), 2048
HALF = (1 << 16) - 1


class Board(NamedTuple):
    apart: Words
    codes: NDArray[np.int32]  # for each column and row, its row of `apart`
    required: Words  # for each row, the earlier ones that it must be told from
    repeats: Ints
    costs: Ints
    locked: Ints  # 1 for a column that stays, -1 for one that may not come
    moved: Ints  # the step at which each column last came or went
    slots: Ints  # the chosen columns
    values: NDArray[np.int32]  # `codes` by row and slot
    weights: NDArray[np.int32]  # of the pairs, by a hash; two that share one only mislead a little
    near: Ints
    levels: Words
    differences: Words
    amounts: Ints
    gains: NDArray[np.uint16]
    state: Ints


@inlined
def _separates(board: Board, slot: int, pair: int) -> bool:
    second = board.near[pair, SECOND]
    return board.apart[board.values[board.near[pair, FIRST], slot], second >> 6] & bit(second) != NONE


@inlined
def _find_near(board: Board, distance: int) -> int:
    """List the near pairs, and count them; -1 if they do not fit."""
    count, size = 0, board.state[SIZE]
    for row in range(len(board.required)):
        for start in range(0, (row + 63) >> 6, LANES):
            once = beyond = splat(NONE)
            if distance == 1:
                for slot in range(size):
                    apart = load(board.apart, (np.int64(board.values[row, slot]), start))
                    once, beyond = once | apart, beyond | (once & apart)
            else:
                for level in range(distance + 1):
                    store(board.levels, (level, 0), splat(NONE))
                for slot in range(size):
                    apart, once = load(board.apart, (np.int64(board.values[row, slot]), start)), splat(ALL)
                    for level in range(distance + 1):
                        before = load(board.levels, (level, 0))
                        store(board.levels, (level, 0), before | (once & apart))
                        once = before
                beyond = load(board.levels, (distance, 0))
            near = without(load(board.required, (row, start)), beyond)
            lanes = np.uint64(zero_lanes(near) ^ 255)
            store(board.levels, (0, 0), near)
            while lanes:
                others = board.levels[0, lowest(lanes)]
                while others:
                    if count == len(board.near):
                        return -1
                    board.near[count, FIRST], board.near[count, SECOND] = (
                        row,
                        64 * (start + lowest(lanes)) + lowest(others),
                    )
                    others, count = others & (others - ONE), count + 1
                lanes &= lanes - ONE
    board.state[WORK] += (
        len(board.required) * (2 + len(board.required) // 1024) * (size * distance + 16) + 8 * count * size
    )
    return count


@inlined
def _weigh(board: Board, count: int, distance: int) -> None:
    """Raise the weights of the pairs that lack a column, count those, and add up what each slot alone provides."""
    board.state[LEFT], base = 0, BASE_WEIGHTS[board.state[STEP] // PHASE & 1]
    for key in range(len(board.weights) if board.state[STEP] % PHASE == PHASE - 1 else 0):
        board.weights[key] >>= 1
    for slot in range(board.state[SIZE]):
        board.slots[LOSS, slot] = 0
    for pair in range(count):
        first, second, held = board.near[pair, FIRST], board.near[pair, SECOND], 0
        owner = 0
        for slot in range(board.state[SIZE]):
            separates = _separates(board, slot, pair)
            held, owner = held + separates, owner + slot * separates
        key, repeats = (first * 40507 + second) & (len(board.weights) - 1), board.repeats[first] * board.repeats[second]
        board.weights[key] += held < distance
        board.state[LEFT] += repeats if held < distance else 0
        board.near[pair, HELD], board.near[pair, WEIGHT] = held, repeats * (base + board.weights[key])
        board.near[pair, OWNER] = owner
        if held == 1:
            board.slots[LOSS, owner] += board.near[pair, WEIGHT]
        for slot in range(board.state[SIZE] if held > 1 else 0):
            board.slots[LOSS, slot] += board.near[pair, WEIGHT] * _separates(board, slot, pair)


@inlined
def _weakest(board: Board) -> int:
    """The slot that provides least for its cost, and is not the newest if there is another; -1 if none is left."""
    best, least = -1, 0.0
    for slot in range(board.state[SIZE]):
        column = board.slots[COLUMN, slot]
        if board.locked[column] == 0 and board.slots[LOSS, slot] >= 0:
            loss = board.slots[LOSS, slot] / board.costs[column] + 1e15 * (board.moved[column] == board.state[STEP])
            if (
                best < 0
                or loss < least
                or (loss == least and board.moved[column] < board.moved[board.slots[COLUMN, best]])
            ):
                best, least = slot, loss
    return best


@inlined
def _strongest(
    board: Board, planes: Planes, count: int, distance: int, dropped: int, cheapest: int
) -> tuple[int, float]:
    """The column that separates most weight for its cost once a slot (or -1) is dropped, and that weight."""
    lacking, total = 0, 0
    for pair in range(count):
        held = board.near[pair, HELD]
        short = held < distance or (
            board.near[pair, OWNER] == dropped if held == 1 else dropped >= 0 and _separates(board, dropped, pair)
        )
        if short and lacking < len(board.amounts):
            write_difference(planes, board.near[pair, FIRST], board.near[pair, SECOND], board.differences, lacking)
            board.amounts[lacking], total, lacking = (
                board.near[pair, WEIGHT],
                total + board.near[pair, WEIGHT],
                lacking + 1,
            )
    shrink = 1 + total // (HALF - len(board.amounts))  # the sums must fit in 16 bits
    for at in range(lacking):
        board.amounts[at] = (board.amounts[at] + shrink - 1) // shrink
    best, highest = -1, 0.0
    for word in range(board.differences.shape[1]):
        low = high = splat(NONE)
        for at in range(lacking):
            low = add_to_quarters(low, board.differences[at, word], board.amounts[at])
            high = add_to_quarters(high, board.differences[at, word] >> np.uint64(32), board.amounts[at])
        if max(greatest_quarter(low), greatest_quarter(high)) < highest * cheapest:
            continue
        store(board.gains, (0,), low)
        store(board.gains, (32,), high)
        for column in range(64 * word, min(64 * word + 64, len(board.costs))):
            gain = board.gains[column & 63]
            if gain and gain >= highest * board.costs[column] and board.locked[column] == 0:
                usable = board.moved[column] + RESTING <= board.state[STEP]
                for slot in range(board.state[SIZE]):
                    usable &= board.slots[COLUMN, slot] != column
                score = gain / board.costs[column]
                if usable and (best < 0 or score > highest or board.moved[column] < board.moved[best]):
                    best, highest = column, score
    board.state[WORK] += (12 * lacking + 32) * board.differences.shape[1] + 4 * count + 1000
    return best, highest * shrink * board.costs[best]


@inlined
def _place(board: Board, slot: int, column: int) -> None:
    board.slots[COLUMN, slot] = column
    for row in range(len(board.values)):
        board.values[row, slot] = board.codes[column, row]


def swap(board: Board, planes: Planes, distance: int, tolerance: int, bound: int, tries: int, work: int) -> int:
    """Step until the chosen columns cost at most `bound` and leave at most `tolerance` pairs, or `work` is done.

    A step tries the `tries` weakest slots, each with the column that best makes up for it.
    """
    cheapest, board.state[WORK] = board.costs[0], 0
    for cost in board.costs:
        cheapest = min(cheapest, cost)
    while board.state[WORK] < work:
        count, cost = _find_near(board, distance), 0
        if count < 0:
            return CROWDED
        _weigh(board, count, distance)
        for slot in range(board.state[SIZE]):
            cost += board.costs[board.slots[COLUMN, slot]]
        if cost <= bound and board.state[LEFT] <= tolerance:
            return FOUND
        adding = cost + cheapest <= bound and board.state[SIZE] < board.slots.shape[1]
        out, column, best = -1, -1, -1e300
        for _ in range(1 if adding or cost > bound else tries):
            slot = -1 if adding else _weakest(board)
            if slot < 0 and not adding:
                break
            rival, gain = (-1, 0.0) if cost > bound else _strongest(board, planes, count, distance, slot, cheapest)
            if slot >= 0:
                newest = board.moved[board.slots[COLUMN, slot]] == board.state[STEP]
                gain, board.slots[LOSS, slot] = gain - board.slots[LOSS, slot] - 1e15 * newest, -1
            if gain > best:
                out, column, best = slot, rival, gain
        board.state[STEP] += 1
        if out >= 0:
            board.state[SIZE] -= 1
            board.moved[board.slots[COLUMN, out]] = board.state[STEP]
            _place(board, out, board.slots[COLUMN, board.state[SIZE]])
        if column >= 0:
            board.moved[column] = board.state[STEP]
            _place(board, board.state[SIZE], column)
            board.state[SIZE] += 1
    return GOING
