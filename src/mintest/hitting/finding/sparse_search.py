"""Short tests of sparse parts: swap columns, and weight the differences that stay unmet.

A step touches only the differences of two columns, so it takes no longer on a test of thousands.
"""

from typing import NamedTuple

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import inlined, kernel
from ..reducing.problem import Part
from ..reducing.sparse import both_ways

SLICE_WORK = 1 << 27
TRIED = 320  # of the chosen columns, for the one to drop; with 50 the tests stay up to 1% longer
WEIGHED = 48  # with more unmet differences the test is still being built
VISIT_WORK = 16
NEED, HITS, WEIGHT, UNMET_AT, UNMET = range(5)  # for each difference; UNMET is the list of those that lack a column
# For each column. SCORE is the weight that it would gain, or alone holds. It is WELCOME once a neighbour has left.
COST, SCORE, MOVED, WELCOME, CHOSEN_AT, CHOSEN = range(6)
LACKING, SIZE, TOTAL, STEP, CHANCE, WORK = range(6)  # of `state`


class Swaps(NamedTuple):
    starts: Ints  # of each difference's columns in `members`, and after those, of each column's differences
    members: Ints
    rows: Ints
    columns: Ints
    state: Ints


@inlined
def _below(swaps: Swaps, limit: int) -> int:
    swaps.state[CHANCE] = swaps.state[CHANCE] * 6364136223846793005 + 1442695040888963407
    return (swaps.state[CHANCE] >> 33 & 0x7FFFFFFF) * limit >> 31


@inlined
def _toggle(table: Ints, places: int, state: Ints, length: int, item: int) -> None:
    """Put an item on a list, or take it off. `table[places]` has each item's place or -1, and the next row the list."""
    if table[places, item] < 0:
        table[places + 1, state[length]], table[places, item] = item, state[length]
        state[length] += 1
    else:
        state[length] -= 1
        last = table[places + 1, state[length]]
        table[places + 1, table[places, item]], table[places, last] = last, table[places, item]
        table[places, item] = -1


@inlined
def _move(swaps: Swaps, column: int) -> None:
    """Take a column or drop it. Its own score stays, since what it gains is what it then holds."""
    starts, members, rows, columns, state = swaps
    sign = 1 if columns[CHOSEN_AT, column] < 0 else -1
    for at in range(starts[rows.shape[1] + column], starts[rows.shape[1] + column + 1]):
        row = members[at]
        spare = rows[HITS, row] + (sign > 0) - rows[NEED, row]  # with the column
        rows[HITS, row] += sign
        if spare == 0:
            _toggle(rows, UNMET_AT, state, LACKING, row)
        for other in members[starts[row] : starts[row + 1] if 0 <= spare <= 1 else starts[row]]:
            if other != column and (columns[CHOSEN_AT, other] >= 0) == (spare == 1):
                columns[SCORE, other] -= sign * rows[WEIGHT, row]
                columns[WELCOME, other] = 1
        state[WORK] += VISIT_WORK * (1 + (starts[row + 1] - starts[row]) * (spare <= 1))
    _toggle(columns, CHOSEN_AT, state, SIZE, column)
    state[TOTAL] += sign * columns[COST, column]
    state[STEP] += 1
    columns[MOVED, column], columns[WELCOME, column] = state[STEP], 0


@inlined
def _beats(columns: Ints, column: int, best: int, sign: float) -> bool:
    """By score for the cost; ties go to the one unmoved longest."""
    lead = sign * columns[SCORE, column] * columns[COST, best] - sign * columns[SCORE, best] * columns[COST, column]
    return best < 0 or lead > 0 or (lead == 0 and columns[MOVED, column] < columns[MOVED, best])


_ONES = np.ones((1, 1), np.int64)


@kernel("b1(Swaps, i8, i8)", "sparse", Swaps=Swaps(_ONES[0], _ONES[0], _ONES, _ONES, _ONES[0]))
def _swap(swaps: Swaps, bound: int, work: int) -> bool:
    """Whether the chosen columns have become a dead-end test that costs at most `bound`."""
    starts, members, rows, columns, state = swaps
    state[WORK], added, sweep = 0, -1, -1
    while state[WORK] < work or sweep >= 0:
        best = -1
        if sweep < 0 and not state[LACKING]:
            sweep = state[SIZE]
        if sweep >= 0:  # drop the needless columns
            sweep -= 1
            while sweep >= 0 and columns[SCORE, columns[CHOSEN, sweep]]:
                sweep -= 1
            if sweep >= 0:
                best = columns[CHOSEN, sweep]
            elif state[TOTAL] <= bound:
                return True
        if best < 0 and state[TOTAL] > bound:
            start = _below(swaps, state[SIZE])
            for turn in range(start, start + min(TRIED, state[SIZE])):
                column = columns[CHOSEN, turn - state[SIZE] * (turn >= state[SIZE])]
                if (column != added or state[SIZE] == 1) and _beats(columns, column, best, -1.0):
                    best = column
            state[WORK] += VISIT_WORK * min(TRIED, state[SIZE]) // 2
        elif best < 0:
            for row in rows[UNMET, : state[LACKING] if state[LACKING] < WEIGHED else 0]:
                rows[WEIGHT, row] += 1
                for column in members[starts[row] : starts[row + 1]]:
                    columns[SCORE, column] += 1
                state[WORK] += VISIT_WORK * (starts[row + 1] - starts[row]) // 2
            row = rows[UNMET, _below(swaps, state[LACKING])]
            for column in members[starts[row] : starts[row + 1]]:
                if columns[CHOSEN_AT, column] < 0 and (
                    best < 0
                    or columns[WELCOME, column] > columns[WELCOME, best]
                    or (columns[WELCOME, column] == columns[WELCOME, best] and _beats(columns, column, best, 1.0))
                ):
                    best = column
            added = best
        if best >= 0:
            _move(swaps, best)
    return False


class SparseSearch:
    """A deterministic search that can be resumed. Every test that it gives is dead-end."""

    def __init__(self, part: Part, seed: int = 0) -> None:
        lists = part.lists()
        count, degrees = len(lists), lists.transposed.sizes
        rows, columns = np.zeros((5, count), np.int64), np.zeros((6, part.columns), np.int64)
        rows[NEED], rows[WEIGHT], rows[UNMET_AT:] = np.minimum(part.distance, lists.sizes), 1, np.arange(count)
        columns[COST], columns[SCORE], columns[WELCOME], columns[CHOSEN_AT] = part.costs, degrees, 1, -1
        self._part, self._swaps = part, Swaps(*both_ways(lists), rows, columns, np.array([count, 0, 0, 0, seed, 0]))

    def fork(self, number: int) -> "SparseSearch":
        return SparseSearch(self._part, number)

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        """A test that costs at most `bound`, if about `work` operations find one."""
        while work > 0 and bound > 0:
            budget.check()
            if _swap(self._swaps, bound, int(min(work, SLICE_WORK))):
                return bits.pack(self._swaps.columns[CHOSEN_AT] >= 0)
            work -= self._swaps.state[WORK]
        return None
