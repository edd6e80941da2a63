"""Models for OR-Tools CP-SAT, and calls of it on one worker."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from ortools.sat.python import cp_model_helper as cp  # `cp_model` itself imports pandas, which takes half a second

from ...model.errors import DisagreementError
from ...runtime.bits import Flags
from ...runtime.budget import Budget

STATUS = cp.CpSolverStatus


def merge(message: cp.CpModelProto | cp.SatParameters, text: str) -> None:
    if not message.merge_text_format(text):
        raise DisagreementError(f"CP-SAT rejected a part of its model: {text:.80}")


def clause_model(variables: int, clauses: Iterable[list[int]]) -> cp.CpModelProto:
    """Boolean variables and clauses, as text, which OR-Tools takes faster than objects. Not-v is written -v-1."""
    model = cp.CpModelProto()
    text = "".join(f"constraints{{bool_or{{literals:{clause}}}}}" for clause in clauses)
    merge(model, "variables{domain:[0,1]}" * variables + text)
    return model


def add_sum(
    model: cp.CpModelProto, variables: list[int], weights: list[int], domain: list[int], only_if: str = ""
) -> None:
    merge(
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


def solve(
    model: cp.CpModelProto, parameters: cp.SatParameters, variables: int, most: float, budget: Budget
) -> tuple[Flags, cp.CpSolverResponse]:
    """The first variables of each solution met, and the final response. It returns early when the budget ends."""
    solver, collector = cp.SolveWrapper(), _Collector(variables, most)
    solver.set_parameters(parameters)
    solver.add_solution_callback(collector)
    response = budget.run(partial(solver.solve, model), solver.stop_search)
    if response.status == STATUS.MODEL_INVALID:
        raise DisagreementError(f"CP-SAT rejected the model: {response.solution_info}")
    return np.array(collector.found, bool).reshape(-1, variables), response


def enumerate_models(
    model: cp.CpModelProto, parameters: cp.SatParameters, variables: int, most: int, conflicts: int, budget: Budget
) -> tuple[Flags, bool]:
    parameters.enumerate_all_solutions = True
    parameters.max_number_of_conflicts = conflicts
    found, response = solve(model, parameters, variables, most, budget)
    budget.check()
    return found, len(found) < most and response.status in (STATUS.OPTIMAL, STATUS.INFEASIBLE)


def hitting_model(variables: int, clauses: list[list[int]], needs: list[int]) -> cp.CpModelProto:
    model = clause_model(variables, (clause for clause, need in zip(clauses, needs, strict=True) if need == 1))
    for clause, need in zip(clauses, needs, strict=True):
        if need > 1:
            add_sum(model, clause, [1] * len(clause), [need, len(clause)])
    return model
