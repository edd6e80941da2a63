"""Good tests fast, with no proof: swap columns in and out, and weight the differences that stay unhit."""

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import inlined, kernel
from ..reducing.problem import Part
from ..reducing.working_set import WorkingSet

Bytes = NDArray[np.uint8]

START_CELLS = 1 << 23
MOST_CELLS = 1 << 26
START_DIFFERENCES = 1024
LEARNING_WORK = 200_000
SLICE_WORK = 200_000_000
HITS, OWNER, WEIGHT = range(3)  # for each difference; OWNER sums the chosen columns in it
GAIN, LOSS, CHOSEN, MOVED = range(4)  # for each column


@inlined
def _credit(incidence: Bytes, columns: Ints, difference: int, amount: int) -> None:
    for column in range(incidence.shape[1]):
        columns[GAIN, column] += amount * incidence[difference, column]


@inlined
def _move(incidence: Bytes, transposed: Bytes, rows: Ints, columns: Ints, column: int, sign: int) -> None:
    """Add (sign 1) or remove (-1) a column. GAIN is the weight that it would newly hit, LOSS what it alone hits."""
    columns[CHOSEN, column] += sign
    for difference in range(len(incidence)):
        if transposed[column, difference]:
            others = rows[HITS, difference] - (sign < 0)
            weight = sign * rows[WEIGHT, difference]
            if others == 0:
                _credit(incidence, columns, difference, -weight)
                columns[LOSS, column] += weight
            elif others == 1:
                columns[LOSS, rows[OWNER, difference] - (column if sign < 0 else 0)] -= weight
            rows[HITS, difference] += sign
            rows[OWNER, difference] += sign * column


@inlined
def _best(columns: Ints, costs: Ints, eligible: Bytes, row: int, state: int, barred: int) -> int:
    """The best column to add (state 0) or remove (state 1); ties go to the one unmoved longest."""
    best, best_score = -1, 0.0
    for column in range(len(costs)):
        if columns[CHOSEN, column] == state and column != barred and (state or eligible[row, column]):
            score = (-columns[LOSS, column] if state else columns[GAIN, column]) / costs[column]
            if (
                best < 0
                or score > best_score
                or (score == best_score and columns[MOVED, column] < columns[MOVED, best])
            ):
                best, best_score = column, score
    return barred if best < 0 else best


@kernel("i8(u1[:,::1], u1[:,::1], i8[::1], i8[:,::1], i8[:,::1], i8, i8, i8)")
def _swap(
    incidence: Bytes, transposed: Bytes, costs: Ints, rows: Ints, columns: Ints, bound: int, step: int, last: int
) -> int:
    """Step until the chosen columns cost at most `bound` and hit everything; return that step, or `last`."""
    added, removed, cost = -1, -1, 0
    for column in range(len(costs)):
        cost += costs[column] * columns[CHOSEN, column]
    while step < last:
        state, target = 1, 0
        if cost <= bound:
            state, unhit = 0, 0
            for difference in range(len(incidence)):
                if rows[HITS, difference] == 0:
                    unhit += 1
                    rows[WEIGHT, difference] += 1
                    _credit(incidence, columns, difference, 1)
                    if ((step * 1103515245 + difference) * 2654435761 >> 16) % unhit == 0:  # a pseudo-random pick
                        target = difference
            if unhit == 0:
                break
        column = _best(columns, costs, incidence, target, state, added if state else removed)
        added, removed = (added, column) if state else (column, removed)
        _move(incidence, transposed, rows, columns, column, 1 - 2 * state)
        cost += (1 - 2 * state) * costs[column]
        step += 1
        columns[MOVED, column] = step
    return step


class LocalSearch:
    """A deterministic search that can be resumed."""

    def __init__(self, part: Part, seed: int = 0) -> None:
        self._part, self._seed = part, seed
        self._start_afresh()

    def _start_afresh(self) -> None:
        part = self._part
        self._working = WorkingSet(part, max(64, min(START_DIFFERENCES, START_CELLS // part.columns)))
        self._incidence = self._storage = np.zeros((0, part.columns), np.uint8)
        self._transposed = np.zeros((part.columns, 0), np.uint8)
        self._rows = np.zeros((3, 0), np.int64)
        self._columns = np.zeros((4, part.columns), np.int64)
        self._step = 0
        if self._seed:
            self._columns[MOVED] = -np.random.default_rng(self._seed).permutation(part.columns)

    def fork(self, number: int) -> "LocalSearch":
        return LocalSearch(self._part, number)

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        """A test that costs at most `bound`, if about `work` operations find one."""
        while work > 0:
            budget.check()
            if self._incidence.size > MOST_CELLS:
                self._start_afresh()
            self._take_new_differences()
            step_work = 8 * len(self._incidence) + self._incidence.size // 64
            first, last = self._step, self._step + int(min(work, SLICE_WORK) // max(step_work, 64)) + 1
            arrays = self._incidence, self._transposed, self._part.costs, self._rows, self._columns
            self._step = _swap(*arrays, bound, first, last)
            work -= (self._step - first + 1) * step_work
            if self._step < last:
                candidate = bits.pack(self._columns[CHOSEN] > 0)
                if self._working.screen(candidate[None], budget)[0]:
                    return candidate
                work -= (
                    LEARNING_WORK
                    + self._incidence.size
                    + self._part.differences.size
                    + (100 * self._part.table.rows if self._part.table else 0)
                )
        return None

    def _take_new_differences(self) -> None:
        new = bits.unpack(self._working.differences[len(self._incidence) :], self._part.columns)
        if len(new):
            chosen = np.flatnonzero(self._columns[CHOSEN])
            hits, owner = new[:, chosen].sum(axis=1), new[:, chosen] @ chosen
            self._rows = np.hstack([self._rows, [hits, owner, np.ones_like(hits)]])
            self._columns[GAIN] += new[hits == 0].sum(axis=0)
            self._columns[LOSS] += np.bincount(owner[hits == 1], minlength=self._part.columns)
            start, end = len(self._incidence), len(self._incidence) + len(new)
            if end > len(self._storage):  # grow by doubling, since a wide table's bytes are slow to copy
                self._storage = np.pad(self._incidence, ((0, 2 * end - start), (0, 0)))
                self._transposed = np.pad(self._transposed[:, :start].copy(), ((0, 0), (0, 2 * end - start)))
            self._storage[start:end], self._transposed[:, start:end] = new, new.T
            self._incidence = self._storage[:end]
