"""The Lagrangian bound at the root. It also bars columns, and tells whether linear programs will pay."""

import math
from collections.abc import Generator

import numpy as np

from ...hitting.reducing.lagrangian import Climb, incidence_of
from ...hitting.reducing.left import Left, left_by
from ...hitting.reducing.problem import Part
from ...runtime import bits
from ...runtime.budget import Budget
from ..base import Bounds
from .cores import AFTER_CORES, is_for_cores
from .method import Fit, Method, Step

MOST_LITERALS, LITERAL_WORK, START_WORK = 4_000_000, 100, 1 << 22
QUICK_LITERALS = 300_000  # without costs or a distance, more would take longer than a search does to pass the bound
NEAR, STRONG_ROOT = 0.8, 0.85  # as shares of the lower bound, and of the upper
TOLERANT_CLIMBS, SETTLED, SETTLING_WORK = 4, 0.01, 1 << 29
SPARSE = 12  # without costs the bound cannot exceed columns / smallest difference, and is of no use below this


def may_be_strong(part: Part) -> bool:
    return part.weighted or part.distance > 1 or part.columns >= SPARSE * int(bits.sizes(part.differences[0]))


def _climb_on(part: Part, literals: int) -> Climb:
    first = part.lists(literals)
    return Climb(incidence_of(first), np.minimum(part.distance, first.sizes), part.costs)


def bound_at_root(bounds: Bounds, budget: Budget) -> None:
    """For a run that was stopped before the root had seen all that may raise the bound."""
    part, root = bounds.part, bounds.root
    is_open = root is None or (len(root.weights) < len(part.differences) and root.bound >= NEAR * bounds.lower)
    if is_open and not (bounds.closed or part.tolerance or budget.expired) and may_be_strong(part):
        climb = _climb_on(part, MOST_LITERALS)
        while not (climb.finished or budget.expired):
            climb.advance(1 << 26, bounds.upper)
        if (weights := climb.exact()).bound > bounds.lower:
            bounds.root = weights
            bounds.prove(weights.bound, Root.name)


def root_strength(bounds: Bounds) -> float:
    """The root's bound as a share of the best set's value."""
    if bounds.root is None:
        return 0
    return (bounds.root.bound + 1) / (bounds.upper + 1) if not bounds.part.tolerance else bounds.lower / bounds.upper


class Root(Method):
    name = "root"

    def fit(self) -> Fit:
        if self.job.is_partial:
            return Fit.NONE if self.bounds.closed else Fit.FIRST if self.part.lopsided else Fit.DOUBTFUL
        if self.part.weighted or self.part.distance > 1 or self.part.vast:
            return Fit.FIRST
        return Fit.LIKELY if may_be_strong(self.part) else Fit.NONE

    def start_work(self) -> float:
        if self.fit() is Fit.FIRST:
            return 0
        return (
            AFTER_CORES
            if is_for_cores(self.bounds)
            else START_WORK + LITERAL_WORK * min(QUICK_LITERALS, self.part.literals)
        )

    def _settle(self, climb: Climb, last: bool = True) -> None:
        bounds, tolerance = self.bounds, self.part.tolerance
        weights = climb.exact()
        bounds.root = weights if last else None  # other methods wait for the last
        bounds.prove(climb.least_allowance(tolerance) if tolerance else weights.bound, self.name)

    def _climbing(self, climb: Climb, aim: int, enough: float) -> Generator[Step]:
        """Until the bound reaches `enough`, or stops rising. A long climb leaves a bound for a run that is stopped."""
        work = 0
        while not climb.finished and climb.value < enough - 0.999:
            yield Step(done := climb.advance(self.portion, aim))
            if (work := work + done) > SETTLING_WORK:
                self._settle(climb, last=self.bounds.root is not None)
                work = 0
        self._settle(climb)

    def _with_pairs_left(self, left: Left) -> Generator[Step]:
        bounds, part = self.bounds, self.part
        yield Step(LITERAL_WORK * len(left.differences.members))
        allowance = bounds.allowance or max(1, bounds.upper - 1)
        climb = Climb(incidence_of(left.differences), left.weights, part.costs, allowance)
        if bounds.allowance:
            yield from self._climbing(climb, bounds.upper, bounds.upper)
            return
        for _ in range(TOLERANT_CLIMBS):  # each at the cost that the last has proven
            enough = part.tolerance + 1 if climb.allowance >= bounds.upper - 1 else math.inf
            yield from self._climbing(climb, part.tolerance + 1, enough)
            if abs(bounds.lower - climb.allowance) <= climb.allowance * SETTLED:
                break
            climb.go_on_with(max(1, bounds.lower))

    def steps(self) -> Generator[Step]:
        bounds, part = self.bounds, self.part
        if not self.job.is_partial:
            literals = min(part.literals, MOST_LITERALS if self.fit() is Fit.FIRST else QUICK_LITERALS)
            climb = _climb_on(part, literals)
            yield Step(LITERAL_WORK * literals)
            while not climb.finished and climb.value < bounds.upper - 0.999 * (not self.job.counting):
                yield Step(climb.advance(self.portion, bounds.upper))
            self._settle(climb)
        elif left := left_by(part, self.job.budget):
            left = left.only(left.at_risk(bounds.best))
            if len(left.differences.members) < MOST_LITERALS:
                yield from self._with_pairs_left(left)
