"""The Lagrangian bound at the root. It also bars columns, and tells whether linear programs will pay."""

from collections.abc import Generator

import numpy as np

from ...hitting.reducing.lagrangian import Climb, incidence_of
from ...hitting.reducing.problem import Part
from ...runtime import bits
from ...runtime.budget import Budget
from ..base import Bounds
from ..partial.slices import leftover_of
from .cores import AFTER_CORES, is_for_cores
from .method import Fit, Method, Step

MOST_LITERALS, LITERAL_WORK, START_WORK = 4_000_000, 100, 1 << 22
QUICK_LITERALS = 300_000  # without costs or a distance, more would take longer than a search does to pass the bound
NEAR, STRONG_ROOT = 0.8, 0.85  # as shares of the lower bound, and of the upper
SPARSE = 12  # without costs the bound cannot exceed columns / smallest difference, and is of no use below this


def may_be_strong(part: Part) -> bool:
    return part.weighted or part.distance > 1 or part.columns >= SPARSE * int(bits.sizes(part.differences[0]))


def _climb_on(part: Part, literals: int) -> Climb:
    first = part.differences[: 1 + np.searchsorted(np.cumsum(bits.sizes(part.differences)), literals)]
    return Climb(incidence_of(first, part.columns), part.needs(first), part.costs)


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
        if self.part.weighted or self.part.distance > 1:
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

    def _climbing(self, climb: Climb, enough: int) -> Generator[Step]:
        """Until the bound reaches `enough`, or stops rising."""
        while not climb.finished and climb.value < enough - 0.999:
            yield Step(climb.advance(self.portion, enough))

    def steps(self) -> Generator[Step]:
        bounds, part = self.bounds, self.part
        if not self.job.is_partial:
            literals = min(part.literals, MOST_LITERALS if self.fit() is Fit.FIRST else QUICK_LITERALS)
            climb = _climb_on(part, literals)
            yield Step(LITERAL_WORK * literals)
            while not climb.finished and climb.value < bounds.upper - 0.999 * (not self.job.counting):
                yield Step(climb.advance(self.portion, bounds.upper))
            bounds.root = climb.exact()
            bounds.prove(bounds.root.bound, self.name)
        elif (pairs := leftover_of(part, self.job.budget)) and bits.sizes(pairs.differences).sum() < MOST_LITERALS:
            incidence = incidence_of(pairs.differences, part.columns)
            yield Step(LITERAL_WORK * len(incidence.members) // 2)
            low, high = max(bounds.lower, not bounds.length), bounds.upper  # with a tolerance, the lengths to bisect
            while low < high:
                length, enough = (
                    bounds.length or (low + high) // 2,
                    bounds.upper if bounds.length else part.tolerance + 1,
                )
                yield from self._climbing(climb := Climb(incidence, pairs.weights, part.costs, length), enough)
                bounds.root = climb.exact()
                if bounds.length:
                    return bounds.prove(bounds.root.bound, self.name)
                low, high = (length + 1, min(high, bounds.upper)) if bounds.root.bound >= enough else (low, length)
                bounds.prove(low, self.name)
        return None
