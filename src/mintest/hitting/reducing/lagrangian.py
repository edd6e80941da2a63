"""A lower bound from a weight on each difference, which comes close to that of the linear relaxation.

A set that meets the differences costs at least the weighted needs, less what each column is loaded with beyond its
cost. If so many columns may leave differences unhit, no weight may pass the number of its difference's pairs, and the
pairs left are at least all weights less the largest loads. The weights climb in floating point, by Barahona and Anbil's
volume algorithm. A bound counts only once it has been worked out again in whole numbers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.compiled import inlined, kernel

Floats = NDArray[np.float64]

NEED, CAP, BEST, TRIAL, SLOPE, COURSE = range(6)  # of `rows`; the course is a running mean of the slopes
COST, LOAD, RANKED = range(3)  # of `columns`
VALUE, STRIDE, FAILURES, BLEND, STEPS, EARLIER = range(6)  # of `state`
FIRST_STRIDE, LAST_STRIDE, PATIENCE = 0.5, 0.002, 10
LOOK_BACK, LEAST_GAIN = 100, 2e-4  # so many steps that gain a smaller share end the climb


class Incidence(NamedTuple):
    """The members of each difference, and then the differences of each column."""

    starts: Ints
    members: NDArray[np.int32]


@inlined
def _threshold(columns: Floats, length: int) -> float:
    """The least of the `length` largest loads."""
    count = 0
    for load in columns[LOAD]:
        if count < length or load > columns[RANKED, count - 1]:
            count += count < length
            at = count - 1
            while at and columns[RANKED, at - 1] < load:
                columns[RANKED, at], at = columns[RANKED, at - 1], at - 1
            columns[RANKED, at] = load
    return columns[RANKED, count - 1]


@inlined
def _evaluate(starts: Ints, members: NDArray[np.int32], rows: Floats, columns: Floats, length: int) -> float:
    """The bound of the trial weights, and its slope."""
    count, value, taken = rows.shape[1], 0.0, 0
    for column in range(columns.shape[1]):
        columns[LOAD, column] = 0
    for row in range(count):
        weight, rows[SLOPE, row] = rows[TRIAL, row], rows[NEED, row]
        value += weight * rows[NEED, row]
        for at in range(starts[row], starts[row + 1] if weight > 0 else 0):
            columns[LOAD, np.uint32(members[at])] += weight
    least = _threshold(columns, length) if length else 0.0
    for tied in range(2 if length else 1):
        for column in range(columns.shape[1]):
            excess = columns[LOAD, column] - (least if length else columns[COST, column])
            if (excess == 0 and taken < length) if tied else excess > 0:
                value, taken = value - excess - least, taken + 1
                for at in range(starts[count + column], starts[count + column + 1]):
                    rows[SLOPE, np.uint32(members[at])] -= 1
    return value


@inlined
def _is_free(rows: Floats, row: int, way: float) -> bool:
    return rows[BEST, row] > 0 if way < 0 else rows[BEST, row] < rows[CAP, row]


@kernel("void(i8[::1], i4[::1], f8[:,::1], f8[:,::1], f8[::1], i8, f8, i8)", "sparse")
def _climb(
    starts: Ints,
    members: NDArray[np.int32],
    rows: Floats,
    columns: Floats,
    state: Floats,
    length: int,
    aim: float,
    steps: int,
) -> None:
    """Take so many steps from the best weights along the course, each towards a bound of `aim`."""
    for _ in range(steps):
        norm = 1e-12
        for row in range(rows.shape[1]):
            norm += rows[COURSE, row] ** 2 * _is_free(rows, row, rows[COURSE, row])
        stride = state[STRIDE] * max(aim - state[VALUE], 0.03 * aim) / norm if state[STEPS] else 0.0
        for row in range(rows.shape[1]):
            rows[TRIAL, row] = min(rows[CAP, row], max(0.0, rows[BEST, row] + stride * rows[COURSE, row]))
        value, along, apart, across = _evaluate(starts, members, rows, columns, length), 0.0, 1e-12, 0.0
        for row in range(rows.shape[1]):
            slope, course = rows[SLOPE, row], rows[COURSE, row]
            if _is_free(rows, row, slope) or _is_free(rows, row, course):
                along, apart, across = (
                    along + slope * course,
                    apart + (course - slope) ** 2,
                    across + course * (course - slope),
                )
        blend = min(state[BLEND], max(state[BLEND] / 10, across / apart)) if state[STEPS] else 1.0
        better = value > state[VALUE] or not state[STEPS]
        for row in range(rows.shape[1]):
            rows[COURSE, row] += blend * (rows[SLOPE, row] - rows[COURSE, row])
            rows[BEST, row] = rows[TRIAL, row] if better else rows[BEST, row]
        state[STEPS] += 1
        state[FAILURES] = 0 if better else state[FAILURES] + 1
        if better:
            state[VALUE], state[STRIDE] = value, min(2.0, state[STRIDE] * (1.1 if along >= 0 else 1.0))
        elif state[FAILURES] % PATIENCE == 0:
            state[STRIDE] *= 0.66


class Weights(NamedTuple):
    """Whole numbers, in which a cost of 1 or a pair is `scale`."""

    weights: Ints
    scale: int
    value: int
    surcharges: Ints  # what taking each column adds to the value

    @property
    def bound(self) -> int:
        return -(-self.value // self.scale)

    def allowed(self, bound: int) -> Flags:
        """The columns that a set within this bound may hold."""
        return self.surcharges <= self.scale * bound - self.value


def incidence_of(differences: Words, columns: int) -> Incidence:
    holders, members = bits.incidences(differences)
    starts = np.cumsum(np.concatenate([[0], bits.sizes(differences), np.bincount(members, minlength=columns)]))
    return Incidence(
        starts,
        np.concatenate(
            [members, holders[np.argsort(members.astype(np.min_scalar_type(columns)), kind="stable")]]
        ).astype(np.int32),
    )


def _loads(incidence: Incidence, weights: Ints) -> Ints:
    starts = incidence.starts[len(weights) :]
    sums = np.add.reduceat(np.append(weights[incidence.members[starts[0] :]], 0), starts - starts[0])
    return sums[:-1] * (np.diff(starts) > 0)


def weighed(incidence: Incidence, needs: Ints, costs: Ints, weights: Ints, scale: int) -> Weights:
    excess = _loads(incidence, weights) - scale * costs
    return Weights(weights, scale, int(weights @ needs) - int(np.maximum(0, excess).sum()), np.maximum(0, -excess))


class Climb:
    """With a `length`, `amounts` are the pairs behind each difference. Otherwise they are what each needs."""

    def __init__(self, incidence: Incidence, amounts: Ints, costs: Ints, length: int = 0) -> None:
        self._incidence, self._amounts, self._costs, self._length = incidence, amounts, costs, min(length, len(costs))
        self._rows, self._columns = np.zeros((6, len(amounts))), np.zeros((3, len(costs)))
        self._rows[NEED], self._rows[CAP] = (1, amounts) if length else (amounts, costs.sum())
        self._columns[COST], self._state = costs, np.array([0, FIRST_STRIDE, 0, 0.1, 0, -np.inf])
        starts, members = incidence
        self.step_work = len(members) // 2 + 120 * len(amounts) + 20 * len(costs)
        prices = np.append(costs / np.maximum(1, np.diff(starts[len(amounts) :])), 0)
        least = np.minimum.reduceat(prices[np.append(members[: len(members) // 2], -1)], starts[: len(amounts) + 1])
        self._rows[BEST] = amounts / np.maximum(1, np.diff(starts[: len(amounts) + 1])) if length else least[:-1]
        self.finished = not len(amounts)

    @property
    def value(self) -> float:
        return float(self._state[VALUE])

    def advance(self, work: int, aim: float) -> int:
        """Returns the work done. `aim` is a value that no bound can pass."""
        state = self._state
        steps = min(1 + work // self.step_work, LOOK_BACK - int(state[STEPS]) % LOOK_BACK)
        _climb(*self._incidence, self._rows, self._columns, state, self._length, float(aim), steps)
        if state[STEPS] % LOOK_BACK == 0:
            gain = (state[VALUE] - state[EARLIER]) / max(1, aim)
            self.finished = (gain < LEAST_GAIN and state[STRIDE] < LAST_STRIDE) or gain < LEAST_GAIN / 10
            state[EARLIER], state[BLEND] = state[VALUE], max(0.01, state[BLEND] / (2 if gain < 0.01 else 1))
        return steps * self.step_work

    def exact(self) -> Weights:
        """The limits on the numbers are those of a tree proof's step."""
        costs, amounts = self._costs, self._amounts
        scale = max(1, min(1 << 20, (1 << 40) // int((amounts if self._length else costs).sum() + 1)))
        room, wanted = (1 << 55) // (2 * len(costs) + 2), self._rows[BEST] * scale
        weights = (wanted * min(1.0, room / (1 + wanted.sum()))).astype(np.int64)
        if not self._length:
            return weighed(self._incidence, amounts, costs, weights, scale)
        loads = _loads(self._incidence, weights := np.minimum(weights, scale * amounts))
        largest = np.sort(loads)[-self._length :]
        return Weights(weights, scale, int(weights.sum() - largest.sum()), np.maximum(0, largest[0] - loads))
