"""The cores of one part, and then its count, as work that can be done in portions."""

from ...hitting.families.circuit import Circuit
from ...model.errors import DisagreementError
from ...runtime import bits
from ...runtime.budget import Budget
from ..base import Bounds
from ..solvers.sat_solver import Steps
from .attempt import Attempt, Needs, raise_bound


class CoreRun:
    def __init__(self, bounds: Bounds) -> None:
        self._bounds, self._steps = bounds, self._all_steps()
        self.attempt: Attempt | None = None  # the one that has met the optimum
        self.circuit: Circuit | None = None

    def _reaches_best(self, attempt: Attempt) -> bool:
        bounds = self._bounds
        if attempt.lower >= bounds.lower:
            first = attempt.lower > bounds.lower or bounds.cores is not None or not bounds.effort["work"]
            bounds.prove(attempt.lower)
            bounds.cores = attempt.cores if first else None
        return attempt.lower == bounds.upper

    def _check_cores(self, attempt: Attempt) -> None:
        """A solver that refutes everything would prove any test minimal, but then the test would miss a core."""
        reached = bits.unpack(self._bounds.best, attempt.columns).tolist()
        for core in attempt.cores:
            reached.append(sum(reached[source] >= least for source, least in core))
        if not all(reached[attempt.columns :]):
            raise DisagreementError("the SAT solver has refuted a test that is known to exist")

    def _all_steps(self) -> Steps[None]:
        from .counter import count_tests

        bounds = self._bounds
        attempt = yield from raise_bound(Needs.of(bounds.part), self._reaches_best)
        if attempt.test is not None:
            bounds.offer(attempt.test[None])
        if not self._reaches_best(attempt):
            raise DisagreementError(f"the cores end at {attempt.lower}, but their test costs more")
        self._check_cores(attempt)
        self.attempt = attempt
        yield 0
        if bounds.part.distance == 1:
            self.circuit = yield from count_tests(bounds.part, attempt, bounds.best)

    def advance(self, work: float, counting: bool, budget: Budget) -> int:
        """Go on for about this much work, or to the optimum, or if `counting` to the circuit. Returns the work done."""
        done = 0
        while done < work and (counting or self.attempt is None) and (step := next(self._steps, None)) is not None:
            done += step
            budget.check()
        self._bounds.effort["work on cores"] += done
        return done
