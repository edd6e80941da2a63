"""The `cpsat` engine: OR-Tools CP-SAT, with one worker for each cube.

Where a linear relaxation is strong (costs, wide sparse tables), CP-SAT minimises directly over a growing set of
clauses. Elsewhere the length is bounded by a counter made of clauses, from which it learns more than from a sum.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from ortools.sat.python import cp_model_helper as cp  # `cp_model` itself imports pandas, which takes half a second

from ...hitting.reducing.problem import Part
from ...model.errors import DisagreementError
from ...runtime import bits
from ...runtime.bits import Flags, Words
from ...runtime.budget import Budget
from ..base import Bounds
from ..start import improve
from .cube_engine import LOCAL_WORK, MODELS, CubeEngine, working_set
from .cubes import Attempt, Cube, Formula, root_cube, split, unreported
from .encodings import exact_counter

COUNTER_REGISTERS = 4_000
START_LITERALS, SPARSE_LITERALS = 20_000, 200_000
_STATUS = cp.CpSolverStatus


def _merge(message: cp.CpModelProto | cp.SatParameters, text: str) -> None:
    if not message.merge_text_format(text):
        raise DisagreementError(f"CP-SAT rejected a part of its model: {text:.80}")


def clause_model(variables: int, clauses: Iterable[list[int]]) -> cp.CpModelProto:
    """Boolean variables and clauses, as text, which OR-Tools takes faster than objects. Not-v is written -v-1."""
    model = cp.CpModelProto()
    text = "".join(f"constraints{{bool_or{{literals:{clause}}}}}" for clause in clauses)
    _merge(model, "variables{domain:[0,1]}" * variables + text)
    return model


def add_sum(
    model: cp.CpModelProto, variables: list[int], weights: list[int], domain: list[int], only_if: str = ""
) -> None:
    _merge(
        model,
        f"constraints{{enforcement_literal:[{only_if}] linear{{vars:{variables} coeffs:{weights} domain:{domain}}}}}",
    )


def plain_parameters(relaxation: bool) -> cp.SatParameters:
    parameters = cp.SatParameters()
    parameters.num_workers = 1
    parameters.catch_sigint_signal = False
    parameters.linearization_level = 2 if relaxation else 0
    parameters.cp_model_presolve = False  # the clauses are reduced already
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.use_sat_inprocessing = False
    return parameters


class _Collector(cp.SolutionCallback):
    def __init__(self, variables: int, most: float) -> None:
        super().__init__()
        self._variables, self._most = variables, most
        self.found: list[list[int]] = []

    def OnSolutionCallback(self) -> None:
        self.found.append(list(self.Response().solution)[: self._variables])
        if len(self.found) >= self._most:
            self.StopSearch()


def _solve(
    model: cp.CpModelProto, parameters: cp.SatParameters, variables: int, most: float, budget: Budget
) -> tuple[Flags, cp.CpSolverResponse]:
    """The first variables of each solution met, and the final response. It returns early when the budget ends."""
    solver, collector = cp.SolveWrapper(), _Collector(variables, most)
    solver.set_parameters(parameters)
    solver.add_solution_callback(collector)
    response = budget.run(partial(solver.solve, model), solver.stop_search)
    if response.status == _STATUS.MODEL_INVALID:
        raise DisagreementError(f"CP-SAT rejected the model: {response.solution_info}")
    return np.array(collector.found, bool).reshape(-1, variables), response


def enumerate_models(
    model: cp.CpModelProto, parameters: cp.SatParameters, variables: int, most: int, conflicts: int, budget: Budget
) -> tuple[Flags, bool]:
    parameters.enumerate_all_solutions = True
    parameters.max_number_of_conflicts = conflicts
    found, response = _solve(model, parameters, variables, most, budget)
    budget.check()
    return found, len(found) < most and response.status in (_STATUS.OPTIMAL, _STATUS.INFEASIBLE)


def _relaxation_suits(part: Part) -> bool:
    """Whether a linear relaxation may give a useful bound. Without costs, it cannot exceed columns / smallest size."""
    sparse = part.columns > 64 and part.columns >= 16 * int(bits.sizes(part.differences[0]))
    return part.weighted or part.distance > 1 or sparse or part.sparse


def _hitting_model(variables: int, clauses: list[list[int]], needs: list[int]) -> cp.CpModelProto:
    model = clause_model(variables, (clause for clause, need in zip(clauses, needs, strict=True) if need == 1))
    for clause, need in zip(clauses, needs, strict=True):
        if need > 1:
            add_sum(model, clause, [1] * len(clause), [need, len(clause)])
    return model


class CpSatEngine(CubeEngine):
    name = "cpsat"

    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        variables = len(formula.columns)
        as_sum = bool(
            (formula.costs != 1).any() or max(formula.needs) > 1 or variables * formula.bound > COUNTER_REGISTERS
        )
        parameters = plain_parameters(relaxation=as_sum)
        if as_sum:
            model = _hitting_model(variables, formula.clauses, formula.needs)
            add_sum(model, list(range(variables)), formula.costs.tolist(), [0, formula.bound])
        else:
            counter, last = exact_counter(variables, min(formula.bound, variables))
            from_zero = [[literal - (literal > 0) for literal in clause] for clause in counter]
            model = clause_model(last, formula.clauses + from_zero)
            order = "".join(f"exprs{{vars:{variable} coeffs:1}}" for variable in range(variables))
            _merge(model, f"search_strategy{{{order} domain_reduction_strategy:SELECT_MAX_VALUE}}")
            _merge(parameters, "search_branching:FIXED_SEARCH")
        return enumerate_models(model, parameters, variables, most, conflicts, budget)

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        part = bounds.part
        if not _relaxation_suits(part):
            return super().minimise(bounds, budget)
        improve(bounds, LOCAL_WORK, budget)
        working = working_set(part, SPARSE_LITERALS if part.sparse else START_LITERALS)
        variables, costs, parameters = list(range(part.columns)), part.costs.tolist(), plain_parameters(relaxation=True)
        if part.sparse:  # here presolve pays, and a range for the objective spoils the cuts
            parameters.cp_model_presolve, parameters.cp_model_probing_level = True, 2
        while not bounds.closed:
            clauses = bits.member_lists(working.differences)
            model = _hitting_model(part.columns, clauses, part.needs(working.differences).tolist())
            domain = "" if part.sparse else f"domain:[{bounds.lower},{bounds.upper - 1}]"
            _merge(model, f"objective{{vars:{variables} coeffs:{costs} {domain}}}")
            found, response = _solve(model, parameters, part.columns, math.inf, budget)
            if response.status == _STATUS.INFEASIBLE:
                bounds.prove(bounds.upper)
            else:
                bounds.prove(
                    int(min(bounds.upper, max(0, response.best_objective_bound), response.inner_objective_lower_bound))
                )
                candidates = bits.pack(found)
                bounds.offer(candidates[working.screen(candidates, budget)])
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
