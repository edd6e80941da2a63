"""CP-SAT with its linear relaxation and cuts. It cannot be resumed, so each attempt is longer than the last."""

from __future__ import annotations

import functools
from collections.abc import Generator
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ...hitting.reducing.left import Left, left_by
from .cores import is_for_cores
from .linear import MOST_DISJOINT
from .method import Fit, Method, Step
from .root import STRONG_ROOT, root_strength

if TYPE_CHECKING:
    from ..solvers.optimising import Attempt

MOST_LITERALS = 500_000
IMPORT_WORK, LITERAL_WORK, SECOND_WORK = 1 << 28, 1500, 1 << 33  # a second is one of its deterministic time
FIRST_SECONDS, GROWTH = 0.06, 5
LITERAL_SECONDS = 1e-4  # a shorter attempt would hardly pass its presolve
SAVED = 0.2  # of an attempt, before it is made
WEAK_ROOT = 0.6


@functools.cache
def has_cpsat() -> bool:
    return find_spec("ortools") is not None


class CpSat(Method):
    name = "cpsat"

    def fit(self) -> Fit:
        bounds, part, strength = self.bounds, self.part, root_strength(self.bounds)
        if bounds.closed or strength < WEAK_ROOT or (not self.job.is_partial and part.table) or not has_cpsat():
            return Fit.NONE
        if not self.job.is_partial and part.literals > MOST_LITERALS:
            return Fit.NONE
        long = (bounds.disjoint > MOST_DISJOINT or part.distance > 1) and not is_for_cores(bounds)
        return (
            Fit.LIKELY
            if (long and strength >= STRONG_ROOT) or (self.job.is_partial and part.lopsided)
            else Fit.DOUBTFUL
        )

    def start_work(self) -> float:
        points = 1 + self.bounds.allowance / self.part.costs.mean()  # of a curve, which share the import
        return IMPORT_WORK / points + LITERAL_WORK * self.part.literals * (self.fit() is Fit.DOUBTFUL)

    def _reported(self, attempt: Attempt, seconds: float) -> Generator[Step, None, float]:
        """Returns the seconds for the next attempt."""
        self.bounds.prove(attempt.bound, self.name)
        self.next_work = 0 if attempt.finished else SAVED * GROWTH * seconds * SECOND_WORK
        yield Step(int(SECOND_WORK * attempt.seconds) + LITERAL_WORK * attempt.literals)
        return seconds if attempt.finished else GROWTH * seconds

    def _with_pairs_left(self, left: Left) -> Generator[Step]:
        """The model has the pairs that some good set comes close to leaving."""
        from ..solvers.optimising import optimise_with

        bounds, stated, seconds = self.bounds, left.at_risk(self.bounds.best), FIRST_SECONDS * GROWTH
        while (literals := int(left.differences.sizes[stated].sum())) <= MOST_LITERALS:
            seconds = max(seconds, literals * LITERAL_SECONDS)
            attempt = optimise_with(bounds, left.only(stated), seconds, self.job.budget)
            for found in attempt.found[-1:]:
                stated |= left.at_risk(found)
                if bounds.allowance or left.weights[left.hits(found) == 0].sum() <= self.part.tolerance:
                    bounds.offer(found[None])
            seconds = yield from self._reported(attempt, seconds)

    def steps(self) -> Generator[Step]:
        from ..solvers.optimising import optimise

        seconds = FIRST_SECONDS
        if self.job.is_partial and (left := left_by(self.part, self.job.budget)):
            yield from self._with_pairs_left(left)
        while not self.job.is_partial:
            attempt = optimise(self.bounds, self.part.differences, seconds, self.job.budget)
            self.bounds.offer(attempt.found[-1:])
            seconds = yield from self._reported(attempt, seconds)
