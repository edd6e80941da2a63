"""Counting again what was never listed. Both ways find new cores, by the engine's code, but count apart from it."""

from ...engines.cores.attempt import Attempt, raise_bound
from ...engines.solvers.sat_solver import finish
from ...hitting.reducing.problem import Needs, Part
from ...model.errors import DisagreementError
from ...runtime.budget import Budget

SEED = 1000  # not among the engine's


def cheapest_only(part: Part, optimum: int, budget: Budget) -> Attempt:
    """A formula whose models are the part's cheapest tests."""
    attempt = finish(raise_bound(Needs.of(part), lambda attempt: attempt.lower >= optimum, SEED), budget)
    finish(attempt.keep_to_bound(), budget)
    if attempt.lower != optimum or not finish(attempt.solver.solve([]), budget):
        raise DisagreementError(f"a part's optimum is {optimum}, but other cores do not show that")
    return attempt
