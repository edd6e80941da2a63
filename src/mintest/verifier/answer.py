"""From a statement and its tree proof to what they prove.

Any test holds the forced columns and, for each piece, columns that meet the needs of its pairs. The pieces share no
column, so their bounds add up. If each piece lists all its cheapest sets, and all their combinations are tests, then
those are all the cheapest tests.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.table import MISSING, Table
from ..runtime.budget import Budget
from .cores import CoreFormula, check_cores
from .rejection import require
from .rows import CELLS_AT_ONCE, apart_in, check_tests, counting_bound, distinct_rows, labels_of, single
from .statement import Flags, Ints, Piece, Statement, Words, as_flags, as_words
from .tree import Observer, Record, TreeCheck


@dataclass(frozen=True)
class Proven:
    """No test costs less than `lower`, one costs `upper`, and `count` do, if that is known. In units of the costs."""

    lower: int
    upper: int
    length: int  # of that test, or with a count, of the shortest
    count: int | None


def _batches(labels: Ints, pairs: Ints, width: int, budget: Budget) -> Iterator[Ints]:
    require(
        ((labels[pairs[:, 0]] != labels[pairs[:, 1]]) & (labels[pairs] != MISSING).all(axis=1)).all(),
        "it names rows that need not be told apart",
    )
    for batch in np.array_split(pairs, 1 + len(pairs) * width // CELLS_AT_ONCE):
        budget.check()
        yield batch


def _sizes(apart: Flags) -> Ints:
    return np.bitwise_count(np.packbits(apart, axis=1)).sum(axis=1, dtype=np.int64)


def _forced(table: Table, statement: Statement, budget: Budget) -> Flags:
    forced = np.isin(np.arange(len(table.columns)), table.included)
    for batch in _batches(labels_of(table), statement.forcing, len(forced), budget):
        columns, apart = apart_in(table, batch[:, 0], batch[:, 1])
        require((apart.sum(axis=1) <= statement.distance).all(), "a pair that it calls forcing has a column to spare")
        forced[columns] |= apart.any(axis=0)
    return forced


def _problem(table: Table, piece: Piece, forced: Flags, distance: int, budget: Budget) -> tuple[Words, Ints]:
    """The groups that separate each of the piece's pairs, and how many of them it needs."""
    columns = np.union1d(table.cells.varying(piece.pairs.ravel()), np.concatenate(piece.groups))  # no other can matter
    groups, forced = [np.searchsorted(columns, group) for group in piece.groups], forced[columns]
    heads, head_of = [group[0] for group in groups], np.full(len(forced), -1)
    for group in groups:
        head_of[group] = group[0]
    inside = np.flatnonzero((head_of >= 0) & (head_of != np.arange(len(forced))))  # the later twins
    differences, needs = [], []
    for batch in _batches(labels_of(table), piece.pairs, len(columns), budget):
        apart = table.cells.separate(batch[:, 0], batch[:, 1], columns if len(columns) < len(table.columns) else None)
        require(
            not (apart.any(axis=0) & (head_of < 0) & ~forced).any(),
            "a column outside a piece separates one of its pairs",
        )
        require((apart[:, inside] == apart[:, head_of[inside]]).all(), "the columns of a group are not twins")
        differences.append(as_words(apart.take(heads, axis=1)))
        needs.append(np.minimum(distance, _sizes(apart)) - _sizes(apart & forced))
    return np.concatenate(differences), np.concatenate(needs)


def _count(groups: list[list[int]], tests: Flags) -> int:
    sizes = np.array([len(group) for group in groups])
    distinct = np.unique(sizes[sizes > 1]).tolist()
    taken = np.array([tests[:, sizes == size].sum(axis=1) for size in distinct]).reshape(-1, len(tests)).T
    kinds, repeats = np.unique(taken, axis=0, return_counts=True) if distinct else (taken[:1], np.array([len(tests)]))
    return sum(
        times * math.prod(map(pow, distinct, kind))
        for kind, times in zip(kinds.tolist(), repeats.tolist(), strict=True)
    )


def _costs_of(tests: Flags, costs: Ints) -> Ints:
    return np.concatenate([some @ costs for some in np.array_split(tests, 1 + tests.size // CELLS_AT_ONCE)])


def check_statement(
    table: Table, statement: Statement, records: Iterator[Record], threads: int, budget: Budget, observer: Observer
) -> Proven:
    """Raise `Rejected` unless every claim of the statement holds."""
    units = statement.costs.units if statement.costs else np.ones(len(table.columns), np.int64)
    distance, pieces, rows = statement.distance, statement.pieces, distinct_rows(table)
    forced = _forced(table, statement, budget)
    grouped = [column for piece in pieces for group in piece.groups for column in group]
    require(
        len(set(grouped)) == len(grouped) and not forced[grouped].any(), "a column is in two groups, or is forced too"
    )
    require(all(piece.groups and all(piece.groups) for piece in pieces), "a piece or a group is empty")
    require(
        distance == 1 or all(len(group) == 1 for piece in pieces for group in piece.groups), "a test may need two twins"
    )
    require(set(table.included) <= set(statement.test), "its test lacks an included column")
    check_tests(table, rows, [single(statement.test)], distance, budget)
    lower, upper = int(units[forced].sum()) + sum(piece.least for piece in pieces), int(units[statement.test].sum())
    require(lower <= upper, "its own test is too cheap for the bounds of its pieces")
    by_counting = counting_bound(table, statement.crowd, budget) * int(units.min())

    factors, count, length = [single(np.flatnonzero(forced).tolist())], 1, int(forced.sum())
    for piece in pieces:
        costs = np.array([units[group].min() for group in piece.groups])
        differences, needs = _problem(table, piece, forced, distance, budget)
        tests, bound = differences[:0], piece.least - 1
        if piece.tests is not None:
            tests, bound, flags = piece.tests, piece.least, as_flags(piece.tests, len(costs))
            require(
                len(tests) and (_costs_of(flags, costs) == bound).all(), "the listed tests do not have the stated size"
            )
            require(len(np.unique(tests.view(f"V{8 * tests.shape[1]}"))) == len(tests), "a test is listed twice")
            cheapest = [
                [column for column in group if units[column] == cost]
                for group, cost in zip(piece.groups, costs, strict=True)
            ]
            factors.append((cheapest, tests))
            count, length = count * _count(cheapest, flags), length + int(flags.sum(axis=1).min())
        if piece.cores:
            formula = CoreFormula(differences, needs, costs, piece.cores, piece.tests)
            check_cores(formula, piece.least, piece.tests is not None, records, budget)
        else:
            TreeCheck(differences, needs, costs, bound, tests).run(records, threads, budget, observer)
    require(next(records, None) is None, "its tree proof goes on after the end")

    if len(factors) > len(pieces) and lower == upper:
        check_tests(table, rows, factors, distance, budget)
        return Proven(lower, upper, length, count)
    return Proven(max(lower, by_counting), upper, len(statement.test), None)
