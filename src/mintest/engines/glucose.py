"""PySAT's Glucose, with a step that ends when the budget does."""

from collections.abc import Iterable

import numpy as np
from pysat.solvers import Glucose4

from ..model.errors import StoppedError
from ..runtime.bits import Flags
from ..runtime.budget import Budget, in_background


class Glucose:
    """An incremental solver. It is freed with its last reference, so that a call which was given up can still end."""

    def __init__(self, budget: Budget, *, with_proof: bool = False) -> None:
        self._solver, self._budget = Glucose4(with_proof=with_proof), budget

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
        """Whether there is a model, or None if so many conflicts do not settle it.

        Glucose heeds an interrupt only when it restarts, which can take seconds. So it runs on a thread that neither
        we nor the end of the process wait for.
        """
        self._budget.check()
        solver = self._solver
        solver.conf_budget(conflicts)
        try:  # `expect_interrupt` releases the GIL and leaves Ctrl-C to us
            return self._budget.wait_for(
                in_background(lambda: solver.solve_limited(expect_interrupt=True), daemon=True)
            )
        except (StoppedError, KeyboardInterrupt):
            solver.interrupt()
            raise

    def model(self, variables: int) -> Flags:
        model = np.zeros(variables, bool)
        values = self._solver.get_model()[:variables]
        model[: len(values)] = np.array(values) > 0
        return model

    def proof(self) -> str:
        """The refutation in DRAT's text form."""
        return "".join(f"{line}\n" for line in self._solver.get_proof() if line.strip() != "0") + "0\n"
