"""Whether some columns are a test, with the rows or the column that show it."""

from dataclasses import replace

import numpy as np

from ...model.costs import Costs
from ...model.results import Check, Pair
from ...runtime import bits
from ...runtime.budget import Budget
from .leftover import gains_after
from .prepare import short_of
from .reliance import doubts_for
from .separation import NAMED_PAIRS, Separator

CANDIDATE_WITNESSES = 256
LONG_TEST = 128  # columns


def _first_missed(separator: Separator, columns: list[int], budget: Budget) -> Pair | None:
    """A pair that the columns leave together; of a few, the first in table order."""
    chosen = bits.set_of(columns, separator.columns)
    if separator.tolerance and separator.are_tests(chosen[None], budget)[0]:
        return None
    pairs = separator.missed(chosen, CANDIDATE_WITNESSES, budget)
    return separator.name_pair(pairs[min(range(len(pairs)), key=lambda at: pairs[at].tolist())]) if len(pairs) else None


def needed_for(separator: Separator, test: list[int], budget: Budget) -> dict[int, Pair] | None:
    """A pair for each column that a long test cannot do without, in one pass. None where that would not pay."""
    if len(test) <= LONG_TEST or separator.tolerance:
        return None
    chosen, listed = bits.set_of(test, separator.columns), separator.listed is not None
    limit = separator.rows if listed else separator.affordable_pairs(1 << 24)
    if len(pairs := separator.near_pairs(chosen, separator.distance + 1, limit, budget)) == limit:
        return None
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    held = separator.difference_lists(pairs).select(test)
    places, first = np.unique(held.members, return_index=True)
    return {test[at]: separator.name_pair(pair) for at, pair in zip(places, pairs[held.holders[first]], strict=True)}


def _needed_within_tolerance(separator: Separator, test: list[int], budget: Budget) -> dict[int, Pair] | None:
    """The same for a sparse cover with a tolerance: a column is needed if it alone covers more than is to spare."""
    if separator.listed is None:
        return None
    held = separator.listed.select(test)
    alone = held.transposed.sums(separator.repeats * (held.sizes == 1))
    spare = separator.tolerance - gains_after(separator, test, budget)[0]
    own = {at: held.transposed[at] for at in np.flatnonzero(alone > spare).tolist()}
    zeros = separator.rows - 1
    return {
        test[at]: separator.name_pair(np.array([rows[held.sizes[rows] == 1][0], zeros])) for at, rows in own.items()
    }


def check_columns(separator: Separator, columns: list[int], costs: Costs | None, budget: Budget) -> Check:
    """An included column must be there, and is never called removable."""
    table = separator.table
    unseparated = _first_missed(separator, columns, budget)
    lacking = table.names(sorted(set(table.included).difference(columns)))
    is_test = unseparated is None and not lacking
    needed = needed_for(separator, columns, budget) if is_test else None
    if is_test and separator.tolerance and len(columns) > LONG_TEST:
        needed = _needed_within_tolerance(separator, columns, budget)
    alone = {
        table.columns[column]: _first_missed(separator, [other for other in columns if other != column], budget)
        if needed is None
        else needed.get(column)
        for column in columns
        if is_test and column not in table.included
    }
    removable = next((name for name, pair in alone.items() if pair is None), None)
    return Check(
        test=table.names(columns),
        is_test=is_test,
        is_dead_end=is_test and removable is None,
        unseparated=unseparated,
        removable=removable,
        witnesses={name: pair for name, pair in alone.items() if pair},
        lacking=lacking,
        cost=costs.of(columns) if costs else None,
    )


def _closest(separator: Separator, columns: list[int], budget: Budget) -> tuple[int | None, list[Pair]]:
    """The fewest of the columns that separate a pair, and some such pairs. Inseparable pairs do not count."""
    chosen, limit = (
        bits.set_of(columns, separator.columns),
        separator.inseparable(budget).among_distinct + CANDIDATE_WITNESSES,
    )
    for distance in range(len(columns) + 1):
        pairs = separator.near_pairs(chosen, distance + 1, limit, budget)
        if len(pairs := pairs[separator.differences(pairs).any(axis=1)]):
            return distance, separator.name_with_copies(pairs, NAMED_PAIRS)
    return None, []


def check_fully(separator: Separator, columns: list[int], costs: Costs | None, budget: Budget) -> Check:
    """With the question that it answers, and how well the columns do."""
    achieved, closest = _closest(separator, columns, budget)
    chosen, single = bits.set_of(columns, separator.columns), separator.table.account.reference is not None
    missed = separator.rows_beside(separator.missed(chosen, separator.rows, budget)) if single else None
    return replace(
        check_columns(separator, columns, costs, budget),
        distance=separator.distance,
        short_pairs=short_of(separator, budget).pairs,
        tolerance=separator.tolerance,
        unseparated_pairs=gains_after(separator, columns, budget)[0] if separator.tolerance else None,
        achieved_distance=achieved,
        closest_pairs=closest,
        inseparable_pairs=separator.inseparable(budget).count,
        inseparable=separator.inseparable(budget).examples,
        doubts=doubts_for(separator, columns, budget),
        uncovered=separator.uncovered(budget),
        missed=missed,
        **separator.table.account.asked,
    )
