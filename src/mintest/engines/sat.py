"""The `sat` engine: PySAT's Glucose, used incrementally.

A clause for each difference, a sequential counter for the length, and a blocking clause for each test found.
"""

from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np
from pysat.card import CardEnc, EncType
from pysat.solvers import Glucose4

from ..hitting.problem import Part
from ..runtime import bits
from ..runtime.bits import Flags, Words
from ..runtime.budget import Budget
from .cubes import CubeEngine, Formula, clause_lists
from .encodings import weighted_sum

PROPAGATIONS = 1_000_000  # between two looks at the clock
COUNTER_REGISTERS = 50_000  # a larger counter takes seconds to build, and a modulo totalizer serves instead
BATCH = 256


def _add(solver: Glucose4, clauses: Iterable[list[int]], budget: Budget) -> None:
    for number, clause in zip(count(), clauses):
        if not number & 1023:
            budget.check()
        solver.add_clause(clause)


def _add_hitting(solver: Glucose4, clauses: list[list[int]], variables: int, most: int, budget: Budget) -> int:
    """Add "hit every clause with at most `most` variables", and return the last variable used."""
    _add(solver, ([variable + 1 for variable in clause] for clause in clauses), budget)
    if most >= variables:
        return variables
    encoding = EncType.seqcounter if variables * most <= COUNTER_REGISTERS else EncType.kmtotalizer
    counter = CardEnc.atmost(list(range(1, variables + 1)), most, top_id=variables, encoding=encoding)
    _add(solver, counter.clauses, budget)
    return max(variables, counter.nv)


def step(solver: Glucose4, budget: Budget) -> bool | None:
    budget.check()
    solver.prop_budget(PROPAGATIONS)
    return solver.solve_limited(expect_interrupt=True)  # this form releases the GIL and leaves Ctrl-C to us


def model_of(solver: Glucose4, variables: int) -> Flags:
    model = np.zeros(variables, bool)
    values = solver.get_model()[:variables]
    model[: len(values)] = np.array(values) > 0
    return model


def _block(solver: Glucose4, model: Flags) -> None:
    solver.add_clause((-1 - np.flatnonzero(model)).tolist())


class SatEngine(CubeEngine):
    name = "sat"

    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        variables, found, answer = len(formula.columns), list[Flags](), None
        with Glucose4() as solver:
            last = _add_hitting(solver, formula.clauses, variables, formula.bound // int(formula.costs.min()), budget)
            if formula.costs.min() < formula.costs.max():
                _add(solver, weighted_sum(formula.costs.tolist(), formula.bound, last + 1), budget)
            while (
                answer is not False
                and len(found) < most
                and (left := conflicts - solver.accum_stats()["conflicts"]) > 0
            ):
                solver.conf_budget(left)
                if answer := step(solver, budget):
                    found.append(model_of(solver, variables))
                    _block(solver, found[-1])
        return np.array(found, bool).reshape(-1, variables), answer is False

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        """Shrink each model to a minimal one, and block its supersets."""
        rows = bits.unpack(part.differences, part.columns)
        by_column, found = np.ascontiguousarray(rows.T), []
        with Glucose4() as solver:
            _add_hitting(solver, clause_lists(rows), part.columns, longest, budget)
            while (answer := step(solver, budget)) is not False:
                if answer:
                    model = model_of(solver, part.columns)
                    hits = by_column[model].sum(axis=0)
                    for column in np.flatnonzero(model):
                        if not (hits[by_column[column]] == 1).any():
                            model[column] = False
                            hits -= by_column[column]
                    _block(solver, model)
                    found.append(model)
                if found and (answer is None or len(found) == BATCH):
                    yield bits.pack(np.array(found))
                    found = []
        if found:
            yield bits.pack(np.array(found))
