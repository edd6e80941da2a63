"""CP-SAT on a part's whole question, with its linear relaxation.

Where pairs may stay together, a variable for each distinct difference says that it is left, and one sum weighs those.
"""

from typing import NamedTuple

import numpy as np

from ...hitting.rows.leftover import Pairs
from ...model.errors import DisagreementError
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..base import Bounds
from .cpsat_calls import STATUS, add_sum, clause_model, hitting_model, merge, plain_parameters, solve


class Attempt(NamedTuple):
    found: Words
    bound: int
    seconds: float  # of deterministic time
    literals: int


def optimise(bounds: Bounds, differences: Words, pairs: Pairs | None, seconds: float, budget: Budget) -> Attempt:
    """The best set is always a solution, so a solver that wrongly finds none cannot prove it optimal."""
    part, best = bounds.part, bits.unpack(bounds.best, bounds.part.columns)
    usable = bounds.root.allowed(bounds.upper - 1) | best if bounds.root and not part.tolerance else best | True
    columns, costs = np.flatnonzero(usable), part.costs[usable].tolist()
    variables = list(range(len(columns)))
    clauses = bits.member_lists(bits.select(pairs.differences if pairs else differences, part.columns, columns))
    if pairs is None:
        model = hitting_model(len(columns), clauses, part.needs(differences).tolist())
    else:
        left = list(range(len(columns), len(columns) + len(clauses)))
        model = clause_model(len(columns) + len(left), ([*each, at] for each, at in zip(clauses, left, strict=True)))
        if bounds.length:
            add_sum(model, variables, costs, [0, bounds.length])
            variables, costs = left, pairs.weights.tolist()
        else:
            add_sum(model, left, pairs.weights.tolist(), [0, part.tolerance])
    merge(model, f"objective{{vars:{variables} coeffs:{costs}}}")
    parameters = plain_parameters(relaxation=True)
    parameters.max_deterministic_time = seconds
    if part.sparse or pairs:
        parameters.cp_model_presolve, parameters.cp_model_probing_level = True, 2
    if bounds.prover == "cores":  # they have passed the relaxation, and its own are often quicker
        parameters.optimize_with_core, parameters.linearization_level = True, 0
    found, response = solve(model, parameters, len(columns), np.inf, budget)
    flags = np.zeros((len(found), part.columns), bool)
    flags[:, columns] = found
    if response.status == STATUS.INFEASIBLE:
        raise DisagreementError("CP-SAT has refuted a set that is known to exist")
    solved = response.status in (STATUS.OPTIMAL, STATUS.FEASIBLE)
    bound = int(min(bounds.upper, response.best_objective_bound, response.inner_objective_lower_bound)) if solved else 0
    return Attempt(bits.pack(flags), bound, response.deterministic_time, sum(map(len, clauses)))
