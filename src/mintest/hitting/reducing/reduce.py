"""The reductions that all engines share: mandatory columns, absorbed differences, twins and independent parts."""

from dataclasses import replace

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..rows.separation import Separator
from .differences import SPARSE_WORDS, absorb, absorbed_rows, gather
from .problem import Part, Problem, restrict
from .sparse import component_labels, is_sparse
from .twins import Group, same_differences, same_lists, same_partition

HINTS = 4096
SAMPLE_SHARE = 16  # a vast part starts its searches from this part of the words that it may not fill


def reduce(separator: Separator, costs: Ints, budget: Budget, *, split: bool = True) -> Problem:
    """The table's problem, with the same dead-end tests. Of twins that differ in cost, only the cheapest stay."""
    columns = separator.columns
    if separator.tolerance:
        return _with_tolerance(separator, costs, budget)
    if listed := absorbed_rows(separator):
        return _of_lists(separator, costs, *listed, split)
    differences, pairs, complete = gather(separator, budget)
    if complete and separator.distance == 1 and is_sparse(differences, columns):
        return _of_lists(separator, costs, bits.as_lists(differences, columns), pairs, split)
    pairs = pairs[pairs[:, 0] >= 0]
    if separator.distance > 1:
        return _with_distance(separator, costs, differences, pairs, complete, budget)
    if complete:
        twins = same_differences(differences, columns)
    else:
        mandatory = {*separator.table.included, *_mandatory_among(separator, list(range(columns)), budget)}
        free = [column for column in range(columns) if column not in mandatory]
        twins = [(column,) for column in sorted(mandatory)] + same_partition(separator, free)
    cheapest = _cheapest(twins, costs)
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


def _of_lists(separator: Separator, costs: Ints, lists: Lists, pairs: Ints, split: bool) -> Problem:
    """The same for sparse differences, smallest first, in work that follows their members."""
    distance, cheapest = separator.distance, dict[Group, Group]()
    if distance == 1:
        groups = sorted(cheapest := _cheapest(same_lists(lists), costs))
    else:
        groups = [(column,) for column in np.unique(lists.members).tolist()]
    heads = np.array([group[0] for group in groups], np.int64)
    lists = lists.select(heads)
    taken = np.bincount(lists.members[(lists.sizes <= distance)[lists.holders]], minlength=len(groups)) > 0
    forced = [groups[at] for at in np.flatnonzero(taken)]
    mandatory = [group[0] for group in forced if len(cheapest.get(group, group)) == 1]
    if distance == 1:
        rest = np.flatnonzero(lists.sums(taken) == 0)
    else:
        rest, forced = np.arange(len(lists)), []
    rest = rest[np.argsort(lists.sizes[rest], kind="stable")]
    labels = component_labels(lists.take(rest)) if split and distance == 1 else 0 * rest
    order = np.argsort(labels, kind="stable")
    pieces = np.split(rest[order], np.flatnonzero(np.diff(labels[order])) + 1) if len(rest) else []

    def own(rows: Ints) -> tuple[Ints, Lists]:
        """The columns that these differences use, and the differences in those."""
        used, members = np.unique((some := lists.take(rows)).members, return_inverse=True)
        return used, Lists(some.starts, members, len(used))

    def part_of(used: Ints, differences: Lists) -> Part:
        part = Part([groups[at] for at in used.tolist()], costs[heads[used]], bits.from_lists(differences))
        return part if distance == 1 else replace(part, distance=distance, source=separator)

    owned = list(map(own, pieces))
    if separator.listed is None or sum(len(each) * bits.width_of(each.width) for _, each in owned) <= SPARSE_WORDS:
        parts = sorted((part_of(*each) for each in owned), key=lambda part: part.columns)
        return Problem(mandatory, forced, parts, pairs[pairs[:, 0] >= 0], cheapest)
    used, vast = own(rest)
    sample = np.arange(min(len(rest), 1 + SPARSE_WORDS // SAMPLE_SHARE // bits.width_of(len(used))))
    first = tuple(group[0] for group in forced)
    part = replace(part_of(used, vast.take(sample)), table=separator, source=separator, forced=first, vast=vast)
    pairs = np.delete(pairs, rest[len(sample) :], axis=0)
    return Problem(mandatory, forced, [part], pairs[pairs[:, 0] >= 0], cheapest)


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


def _with_tolerance(separator: Separator, costs: Ints, budget: Budget) -> Problem:
    """One part, in which every pair counts."""
    if (rows := separator.listed) is None:
        needed = _mandatory_among(separator, list(range(separator.columns)), budget)
    else:
        alone = rows.transposed.sums(separator.repeats * (rows.sizes == 1))
        needed = np.flatnonzero(alone > separator.tolerance).tolist()
    mandatory = sorted({*separator.table.included, *needed})
    is_test = separator.are_tests(bits.set_of(mandatory, separator.columns)[None], budget)[0]
    parts = [] if is_test else [with_hints(open_part(separator, costs, mandatory), budget)]
    return Problem(mandatory, [(column,) for column in mandatory], parts, np.zeros((0, 2), np.int64), {})


def open_part(separator: Separator, costs: Ints, forced: list[int]) -> Part:
    """The part for a question in which pairs may stay together, so that twins must be alike in all."""
    groups = sorted(_cheapest(same_partition(separator, sorted({*range(separator.columns)} - {*forced})), costs))
    none = bits.no_sets(bits.width_of(len(groups)))
    return Part(groups, costs[[group[0] for group in groups]], none, separator, tuple(forced), source=separator)


def with_hints(part: Part, budget: Budget) -> Part:
    """With some small differences to branch on, for as long as the pairs are too many to list."""
    if (table := part.source) is None or table.listed is not None:
        return part
    hard = bits.disjoint_from(gather(table, budget).differences, bits.set_of(part.forced, table.columns))
    return replace(part, differences=part.project(hard[:HINTS], table.columns))


def _cheapest(twins: list[Group], costs: Ints) -> dict[Group, Group]:
    """The cheapest of each group, with the whole group."""

    def cheapest_of(group: Group) -> Group:
        least = min(costs[column] for column in group)
        return tuple(column for column in group if costs[column] == least)

    return {cheapest_of(group) if len(group) > 1 else group: group for group in twins}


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
    components, left = [], whole.differences
    while len(left):
        reached, rest = left[-1], left
        while (touching := (rest & reached).any(axis=1)).any():
            reached, rest = reached | np.bitwise_or.reduce(rest[touching]), rest[~touching]
        components.append(left[(left & reached).any(axis=1)] if len(rest) else left)
        left = rest
    return components
