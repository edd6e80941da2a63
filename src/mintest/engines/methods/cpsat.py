"""CP-SAT with its linear relaxation and cuts. It cannot be resumed, so each attempt is longer than the last."""

import functools
from collections.abc import Generator
from importlib.util import find_spec

from ..partial.slices import leftover_of
from .cores import is_for_cores
from .linear import MOST_DISJOINT
from .method import Fit, Method, Step
from .root import STRONG_ROOT, root_strength

MOST_LITERALS = 500_000
IMPORT_WORK, LITERAL_WORK, SECOND_WORK = 1 << 28, 1500, 1 << 33  # a second is one of its deterministic time
FIRST_SECONDS, GROWTH = 0.06, 5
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
        return IMPORT_WORK / (1 + self.bounds.length) + LITERAL_WORK * self.part.literals * (self.fit() is Fit.DOUBTFUL)

    def steps(self) -> Generator[Step]:
        from ..solvers.optimising import optimise

        bounds, budget, seconds = self.bounds, self.job.budget, FIRST_SECONDS * GROWTH**self.job.is_partial
        pairs = leftover_of(self.part, budget) if self.job.is_partial else None
        while True:
            attempt = optimise(bounds, self.part.differences, pairs, seconds, budget)
            bounds.offer(attempt.found[-1:])
            bounds.prove(attempt.bound, self.name)
            seconds *= GROWTH
            self.next_work = SAVED * seconds * SECOND_WORK
            yield Step(int(SECOND_WORK * attempt.seconds) + LITERAL_WORK * attempt.literals)
