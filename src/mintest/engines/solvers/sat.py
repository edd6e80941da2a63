"""The `sat` engine: PySAT's MiniSat, used incrementally.

A clause for each difference, a sequential counter for the length, and a blocking clause for each test found.
Where a test has many columns, no such counter can be refuted, and the cores take its place.
"""

from collections.abc import Iterator

import numpy as np
from pysat.card import CardEnc, EncType

from ...hitting.families.circuit import Circuit
from ...hitting.reducing.problem import Part
from ...runtime import bits
from ...runtime.bits import Flags, Words
from ...runtime.budget import Budget
from ...runtime.signals import off_main_thread
from ..base import Bounds
from ..methods.cores import Cores, has_long_tests
from ..methods.local import Local
from ..scheduler import ScheduledEngine
from .cube_engine import CubeEngine
from .cubes import Formula
from .encodings import at_least, weighted_sum
from .sat_solver import SatSolver, finish

COUNTER_REGISTERS = 50_000  # a larger counter takes seconds to build, and a modulo totalizer serves instead
BATCH = 256
BATCH_CONFLICTS = 20_000  # after so many, the tests in hand are passed on, so that a time limit does not lose them


def _hitting_solver(clauses: list[list[int]], variables: int, most: int, budget: Budget) -> tuple[SatSolver, int]:
    """A solver for "hit every clause with at most `most` variables", and the last variable that it uses."""
    solver = SatSolver()
    finish(solver.add([variable + 1 for variable in clause] for clause in clauses), budget)
    if most >= variables:
        return solver, variables
    encoding = EncType.seqcounter if variables * most <= COUNTER_REGISTERS else EncType.kmtotalizer
    counter = off_main_thread(
        lambda: CardEnc.atmost(range(1, variables + 1), most, top_id=variables, encoding=encoding)
    )
    finish(solver.add(counter.clauses), budget)
    return solver, max(variables, counter.nv)


class SatEngine(CubeEngine):
    name = "sat"

    def __init__(self, threads: int) -> None:
        super().__init__(threads)
        self._by_cores = ScheduledEngine([Cores, Local], threads)

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        (self._by_cores.minimise if has_long_tests(bounds) else super().minimise)(bounds, budget)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        return (self._by_cores.cheapest if has_long_tests(bounds) and bounds.tally else super().cheapest)(
            bounds, budget
        )

    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        variables, found, answer = len(formula.columns), list[Flags](), None
        solver, last = _hitting_solver(formula.clauses, variables, formula.bound // int(formula.costs.min()), budget)
        for clause, need in zip(formula.clauses, formula.needs, strict=True):
            if need > 1:
                counter, last = at_least([variable + 1 for variable in clause], need, last)
                finish(solver.add(counter), budget)
        if formula.costs.min() < formula.costs.max():
            finish(solver.add(weighted_sum(formula.costs.tolist(), formula.bound, last + 1)), budget)
        while answer is not False and len(found) < most and solver.conflicts < conflicts:
            if answer := finish(solver.solve([], conflicts - solver.conflicts), budget):
                found.append(solver.model(variables))
                solver.block(found[-1])
        return np.array(found, bool).reshape(-1, variables), answer is False

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        """Shrink each model to a minimal one, and block its supersets."""
        rows = bits.unpack(part.differences, part.columns)
        by_column, found, passed_on = np.ascontiguousarray(rows.T), [], 0
        solver = _hitting_solver(bits.member_lists(part.differences), part.columns, longest, budget)[0]
        while (answer := finish(solver.solve([], BATCH_CONFLICTS), budget)) is not False:
            if answer:
                model = solver.model(part.columns)
                hits = by_column[model].sum(axis=0)
                for column in np.flatnonzero(model):
                    if not (hits[by_column[column]] == 1).any():
                        model[column] = False
                        hits -= by_column[column]
                solver.block(model)
                found.append(model)
            if found and (len(found) == BATCH or solver.conflicts - passed_on >= BATCH_CONFLICTS):
                yield bits.pack(np.array(found))
                found, passed_on = [], solver.conflicts
        if found:
            yield bits.pack(np.array(found))
