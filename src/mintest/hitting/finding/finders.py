"""The local search that suits a part, and the test that it starts from."""

from __future__ import annotations

import copy
import math
from typing import Protocol, Self

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..reducing.lower_bounds import packing_bound
from ..reducing.problem import Part
from ..rows.leftover import greedy_columns
from ..rows.separation import Separator
from .greedy import greedy_test
from .local_search import LocalSearch
from .sparse_search import SparseSearch
from .swap_search import SwapSearch, fits

SWAP_COLUMNS = 128  # on a narrower table, steps on a few listed differences are many times cheaper


class Finder(Protocol):
    """A local search."""

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        """A test that costs at most `bound`, if about `work` operations find one."""

    def fork(self, number: int) -> Finder:
        """Another search, which goes its own way."""


class _SwapsOnPart:
    """The search on all pairs of the table, in the part's columns."""

    def __init__(self, part: Part, start: Words, table: Separator, budget: Budget) -> None:
        heads = [group[0] for group in part.groups]
        costs = np.full(table.columns, part.costs.min())
        costs[heads] = part.costs
        self._part, self._table, self._forced_cost = part, table, int(costs[list(part.forced)].sum())
        self._search = SwapSearch(table, costs, heads, [*part.forced, *table.table.included], budget)
        self._search.start_from(bits.members(part.lift(start[None], table.columns)[0]))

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


def finder_for(part: Part, start: Words, budget: Budget) -> Finder | None:
    if part.sparse:
        return SparseSearch(part)
    plain = part.distance == 1 and not part.tolerance
    if part.source is not None and (not plain or part.columns > SWAP_COLUMNS) and fits(part.source):
        return _SwapsOnPart(part, start, part.source, budget)
    return LocalSearch(part) if plain else None


def first_test(part: Part, costs: Ints, budget: Budget) -> Words:
    """Greedy's on the whole table, where the part has only some of its differences. A sparse part has its own."""
    if part.sparse and (test := SparseSearch(part).find(int(part.costs.sum()), math.inf, budget)) is not None:
        return test
    if (table := part.source) is not None:
        chosen = set(greedy_columns(table, budget) if part.tolerance else greedy_test(table, costs, budget))
        greedy = bits.pack(np.array([not chosen.isdisjoint(group) for group in part.groups]))
        if table.are_tests(part.lift(greedy[None], table.columns), budget)[0]:
            return greedy
    return bits.full_set(part.columns)


def short_test(part: Part, work: float, budget: Budget) -> Words:
    """For a part without costs: the shortest test met before `work` operations fail to find a shorter one."""
    best, floor = (
        first_test(part, np.ones(part.source.columns if part.source else 0, np.int64), budget),
        packing_bound(part),
    )
    finder = finder_for(part, best, budget)
    if isinstance(finder, LocalSearch) and part.source is None:  # its first test is a greedy one, whatever that takes
        best = first if (first := finder.find(part.columns - 1, math.inf, budget)) is not None else best
    while (
        finder
        and (length := int(bits.sizes(best))) > floor
        and (test := finder.find(length - 1, work, budget)) is not None
    ):
        best = test
    return best
