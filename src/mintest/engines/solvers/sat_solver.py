"""Incremental SAT solvers from PySAT. They work in slices, so that the budget is seen between two."""

import sys
from collections.abc import Generator, Iterable
from typing import Any, TypeVar

import numpy as np
from pysat.solvers import Cadical195, Minisat22

from ...runtime.bits import Flags
from ...runtime.budget import Budget
from ...runtime.signals import off_main_thread

T = TypeVar("T")
Steps = Generator[int, None, T]  # a computation that tells its work, in the search's units, wherever it can be paused

SLICE_PROPAGATIONS = 400_000  # some hundredths of a second
SLICE_CONFLICTS, CONFLICT_PROPAGATIONS = 1000, 100
HAS_MINISAT = sys.platform != "win32"
_MANY_CALLS = {
    "inprocessing": 0,
    "lucky": 0,
    "phase": 0,
    "stabilize": 0,
    "walk": 0,
}  # its other devices suit one long call
# Work for a call, for each of its assumptions, for a propagation, and for a literal of a new clause.
CALL_WORK, ASSUMPTION_WORK, PROPAGATION_WORK, LITERAL_WORK = 15_000, 200, 300, 300


def finish(steps: Steps[T], budget: Budget) -> T:
    while True:
        budget.check()
        try:
            next(steps)
        except StopIteration as end:
            return end.value


class _Solver:
    def __init__(self, solver: Any) -> None:
        self._solver = solver

    def add(self, clauses: Iterable[list[int]]) -> Steps[None]:
        literals = 0
        for clause in clauses:
            self._solver.add_clause(clause)
            if (literals := literals + len(clause) + 4) > 100_000:
                yield LITERAL_WORK * literals
                literals = 0
        yield LITERAL_WORK * literals

    def model(self, variables: int) -> Flags:
        model = np.zeros(variables, bool)
        values = self._solver.get_model()[:variables]
        model[: len(values)] = np.array(values) > 0
        return model


class SatSolver(_Solver):
    """MiniSat, which keeps to a limit on its work. Glucose is no faster here, and can overrun one by many seconds.

    In PySAT's build for Windows MiniSat crashes, and all its kin ignore their limits. There CaDiCaL takes its place.
    """

    def __init__(self) -> None:
        super().__init__(Minisat22() if HAS_MINISAT else Cadical195())
        self.conflicts = self._propagations = 0
        if not HAS_MINISAT:
            self._solver.configure(_MANY_CALLS)

    def _slice(self, assumed: list[int], conflicts: int, propagations: int) -> bool | None:
        if not HAS_MINISAT:
            self._solver.conf_budget(min(conflicts, SLICE_CONFLICTS, 1 + propagations // CONFLICT_PROPAGATIONS))
            return off_main_thread(lambda: self._solver.solve_limited(assumed))
        self._solver.conf_budget(min(conflicts, 1 << 30))
        self._solver.prop_budget(min(propagations, SLICE_PROPAGATIONS + 50 * len(assumed)))
        return self._solver.solve_limited(assumed, expect_interrupt=True)  # which frees the GIL and leaves us Ctrl-C

    def add_one(self, clause: list[int]) -> None:
        self._solver.add_clause(clause)

    def block(self, model: Flags) -> None:
        """Rule out every model that holds this one."""
        self._solver.add_clause((-1 - np.flatnonzero(model)).tolist())

    def solve(self, assumed: list[int], conflicts: int = 1 << 62, propagations: int = 1 << 62) -> Steps[bool | None]:
        """Whether there is a model with these literals, or None if the limits do not settle it."""
        solver, conflicts, propagations = self._solver, self.conflicts + conflicts, self._propagations + propagations
        while self.conflicts < conflicts and (before := self._propagations) < propagations:
            outcome = self._slice(assumed, conflicts - self.conflicts, propagations - before)
            counts = solver.accum_stats()
            self.conflicts, self._propagations = counts["conflicts"], counts["propagations"]
            yield CALL_WORK + ASSUMPTION_WORK * len(assumed) + PROPAGATION_WORK * (self._propagations - before)
            if outcome is not None:
                return outcome
        return None

    def core(self) -> list[int]:
        """Those of the last assumptions that cannot hold together."""
        return self._solver.get_core() or []


class ProvingSolver(_Solver):
    """CaDiCaL, which writes a proof. Give it a thread of its own: on the main one, PySAT takes Ctrl-C from us."""

    def __init__(self) -> None:
        super().__init__(Cadical195(with_proof=True))
        self._solver.configure({"elim": 0})  # a proof does not show the clauses that a later call would bring back

    def solve(self, assumed: list[int]) -> Steps[bool]:
        while True:
            self._solver.conf_budget(SLICE_CONFLICTS)
            if (outcome := self._solver.solve_limited(assumed)) is not None:
                return outcome
            yield 0

    def proof(self) -> str:
        """The refutation in DRAT's text form."""
        return "".join(f"{line}\n" for line in self._solver.get_proof() if line.strip() != "0") + "0\n"
