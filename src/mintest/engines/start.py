"""Upper bounds by local search, from which every engine starts."""

from ..hitting.finding.finders import Finder, finder_for
from ..runtime import bits
from ..runtime.budget import Budget
from .base import Bounds

QUICK_WORK = 1_000_000  # for each word of columns; nearly every small table has its optimum by then


def finder_of(bounds: Bounds, budget: Budget) -> Finder | None:
    """The local search that suits the part, if any does. It is kept, and goes on from where it was left."""
    if bounds.finder is None:
        bounds.finder = finder_for(bounds.part, bounds.best, budget)
    return bounds.finder


def improve(bounds: Bounds, work: float, budget: Budget) -> None:
    """Lower the upper bound until local search fails to within `work` operations."""
    while work and not bounds.closed and (finder := finder_of(bounds, budget)):
        if (test := finder.find(bounds.upper - 1, work, budget)) is None:
            return
        bounds.offer(test[None])
        bounds.effort["tests from local search"] += 1


def improve_quickly(bounds: Bounds, budget: Budget) -> None:
    improve(bounds, QUICK_WORK * bits.width_of(bounds.part.columns), budget)
