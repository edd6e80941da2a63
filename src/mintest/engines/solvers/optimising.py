"""CP-SAT on a part's whole question, with its linear relaxation.

Where pairs may stay together, a variable for each distinct difference says that it is left, and one sum weighs those.
"""

from typing import Any, NamedTuple

import numpy as np

from ...hitting.reducing.left import Left
from ...model.errors import DisagreementError
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..base import Bounds
from .cpsat_calls import STATUS, add_sum, clause_model, hitting_model, merge, plain_parameters, solve

WIDE = 1000  # columns


class Attempt(NamedTuple):
    found: Words
    bound: int
    seconds: float  # of deterministic time
    literals: int
    finished: bool


def _minimise(bounds: Bounds, model: Any, columns: Ints, literals: int, seconds: float, budget: Budget) -> Attempt:
    """The best set is always a solution, so a solver that wrongly finds none cannot prove it optimal."""
    parameters = plain_parameters(relaxation=True)
    parameters.max_deterministic_time = seconds
    partial = bool(bounds.allowance or bounds.part.tolerance)
    if partial and len(columns) > WIDE:  # presolving takes longer than the whole relaxation, which nearly settles it
        parameters.add_lp_constraints_lazily, parameters.root_lp_iterations = False, 1 << 20
    elif partial or bounds.part.sparse:
        parameters.cp_model_presolve, parameters.cp_model_probing_level = True, 2
    if bounds.prover == "cores":  # they have passed the relaxation, and its own are often quicker
        parameters.optimize_with_core, parameters.linearization_level = True, 0
    found, response = solve(model, parameters, len(columns), np.inf, budget)
    flags = np.zeros((len(found), bounds.part.columns), bool)
    flags[:, columns] = found
    if response.status == STATUS.INFEASIBLE:
        raise DisagreementError("CP-SAT has refuted a set that is known to exist")
    solved = response.status in (STATUS.OPTIMAL, STATUS.FEASIBLE)
    bound = int(min(bounds.upper, response.best_objective_bound, response.inner_objective_lower_bound)) if solved else 0
    return Attempt(bits.pack(flags), bound, response.deterministic_time, literals, response.status == STATUS.OPTIMAL)


def _usable(bounds: Bounds) -> Ints:
    """The columns that the root has not barred."""
    best = bits.unpack(bounds.best, bounds.part.columns)
    return np.flatnonzero(
        bounds.root.allowed(bounds.upper - 1) | best if bounds.root and not bounds.part.tolerance else best | True
    )


def optimise(bounds: Bounds, differences: Words, seconds: float, budget: Budget) -> Attempt:
    part, columns = bounds.part, _usable(bounds)
    clauses = bits.member_lists(bits.select(differences, part.columns, columns))
    model = hitting_model(len(columns), clauses, part.needs(differences).tolist())
    merge(model, f"objective{{vars:{list(range(len(columns)))} coeffs:{part.costs[columns].tolist()}}}")
    return _minimise(bounds, model, columns, sum(map(len, clauses)), seconds, budget)


def optimise_with(bounds: Bounds, left: Left, seconds: float, budget: Budget) -> Attempt:
    """As if all pairs but those `left` were separated."""
    best = bits.unpack(bounds.best, bounds.part.columns)
    columns = np.intersect1d(_usable(bounds), np.flatnonzero(best | (left.differences.transposed.sizes > 0)))
    costs, clauses = bounds.part.costs[columns].tolist(), left.differences.select(columns).tolist()
    chosen, unhit = list(range(len(columns))), list(range(len(columns), len(columns) + len(clauses)))
    model = clause_model(len(chosen) + len(unhit), ([*each, at] for each, at in zip(clauses, unhit, strict=True)))
    sums = [(chosen, costs), (unhit, left.weights.tolist())]
    limited, (variables, weights) = sums if bounds.allowance else sums[::-1]
    add_sum(model, *limited, [0, bounds.allowance or bounds.part.tolerance])
    merge(model, f"objective{{vars:{variables} coeffs:{weights}}}")
    return _minimise(bounds, model, columns, sum(map(len, clauses)), seconds, budget)
