"""A lower bound from a weight on each difference, which comes close to that of the linear relaxation.

A set that meets the differences costs at least the weighted needs, less what each column is loaded with beyond its
cost. If columns within an *allowance* may leave differences unhit, no weight may pass the number of its difference's
pairs, and the pairs left are at least all weights less the most load that the allowance buys. The weights climb in
floating point, by Barahona and Anbil's volume algorithm. A bound counts only once it has been worked out again in whole
numbers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.lists import Lists
from ...runtime.bits import Flags, Ints
from ...runtime.compiled import inlined, kernel
from .sparse import both_ways

Floats = NDArray[np.float64]

NEED, CAP, BEST, TRIAL, SLOPE, COURSE = range(6)  # of `rows`; the course is a running mean of the slopes
COST, LOAD, RATE, PRICE = range(4)  # of `columns`
VALUE, STRIDE, FAILURES, BLEND, STEPS, EARLIER = range(6)  # of `state`
FIRST_STRIDE, LAST_STRIDE, PATIENCE = 0.5, 0.002, 10
LOOK_BACK, LEAST_GAIN = 100, 2e-4  # so many steps that gain a smaller share end the climb


class Incidence(NamedTuple):
    """The members of each difference, and then the differences of each column."""

    starts: Ints
    members: NDArray[np.int32]


@inlined
def last_rate(rates: Floats, prices: Floats, count: int, allowance: float) -> tuple[float, float]:
    """Buying the best rates first: the rate at which the allowance runs out, and the share that it buys of those.

    Both are 0 if it buys everything. The first `count` rates and their prices are reordered.
    """
    low, high = 0, count
    while low < high:
        pivot, above, at, below, dearer, tied = rates[(low + high) // 2], low, low, high, 0.0, 0.0
        while at < below:
            rate, price = rates[at], prices[at]
            if rate == pivot:
                tied, at = tied + price, at + 1
                continue
            other = above if rate > pivot else below - 1
            rates[at], prices[at], rates[other], prices[other] = rates[other], prices[other], rate, price
            if rate > pivot:
                dearer, above, at = dearer + price, above + 1, at + 1
            else:
                below -= 1
        if dearer > allowance:
            high = above
        elif dearer + tied > allowance:
            return pivot, (allowance - dearer) / tied
        else:
            allowance, low = allowance - dearer - tied, below
    return 0.0, 0.0


@inlined
def _evaluate(starts: Ints, members: NDArray[np.int32], rows: Floats, columns: Floats, allowance: int) -> float:
    """The bound of the trial weights, and its slope."""
    count, value, loaded = rows.shape[1], 0.0, 0
    for column in range(columns.shape[1]):
        columns[LOAD, column] = 0
    for row in range(count):
        weight, rows[SLOPE, row] = rows[TRIAL, row], rows[NEED, row]
        value += weight * rows[NEED, row]
        for at in range(starts[row], starts[row + 1] if weight > 0 else 0):
            columns[LOAD, np.uint32(members[at])] += weight
    for column in range(columns.shape[1] if allowance else 0):
        columns[RATE, loaded] = columns[LOAD, column] / columns[COST, column]
        columns[PRICE, loaded] = columns[COST, column]
        loaded += columns[LOAD, column] > 0
    least, share = last_rate(columns[RATE], columns[PRICE], loaded, float(allowance))
    for column in range(columns.shape[1]):
        load, cost = columns[LOAD, column], columns[COST, column]
        if allowance:
            taken = 1.0 if load / cost > least else share if load / cost == least else 0.0
        else:
            taken = 1.0 if load > cost else 0.0
        if taken:
            value -= taken * (load if allowance else load - cost)
            for at in range(starts[count + column], starts[count + column + 1]):
                rows[SLOPE, np.uint32(members[at])] -= taken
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
    allowance: int,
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
        value, along, apart, across = _evaluate(starts, members, rows, columns, allowance), 0.0, 1e-12, 0.0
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


def incidence_of(differences: Lists) -> Incidence:
    starts, members = both_ways(differences)
    return Incidence(starts, members.astype(np.int32))


def _loads(incidence: Incidence, weights: Ints) -> Ints:
    starts = incidence.starts[len(weights) :]
    sums = np.add.reduceat(np.append(weights[incidence.members[starts[0] :]], 0), starts - starts[0])
    return sums[:-1] * (np.diff(starts) > 0)


def weighed(incidence: Incidence, needs: Ints, costs: Ints, weights: Ints, scale: int) -> Weights:
    excess = _loads(incidence, weights) - scale * costs
    return Weights(weights, scale, int(weights @ needs) - int(np.maximum(0, excess).sum()), np.maximum(0, -excess))


class Climb:
    """With an `allowance`, `amounts` are the pairs behind each difference. Otherwise they are what each needs."""

    def __init__(self, incidence: Incidence, amounts: Ints, costs: Ints, allowance: int = 0) -> None:
        self._incidence, self._amounts, self._costs, self.allowance = incidence, amounts, costs, allowance
        self._rows, self._columns = np.zeros((6, len(amounts))), np.zeros((4, len(costs)))
        self._rows[NEED], self._rows[CAP] = (1, amounts) if allowance else (amounts, costs.sum())
        self._columns[COST], self._state = costs, np.array([0, FIRST_STRIDE, 0, 0.1, 0, -np.inf])
        starts, members = incidence
        self.step_work = len(members) // 2 + 120 * len(amounts) + 20 * len(costs)
        prices = np.append(costs / np.maximum(1, np.diff(starts[len(amounts) :])), 0)
        least = np.minimum.reduceat(prices[np.append(members[: len(members) // 2], -1)], starts[: len(amounts) + 1])
        self._rows[BEST] = amounts / np.maximum(1, np.diff(starts[: len(amounts) + 1])) if allowance else least[:-1]
        self.finished = not len(amounts)

    @property
    def value(self) -> float:
        return float(self._state[VALUE])

    def advance(self, work: int, aim: float) -> int:
        """Returns the work done. `aim` is a value that no bound can pass."""
        state = self._state
        steps = min(1 + work // self.step_work, LOOK_BACK - int(state[STEPS]) % LOOK_BACK)
        _climb(*self._incidence, self._rows, self._columns, state, self.allowance, float(aim), steps)
        if state[STEPS] % LOOK_BACK == 0:
            gain = (state[VALUE] - state[EARLIER]) / max(1, aim)
            self.finished = (gain < LEAST_GAIN and state[STRIDE] < LAST_STRIDE) or gain < LEAST_GAIN / 10
            state[EARLIER], state[BLEND] = state[VALUE], max(0.01, state[BLEND] / (2 if gain < 0.01 else 1))
        return steps * self.step_work

    def go_on_with(self, allowance: int) -> None:
        """The weights for one allowance are a good start for another."""
        self.allowance, self.finished = allowance, not len(self._amounts)
        self._state[[STRIDE, STEPS, EARLIER]] = FIRST_STRIDE / 8, 0, -np.inf

    def _whole_weights(self) -> tuple[Ints, int]:
        """With their scale. The limits on the numbers are those of a tree proof's step."""
        scale = max(1, min(1 << 20, (1 << 40) // int((self._amounts if self.allowance else self._costs).sum() + 1)))
        room, wanted = (1 << 55) // (2 * len(self._costs) + 2), self._rows[BEST] * scale
        weights = (wanted * min(1.0, room / (1 + wanted.sum()))).astype(np.int64)
        return np.minimum(weights, scale * self._amounts) if self.allowance else weights, scale

    def _at_rate_of(self, loads: Ints, column: int) -> tuple[Ints, int, int]:
        """Each load less what its cost buys at this column's rate, rounded down; and the rate as a fraction."""
        load, cost = int(loads[column]), int(self._costs[column])
        worth = np.array([min(load * each // cost, 1 << 61) for each in self._costs.tolist()], np.int64)
        return loads - worth, load, cost

    def exact(self) -> Weights:
        weights, scale = self._whole_weights()
        if not self.allowance:
            return weighed(self._incidence, self._amounts, self._costs, weights, scale)
        loads = _loads(self._incidence, weights)
        order = np.argsort(-loads / self._costs)
        last = order[min(len(order) - 1, int(np.searchsorted(np.cumsum(self._costs[order]), self.allowance)))]
        excess, load, cost = self._at_rate_of(loads, last)  # any rate gives a true bound, and this one the best
        bought = load * self.allowance // cost + int(np.maximum(0, excess).sum())
        return Weights(weights, scale, int(weights.sum()) - bought, np.maximum(0, -excess))

    def least_allowance(self, left: int) -> int:
        """No smaller one leaves as few pairs."""
        weights, scale = self._whole_weights()
        loads, wanted = _loads(self._incidence, weights), int(weights.sum()) - scale * left
        order = np.argsort(-loads / self._costs)
        last = order[min(len(order) - 1, int(np.searchsorted(np.cumsum(loads[order]), wanted)))]
        excess, load, cost = self._at_rate_of(loads, last)
        return -(-(wanted - int(np.maximum(0, excess).sum())) * cost // load) if load else 0
