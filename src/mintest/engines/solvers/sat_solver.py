"""An incremental SAT solver from PySAT, with a step that ends when the budget does."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pysat.solvers import Cadical195, Minisat22

from ...runtime.bits import Flags
from ...runtime.budget import Budget

SLICE_CONFLICTS = 1000


class SatSolver:
    """MiniSat, which heeds an interrupt at once. Glucose is no faster here, and can take many seconds to."""

    def __init__(self, budget: Budget) -> None:
        self._solver, self._budget = self._make(), budget

    def _make(self) -> Any:
        return Minisat22()

    def add(self, clauses: Iterable[list[int]]) -> None:
        for number, clause in enumerate(clauses):
            if not number & 1023:
                self._budget.check()
            self._solver.add_clause(clause)

    def block(self, model: Flags) -> None:
        """Rule out every model that holds this one."""
        self._solver.add_clause((-1 - np.flatnonzero(model)).tolist())

    @property
    def conflicts(self) -> int:
        return self._solver.accum_stats()["conflicts"]

    def step(self, conflicts: int = -1) -> bool | None:
        """Whether there is a model, or None if so many conflicts do not settle it."""
        solver = self._solver
        solver.conf_budget(conflicts)
        # `expect_interrupt` releases the GIL and leaves Ctrl-C to us.
        outcome = self._budget.run(lambda: solver.solve_limited(expect_interrupt=True), solver.interrupt)
        if outcome is None:
            self._budget.check()
        return outcome

    def model(self, variables: int) -> Flags:
        model = np.zeros(variables, bool)
        values = self._solver.get_model()[:variables]
        model[: len(values)] = np.array(values) > 0
        return model


class ProvingSolver(SatSolver):
    """CaDiCaL, which writes a proof. It cannot be interrupted, so it works in slices."""

    def _make(self) -> Any:
        return Cadical195(with_proof=True)

    def _solve(self) -> bool:
        while True:
            self._budget.check()
            self._solver.conf_budget(SLICE_CONFLICTS)
            if (outcome := self._solver.solve_limited()) is not None:
                return outcome

    def settle(self) -> bool:
        """Whether there is a model. On the main thread, PySAT would take Ctrl-C from us."""
        return self._budget.run(self._solve, tuple)

    def proof(self) -> str:
        """The refutation in DRAT's text form."""
        return "".join(f"{line}\n" for line in self._solver.get_proof() if line.strip() != "0") + "0\n"
