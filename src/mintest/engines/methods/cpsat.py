"""CP-SAT with its linear relaxation and cuts. It cannot be resumed, so each attempt is longer than the last."""

from collections.abc import Generator
from importlib.util import find_spec

from ..partial.slices import leftover_of
from .method import Fit, Method, Step
from .root import root_strength

MOST_LITERALS = 500_000
IMPORT_WORK, LITERAL_WORK, SECOND_WORK = 1 << 28, 1500, 1 << 32  # a second is one of its deterministic time
FIRST_SECONDS, GROWTH = 0.5, 4
STRONG_ROOT, WEAK_ROOT = 0.9, 0.6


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
        return Fit.LIKELY if strength >= STRONG_ROOT or part.lopsided else Fit.DOUBTFUL

    def start_work(self) -> float:
        return IMPORT_WORK + (0 if self.fit() is Fit.LIKELY else FIRST_SECONDS * SECOND_WORK)

    def steps(self) -> Generator[Step]:
        from ..solvers.optimising import optimise

        bounds, budget, seconds = self.bounds, self.job.budget, FIRST_SECONDS
        pairs = leftover_of(self.part, budget) if self.job.is_partial else None
        while True:
            attempt = optimise(bounds, self.part.differences, pairs, seconds, budget)
            bounds.offer(attempt.found)
            self.reached = max(self.reached, attempt.bound)
            bounds.prove(attempt.bound, self.name)
            seconds *= GROWTH
            yield Step(int(SECOND_WORK * attempt.seconds) + LITERAL_WORK * attempt.literals)
