"""Upper bounds by local search, from which every engine starts."""

import copy
from typing import Self

import numpy as np

from ..hitting.local_search import LocalSearch
from ..hitting.separation import Separator
from ..hitting.swap_search import SwapSearch, fits
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget
from .base import Bounds, Finder

QUICK_WORK = 1_000_000  # for each word of columns; nearly every small table has its optimum by then
SWAP_COLUMNS = 128  # on a narrower table, steps on a few listed differences are many times cheaper


class _SwapsOnPart:
    """The search on all pairs of the table, in the part's columns."""

    def __init__(self, bounds: Bounds, table: Separator, budget: Budget) -> None:
        part, heads = bounds.part, [group[0] for group in bounds.part.groups]
        costs = np.full(table.columns, part.costs.min())
        costs[heads] = part.costs
        self._part, self._table, self._forced_cost = part, table, int(costs[list(part.forced)].sum())
        self._search = SwapSearch(table, costs, heads, [*part.forced, *table.table.included], budget)
        self._search.start_from(bits.members(part.lift(bounds.best[None], table.columns)[0]))

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        found = self._search.find(bound + self._forced_cost, work, budget, self._table.tolerance)
        if found is None:
            return None
        test = bits.set_of(found, self._table.columns)[None]
        return self._part.project(test, self._table.columns)[0] if self._table.are_tests(test, budget)[0] else None

    def fork(self, number: int) -> Self:
        other = copy.copy(self)
        other._search = self._search.fork(number)
        return other


def finder_of(bounds: Bounds, budget: Budget) -> Finder | None:
    """The local search that suits the part, if any does. It is kept, and goes on from where it was left."""
    part = bounds.part
    if bounds.finder is None:
        if (
            part.source is not None
            and (part.distance > 1 or part.tolerance or part.columns > SWAP_COLUMNS)
            and fits(part.source)
        ):
            bounds.finder = _SwapsOnPart(bounds, part.source, budget)
        elif part.distance == 1 and not part.tolerance:
            bounds.finder = LocalSearch(part)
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
