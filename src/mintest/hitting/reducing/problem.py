"""The problem that all engines get: forced columns, and independent parts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ..rows.separation import Separator
from .sparse import is_sparse
from .twins import Group


@dataclass(frozen=True, eq=False)
class Part:
    """A hitting-set problem for an engine. Its columns are groups of twins, of which a test takes any one.

    If `table` is set, `differences` are only some of the table's, and every candidate must be put to it.
    """

    groups: list[Group]
    costs: Ints
    differences: Words  # smallest first
    table: Separator | None = None
    forced: tuple[int, ...] = ()  # the table's columns that every candidate is completed with
    distance: int = 1
    source: Separator | None = None  # the table, for a local search that looks at all its pairs
    vast: Lists | None = None  # all the differences, smallest first, where they are sparse but too many for words

    @property
    def columns(self) -> int:
        return len(self.groups)

    @cached_property
    def heads(self) -> Ints:
        """The first column of each group."""
        return np.array([group[0] for group in self.groups], np.int64)

    @cached_property
    def weighted(self) -> bool:
        return bool((self.costs != 1).any())

    @cached_property
    def sparse(self) -> bool:
        """Whether all differences are listed, and have few of the columns."""
        return self.vast is not None or (self.table is None and is_sparse(self.differences, self.columns))

    def lists(self, literals: float = np.inf) -> Lists:
        """The first differences, with about so many members in all."""
        sizes = bits.sizes(self.differences) if self.vast is None else self.vast.sizes
        count = min(len(sizes), 1 + int(np.searchsorted(np.cumsum(sizes), literals)))
        if self.vast is None:
            return bits.as_lists(self.differences[:count], self.columns)
        return self.vast.take(np.arange(count))

    @cached_property
    def literals(self) -> int:
        return int(np.bitwise_count(self.differences).sum()) if self.vast is None else len(self.vast.members)

    @property
    def lopsided(self) -> bool:
        """Whether the pairs are few, since they hold nearly all rows against one, as in a cover."""
        return self.source is not None and self.source.is_lopsided

    @property
    def tolerance(self) -> int:
        return self.source.tolerance if self.source else 0

    def needs(self, differences: Words) -> Ints:
        """How many columns a test takes from each difference."""
        return np.minimum(self.distance, bits.sizes(differences))

    def unmet(self, differences: Words, columns: Words) -> Words:
        """The differences that need more than these columns."""
        if self.distance == 1:
            return bits.disjoint_from(differences, columns)
        return differences[bits.sizes(differences & columns) < self.needs(differences)]

    def cost_of(self, sets: Words) -> Ints:
        return bits.unpack(sets, self.columns) @ self.costs if self.weighted else bits.sizes(sets)

    def project(self, sets: Words, table_columns: int) -> Words:
        """Sets of the table's columns as sets of this part's."""
        return bits.select(sets, table_columns, self.heads)

    def lift(self, sets: Words, table_columns: int) -> Words:
        """Sets of this part's columns as sets of the table's, the forced ones included."""
        flags = np.zeros((len(sets), table_columns), bool)
        flags[:, self.heads] = bits.unpack(sets, self.columns)
        flags[:, list(self.forced)] = True
        return bits.pack(flags)


class Needs(NamedTuple):
    """A problem: take so many columns from each difference, at the least cost."""

    differences: Words
    needs: Ints
    costs: Ints

    @classmethod
    def of(cls, part: Part) -> Needs:
        return cls(part.differences, part.needs(part.differences), part.costs)


@dataclass(frozen=True, eq=False)
class Problem:
    """A test takes one column from each `forced` group, and a hitting set of each part."""

    mandatory: list[int]  # the included columns too
    forced: list[Group]
    parts: list[Part]
    pairs: Ints  # of rows, behind the differences that were gathered
    with_dearer: dict[Group, Group]  # each group with those of its twins that cost more


def restrict(whole: Part, columns: list[int]) -> Part:
    """The part on these columns alone, with the differences that hold one of them."""
    differences = whole.differences
    if len(columns) < whole.columns:
        differences = bits.select(differences, whole.columns, columns)
        differences = differences[differences.any(axis=1)]
    groups, vast = [whole.groups[column] for column in columns], whole.vast and whole.vast.select(columns)
    return replace(whole, groups=groups, costs=whole.costs[columns], differences=bits.by_size(differences), vast=vast)
