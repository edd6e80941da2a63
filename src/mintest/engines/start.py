"""Where every engine starts: a good test and a cheap lower bound."""

from .. import bits
from ..budget import Budget
from ..hitting.local_search import LocalSearch
from .base import Bounds

QUICK_WORK = 1_000_000


def improve(bounds: Bounds, search: LocalSearch, work: float, budget: Budget) -> None:
    """Lower the upper bound until local search fails to within `work` operations."""
    while not bounds.closed and (test := search.find(bounds.upper - 1, work, budget)) is not None:
        bounds.offer(test[None])


def tighten(bounds: Bounds, budget: Budget) -> None:
    """Bring the bounds together as far as a moment's work does."""
    part, left, packed = bounds.part, bounds.part.differences, 0
    while len(left):  # disjoint differences each need a column of their own
        packed += int(part.costs[bits.members(left[0])].min())
        left = bits.disjoint_from(left, left[0])
    bounds.prove(packed)
    improve(bounds, LocalSearch(part), QUICK_WORK * bits.width_of(part.columns), budget)
