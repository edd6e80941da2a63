"""The reductions that all engines share: mandatory columns, absorbed differences, twins and independent parts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..rows.separation import Separator
from .differences import absorb, gather
from .sparse import component_labels, is_sparse
from .twins import Group, same_differences, same_partition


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
        return self.table is None and is_sparse(self.differences, self.columns)

    @cached_property
    def literals(self) -> int:
        return int(np.bitwise_count(self.differences).sum())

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


def reduce(separator: Separator, costs: Ints, budget: Budget, *, split: bool = True) -> Problem:
    """The table's problem, with the same dead-end tests. Of twins that differ in cost, only the cheapest stay."""
    columns = separator.columns
    differences, pairs, complete = gather(separator, budget)
    pairs = pairs[pairs[:, 0] >= 0]
    if separator.tolerance:
        return _with_tolerance(separator, differences, pairs, budget)
    if separator.distance > 1:
        return _with_distance(separator, costs, differences, pairs, complete, budget)
    if complete:
        twins = same_differences(differences, columns)
    else:
        mandatory = {*separator.table.included, *_mandatory_among(separator, list(range(columns)), budget)}
        free = [column for column in range(columns) if column not in mandatory]
        twins = [(column,) for column in sorted(mandatory)] + same_partition(separator, free)
    cheapest = {_cheapest_of(group, costs) if len(group) > 1 else group: group for group in twins}
    groups = sorted(cheapest)
    whole = Part(groups, costs[[group[0] for group in groups]], differences)
    differences = whole.project(differences, columns)
    if complete:
        alone = np.bitwise_or.reduce(differences[bits.sizes(differences) == 1])
        mandatory = {groups[group][0] for group in bits.members(alone) if len(cheapest[groups[group]]) == 1}
    else:
        alone = bits.pack(np.array([group[0] in mandatory for group in groups], bool))
    forced = [groups[group] for group in bits.members(alone)]
    whole = replace(whole, differences=bits.disjoint_from(differences, alone))
    if complete:
        pieces = _components(whole) if split else [whole.differences]
        parts = [
            restrict(replace(whole, differences=piece), bits.members(np.bitwise_or.reduce(piece)))
            for piece in pieces
            if len(piece)
        ]
    elif len(pair := separator.missed(bits.set_of(mandatory, columns), 1, budget)):
        pairs = np.concatenate([pairs, pair])
        one_more = whole.project(separator.differences(pair), columns)  # so that the list is never empty
        whole = replace(whole, differences=np.concatenate([whole.differences, one_more]))
        part = restrict(whole, np.flatnonzero(~bits.unpack(alone, len(groups))).tolist())
        parts = [
            replace(
                part, differences=absorb(part.differences), table=separator, source=separator, forced=tuple(mandatory)
            )
        ]
    else:
        parts = []
    return Problem(sorted(mandatory), forced, sorted(parts, key=lambda part: part.columns), pairs, cheapest)


def _with_distance(
    separator: Separator, costs: Ints, differences: Words, pairs: Ints, complete: bool, budget: Budget
) -> Problem:
    """One part with every column that matters.

    A test may need two twins, and a column counts in all its differences.
    """
    columns, distance = separator.columns, separator.distance
    if not complete:
        short = separator.short_pairs(distance + 1, budget)
        pairs = np.concatenate([pairs, short, separator.missed(bits.set_of([], columns), 1, budget)])
        pairs = pairs[separator.differences(pairs).any(axis=1)]
        included = [bits.set_of([column], columns)[None] for column in separator.table.included]
        differences = absorb(np.concatenate([*included, separator.differences(pairs)]), distance=distance)
    mandatory = bits.members(np.bitwise_or.reduce(differences[bits.sizes(differences) <= distance]))
    whole = Part([(column,) for column in range(columns)], costs, differences, None if complete else separator)
    used = bits.members(np.bitwise_or.reduce(differences)) if complete else list(range(columns))
    parts = [replace(restrict(whole, used), distance=distance, source=separator)] if len(differences) else []
    return Problem(mandatory, [], parts, pairs, {})


def _with_tolerance(separator: Separator, differences: Words, pairs: Ints, budget: Budget) -> Problem:
    """One part. Every pair counts, so the differences only hint at the hard ones, and twins must be alike in all."""
    columns = separator.columns
    mandatory = sorted({*separator.table.included, *_mandatory_among(separator, list(range(columns)), budget)})
    taken, parts = bits.set_of(mandatory, columns), []
    if not separator.are_tests(taken[None], budget)[0]:
        groups = sorted(same_partition(separator, bits.members(separator.every_column & ~taken)))
        hard = bits.select(bits.disjoint_from(differences, taken), columns, [group[0] for group in groups])
        parts = [Part(groups, np.ones(len(groups), np.int64), hard, separator, tuple(mandatory), source=separator)]
    return Problem(mandatory, [(column,) for column in mandatory], parts, pairs, {})


def _cheapest_of(group: Group, costs: Ints) -> Group:
    least = min(costs[column] for column in group)
    return tuple(column for column in group if costs[column] == least)


def _mandatory_among(separator: Separator, columns: list[int], budget: Budget) -> list[int]:
    """Halve the columns, until the table can do without them all at once or the pairs that need them can be listed."""
    budget.check()
    others = separator.every_column & ~bits.set_of(columns, separator.columns)
    if separator.tolerance:
        if separator.are_tests(others[None], budget)[0]:
            return []
    elif len(pairs := separator.missed(others, limit := separator.affordable_pairs(1 << 16), budget)) < limit:
        differences = separator.differences(pairs)
        return bits.members(np.bitwise_or.reduce(differences[bits.sizes(differences) == 1]))
    if len(columns) == 1:
        return columns
    return _mandatory_among(separator, columns[::2], budget) + _mandatory_among(separator, columns[1::2], budget)


def _components(whole: Part) -> list[Words]:
    """The sets of differences that no column links with each other."""
    if whole.sparse:
        labels = component_labels(whole.differences)
        order = np.argsort(labels, kind="stable")
        return np.split(whole.differences[order], np.flatnonzero(np.diff(labels[order])) + 1)
    components, left = [], whole.differences
    while len(left):
        reached, rest = left[-1], left
        while (touching := (rest & reached).any(axis=1)).any():
            reached, rest = reached | np.bitwise_or.reduce(rest[touching]), rest[~touching]
        components.append(left[(left & reached).any(axis=1)] if len(rest) else left)
        left = rest
    return components


def restrict(whole: Part, columns: list[int]) -> Part:
    """The part on these columns alone, with the differences that hold one of them."""
    differences = whole.differences
    if len(columns) < whole.columns:
        differences = bits.select(differences, whole.columns, columns)
        differences = differences[differences.any(axis=1)]
    groups = [whole.groups[column] for column in columns]
    return replace(whole, groups=groups, costs=whole.costs[columns], differences=bits.by_size(differences))
