"""The cores, for tests too long for a tree, and then the counter that builds on them."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from ...hitting.reducing.problem import Needs
from ...model.errors import DisagreementError
from ...runtime import bits
from ..base import Bounds
from .method import Course, Fit, Method, Step, as_steps

if TYPE_CHECKING:
    from ..cores.attempt import Attempt

DEEP = 24  # disjoint differences, each of which is a level of a tree
AFTER_CORES = 1 << 30  # on their own ground, the stall after which other methods start
MOST_LITERALS = 2_000_000  # a solver takes a second to read them
START_WORK, LITERAL_WORK = 1 << 23, 4000
FEW_LITERALS, MANY_SETS, LONG_LISTING = 200_000, 20_000, 1 << 29  # after those, counting may well be quicker


def suits_cores(bounds: Bounds) -> bool:
    part = bounds.part
    return part.table is None and len(part.differences) <= MOST_LITERALS and part.literals <= MOST_LITERALS


def has_long_tests(bounds: Bounds) -> bool:
    """Each disjoint difference is a core for nothing."""
    return bounds.disjoint >= DEEP and suits_cores(bounds)


def is_for_cores(bounds: Bounds) -> bool:
    """Without costs or a distance, they mostly finish long tests alone."""
    return has_long_tests(bounds) and not bounds.part.weighted and bounds.part.distance == 1


class Cores(Method):
    name, course = "cores", Course.STEADY

    def fit(self) -> Fit:
        bounds, job = self.bounds, self.job
        lists = self.part.distance > 1 and bounds.lister in ("", self.name)
        if job.is_partial or not suits_cores(bounds) or (bounds.closed and not (lists or self._counts)):
            return Fit.NONE
        many = job.listed > MANY_SETS and job.work > LONG_LISTING and self.part.literals < FEW_LITERALS
        return Fit.LIKELY if many or has_long_tests(bounds) else Fit.DOUBTFUL

    @property
    def _counts(self) -> bool:
        return self.part.distance == 1 and self.bounds.tally is not None

    def start_work(self) -> float:
        return 0 if is_for_cores(self.bounds) else START_WORK + LITERAL_WORK * self.part.literals

    def first_bound(self) -> int:
        return 0

    def _reaches_best(self, attempt: Attempt) -> bool:
        bounds, self.reached = self.bounds, max(self.reached, attempt.lower)
        bounds.prove(attempt.lower, self.name)
        if attempt.lower == bounds.lower and bounds.prover in ("", self.name):
            bounds.prover, bounds.cores = self.name, attempt.cores
        return attempt.lower == bounds.upper

    def _check_cores(self, attempt: Attempt) -> None:
        """A solver that refutes everything would prove any test minimal, but then the test would miss a core."""
        reached = bits.unpack(self.bounds.best, attempt.columns).tolist()
        for core in attempt.cores:
            reached.append(sum(reached[source] >= least for source, least in core))
        if not all(reached[attempt.columns :]):
            raise DisagreementError("the SAT solver has refuted a test that is known to exist")

    def steps(self) -> Generator[Step]:
        from ..cores.attempt import models_at_bound, raise_bound
        from ..cores.counter import count_tests

        attempt = yield from as_steps(raise_bound(Needs.of(self.part), self._reaches_best))
        if attempt.test is not None:
            self.bounds.offer(attempt.test[None])
        if not self._reaches_best(attempt):
            raise DisagreementError(f"the cores end at {attempt.lower}, but their test costs more")
        self._check_cores(attempt)
        yield Step(0)
        if self.part.distance == 1:
            yield Step(0, (yield from as_steps(count_tests(self.part, attempt, self.bounds.best))), True)
        for each in models_at_bound(attempt):
            yield Step(each) if isinstance(each, int) else Step(0, each)
        yield Step(0, whole=True)
