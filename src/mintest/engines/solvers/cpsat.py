"""The `cpsat` engine: OR-Tools CP-SAT, with one worker for each cube.

Where a linear relaxation is strong (costs, wide sparse tables), CP-SAT minimises directly over a growing set of
clauses. Elsewhere the length is bounded by a counter made of clauses, from which it learns more than from a sum.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...hitting.reducing.problem import Part
from ...runtime import bits
from ...runtime.bits import Flags, Words
from ...runtime.budget import Budget
from ..base import Bounds
from .cpsat_calls import add_sum, clause_model, enumerate_models, hitting_model, merge, plain_parameters
from .cube_engine import LOCAL_WORK, MODELS, CubeEngine, working_set
from .cubes import Attempt, Cube, Formula, root_cube, split, unreported
from .encodings import exact_counter
from .optimising import optimise

COUNTER_REGISTERS = 4_000
START_LITERALS, SPARSE_LITERALS = 20_000, 200_000


def _relaxation_suits(part: Part) -> bool:
    """Whether a linear relaxation may give a useful bound. Without costs, it cannot exceed columns / smallest size."""
    sparse = part.columns > 64 and part.columns >= 16 * int(bits.sizes(part.differences[0]))
    return part.weighted or part.distance > 1 or sparse or part.sparse


class CpSatEngine(CubeEngine):
    name = "cpsat"

    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        variables = len(formula.columns)
        as_sum = bool(
            (formula.costs != 1).any() or max(formula.needs) > 1 or variables * formula.bound > COUNTER_REGISTERS
        )
        parameters = plain_parameters(relaxation=as_sum)
        if as_sum:
            model = hitting_model(variables, formula.clauses, formula.needs)
            add_sum(model, list(range(variables)), formula.costs.tolist(), [0, formula.bound])
        else:
            counter, last = exact_counter(variables, min(formula.bound, variables))
            from_zero = [[literal - (literal > 0) for literal in clause] for clause in counter]
            model = clause_model(last, formula.clauses + from_zero)
            order = "".join(f"exprs{{vars:{variable} coeffs:1}}" for variable in range(variables))
            merge(model, f"search_strategy{{{order} domain_reduction_strategy:SELECT_MAX_VALUE}}")
            merge(parameters, "search_branching:FIXED_SEARCH")
        return enumerate_models(model, parameters, variables, most, conflicts, budget)

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        part = bounds.part
        if not _relaxation_suits(part):
            return super().minimise(bounds, budget)
        bounds.improve(LOCAL_WORK, budget)
        working = working_set(part, SPARSE_LITERALS if part.sparse else START_LITERALS)
        while not bounds.closed:
            budget.check()
            attempt = optimise(bounds, working.differences, math.inf, budget)
            bounds.prove(attempt.bound)
            bounds.offer(attempt.found[working.screen(attempt.found, budget)])
        return None

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        cubes = [root_cube(part)]
        for cube, models, finished in self._attempts(
            cubes, lambda cube, own: partial(_dead_ends_in, part, cube, longest, own), budget
        ):
            tests = unreported(cube, models)
            if not finished:
                cubes += split(part.differences, part, replace(cube, known=np.concatenate([cube.known, tests])))
            yield tests


def _dead_ends_in(part: Part, cube: Cube, longest: int, budget: Budget) -> Attempt:
    """Theorem 4 as constraints: each chosen column lies in a difference that is hit exactly once."""
    budget.check()
    relevant = part.differences[bits.sizes(part.differences & cube.chosen) < 2]
    reachable = relevant & (cube.chosen | cube.allowed)
    clauses, columns = bits.member_lists(reachable), part.columns
    if [] in clauses:
        return cube, cube.known[:0], True
    by_column = bits.member_lists(bits.pack(bits.unpack(reachable, columns).T))
    owned = [[-column - 1, *(columns + row for row in among)] for column, among in enumerate(by_column)]
    model = clause_model(columns + len(clauses), clauses + owned + [[column] for column in bits.members(cube.chosen)])
    for once, clause in enumerate(clauses, columns):
        budget.check()
        add_sum(model, clause, [1] * len(clause), [1, 1], str(once))
        add_sum(model, clause, [1] * len(clause), [2, columns + 2], str(-once - 1))
    add_sum(model, list(range(columns)), [1] * columns, [0, longest])
    found, finished = enumerate_models(
        model, plain_parameters(relaxation=False), columns, MODELS, cube.conflicts, budget
    )
    return cube, bits.pack(found), finished
