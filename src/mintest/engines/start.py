"""Upper bounds by local search, from which every engine starts."""

from ..hitting.local_search import LocalSearch
from ..runtime import bits
from ..runtime.budget import Budget
from .base import Bounds

QUICK_WORK = 1_000_000


def improve(bounds: Bounds, search: LocalSearch, work: float, budget: Budget) -> None:
    """Lower the upper bound until local search fails to within `work` operations."""
    while not bounds.closed and (test := search.find(bounds.upper - 1, work, budget)) is not None:
        bounds.offer(test[None])


def improve_quickly(bounds: Bounds, budget: Budget) -> None:
    improve(bounds, LocalSearch(bounds.part), QUICK_WORK * bits.width_of(bounds.part.columns), budget)
