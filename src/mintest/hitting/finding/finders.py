"""The local search that suits a part, and the test that it starts from."""

from __future__ import annotations

import copy
import math
from typing import Protocol, Self

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..reducing.lagrangian import Weights
from ..reducing.lower_bounds import packing_bound
from ..reducing.problem import Part, restrict
from ..rows.separation import Separator
from .greedy import greedy_test
from .local_search import LocalSearch
from .partial_greedy import greedy_columns, without_needless
from .sparse_search import SparseSearch
from .swap_search import SwapSearch, fits

CORE_COLUMNS, CORE_SPARE = 10, 3  # for each column of a test, and beyond the need of each difference
CORE_LITERALS = 1_000_000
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


def _goes_by_members(part: Part) -> bool:
    source = part.source
    return part.sparse or (not part.table and source is not None and source.listed is not None and not fits(source))


def finder_for(part: Part, start: Words, budget: Budget) -> Finder | None:
    if _goes_by_members(part):
        return SparseSearch(part)
    plain = part.distance == 1 and not part.tolerance
    if part.source is not None and (not plain or part.columns > SWAP_COLUMNS) and fits(part.source):
        return _SwapsOnPart(part, start, part.source, budget)
    return LocalSearch(part) if plain else None


class _OnColumns:
    """A search among some of a part's columns."""

    def __init__(self, finder: Finder, columns: Ints, width: int) -> None:
        self._finder, self._columns, self._width = finder, columns, width

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        found = self._finder.find(bound, work, budget)
        return None if found is None else bits.set_of(self._columns[bits.members(found)], self._width)

    def fork(self, number: int) -> Finder:
        return _OnColumns(self._finder.fork(number), self._columns, self._width)


def finder_on_core(part: Part, root: Weights, best: Words) -> Finder | None:
    """A search among the columns that the root's bound favours, if those are a small share of all."""
    wanted = CORE_COLUMNS * int(bits.sizes(best))
    if part.table or part.literals > CORE_LITERALS or 2 * wanted > part.columns:
        return None
    order = np.argsort(root.surcharges, kind="stable")
    rows, ranks = bits.incidences(bits.select(part.differences, part.columns, order))
    among_first = np.arange(len(rows)) - np.searchsorted(rows, rows) < part.distance + CORE_SPARE
    allowed = root.allowed(int(part.cost_of(best[None])[0]))
    favoured = order[np.union1d(np.arange(wanted), ranks[among_first])]
    columns = np.union1d(favoured[allowed[favoured]], bits.members(best))
    return _OnColumns(SparseSearch(restrict(part, columns.tolist())), columns, part.columns)


def first_test(part: Part, costs: Ints, budget: Budget) -> Words:
    """Greedy's on the whole table, where the part has only some of its differences. A sparse part has its own."""
    search = SparseSearch(part) if _goes_by_members(part) else None
    if search and (test := search.find(int(part.costs.sum()), math.inf, budget)) is not None:
        return test
    if (table := part.source) is not None:
        if part.tolerance:
            rough = greedy_columns(table, costs, budget, start=list(part.forced))
            chosen = set(without_needless(table, rough, costs, part.tolerance, budget))
        else:
            chosen = set(greedy_test(table, costs, budget))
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
