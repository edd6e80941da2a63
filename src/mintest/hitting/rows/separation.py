"""Questions put to the table itself: which pairs of rows does a set of columns leave together?"""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

import numpy as np

from ...model.lists import Lists
from ...model.table import MISSING, Table
from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.budget import Budget
from .column_counts import FEW_VALUES, count_overlapping, count_separated, renumbered, sort_into_blocks
from .company import rows_in_company
from .marks import few_marks, sharing_a_mark
from .planes import pack_rows, with_guides, write_differences
from .scan import by_word, first_missed
from .walk import FOUND, JOB_FIELDS, TOP, WEIGHT, walk

NAMED_PAIRS = 20
SLICE_WORK = 4_000_000
LONE_ROWS = 8  # with so few outside the largest class, comparing their pairs is quicker than sorting the rows
_NO_PAIR = -1, -1


@dataclass(frozen=True)
class Inseparable:
    """The required pairs that no column separates."""

    count: int
    examples: list[tuple[str, str]]
    among_distinct: int  # the count if repeated rows were there only once


class Separator:
    """The table's distinct rows as bit planes. Rows are numbered in this order, and `origin` leads back to the table.

    Two rows are a required pair if their `labels` differ. Rows of unknown class are in no required pair.
    A test has `distance` columns that separate each, or all that do if there are fewer. With a
    `tolerance`, it may leave so many pairs together.
    """

    listed: Lists | None = None  # the rows of a sparse cover

    def __init__(self, table: Table, distance: int = 1) -> None:
        self.table, self.distance, self.tolerance = table, distance, 0
        self._inseparable: Inseparable | None = None
        self._short: dict[int, Ints] = {}
        self.columns = len(table.columns)
        self.every_column = bits.full_set(self.columns)
        self.overlapping: Flags = np.isin(np.arange(self.columns), table.cells.overlapping)
        self.learned: list[Ints] = []  # the pairs that have refuted candidates, which a proof must name
        self._rows = np.arange(len(table.rows)) if table.classes is None else np.flatnonzero(table.classes != MISSING)
        first, self._kinds = self._distinct_rows()
        self.origin: Ints = self._rows[first]
        self.rows = len(first)
        self.repeats: Ints = np.bincount(self._kinds, minlength=len(first))
        self.labels: Ints = np.arange(len(first)) if table.classes is None else table.classes[self.origin]

    def _distinct_rows(self) -> tuple[Ints, Ints]:
        """Pack the rows. Returns the first of each kind, and each row's kind."""
        table = self.table
        self.values: Ints = table.codes.max(axis=0, initial=0).astype(np.int64) + 1
        self.blurred: Flags = (table.codes.min(axis=0, initial=0) == MISSING) | self.overlapping  # they make no blocks
        self._sharp = bits.pack(~self.blurred)
        depths = np.ceil(np.log2(self.values)).astype(np.int64)
        planes = pack_rows(table, depths.max(initial=1))
        keys = planes.values.reshape(len(table.rows), -1)
        if table.classes is not None:
            keys = np.column_stack([keys, table.classes.astype(np.uint64)])[self._rows]
        first, kinds = bits.distinct(keys)
        self.planes = planes.of_rows(self._rows[first])
        self._sorting, guides = with_guides(table, self._rows[first], self.planes.values)
        column, plane = np.nonzero(np.arange(planes.values.shape[1] - 1) < (depths * ~self.overlapping)[:, None])
        sharp = np.column_stack([column, plane + 1, np.where(self.blurred[column], 0, -1)])
        self._splits = np.concatenate([sharp, np.array(guides, np.int64).reshape(-1, 3)])
        return first, kinds

    @cached_property
    def marks(self) -> Words | None:
        """None unless the table is sparse."""
        return None if self.overlapping.any() else few_marks(self.planes.values, self.columns)

    @cached_property
    def _depth(self) -> int:
        return 1 + max(1, int(self.values.max() - 1).bit_length())

    @cached_property
    def close_pairs(self) -> Ints | None:
        """At least the required pairs that share a mark; None if they are many."""
        pairs = None if self.marks is None else sharing_a_mark(self.marks)
        return None if pairs is None else pairs[self.labels[pairs[:, 0]] != self.labels[pairs[:, 1]]]

    @cached_property
    def is_lopsided(self) -> bool:
        return self.rows - np.bincount(self.labels).max(initial=0) <= LONE_ROWS

    def _walk(
        self, columns: Words, distance: int, limit: int, budget: Budget, *, separable: bool, counted: bool
    ) -> tuple[Ints, Ints]:
        """Sorting a sparse table splits off a few rows at a time, and at a distance that takes cubic time."""
        order, close = np.arange(self.rows), np.zeros((0, 2), np.int64)
        if distance == 1 and not self.is_lopsided:
            order = rows_in_company(self.planes.values, columns & self._sharp)
        elif not self.is_lopsided and self.marks is not None and self.close_pairs is not None:
            plain = bits.sizes(self.marks & self.planes.values[:, 0] & columns) < distance
            close = self.close_pairs[~plain[self.close_pairs].all(axis=1)]
            order, close = np.flatnonzero(plain), self._lacking(close, columns, distance, separable, budget)
        pairs, state = self._walk_rows(order, columns, distance, limit, budget, separable, counted)
        state[[FOUND, WEIGHT]] += len(close), self.repeats[close].prod(axis=1).sum()
        return np.concatenate([pairs, close[: limit - len(pairs)]]) if len(close) else pairs, state

    def _lacking(self, pairs: Ints, columns: Words, distance: int, separable: bool, budget: Budget) -> Ints:
        found = []
        for piece in np.array_split(pairs, 1 + len(pairs) // self.affordable_pairs()):
            budget.check()
            differences = self.differences(piece)
            needs = np.minimum(distance, bits.sizes(differences)) if separable else distance
            found.append(piece[bits.sizes(differences & columns) < needs])
        return np.concatenate(found)

    def _walk_rows(
        self, order: Ints, columns: Words, distance: int, limit: int, budget: Budget, separable: bool, counted: bool
    ) -> tuple[Ints, Ints]:
        splits = self._splits[:0] if self.is_lopsided else self._splits
        splits = splits[bits.unpack(columns, self.columns)[splits[:, 0]]]
        if distance > 1:  # a column must count once
            splits = splits[np.unique(splits[:, 0], return_index=True)[1]]
        jobs = np.empty((5 * len(splits) + 8, JOB_FIELDS), np.int64)
        jobs[0] = 0, len(order), 0, len(order), 0, distance
        state = np.array([len(order) > 1, 0, 0], np.int64)
        pairs, weights = np.empty((limit, 2), np.int64), self.repeats if counted else self.repeats[:0]
        question = weights, columns, self.every_column if separable else self.every_column[:0], distance
        while True:
            walk(self.planes, self._sorting, self.labels, *question, splits, order, jobs, state, pairs, SLICE_WORK)
            if not state[TOP]:
                return pairs[: state[FOUND]], state
            budget.check()

    def missed(self, columns: Words, limit: int, budget: Budget) -> Ints:
        """Up to `limit` required pairs that need more than these columns; none for a test."""
        return self._walk(columns, self.distance, limit, budget, separable=True, counted=False)[0]

    def closer_than(
        self, columns: Words, distance: int, limit: int, budget: Budget, *, separable: bool = True
    ) -> tuple[Ints, int]:
        """Up to `limit` required pairs that fewer than `distance` of the columns separate, and how many there are.

        Repeated rows count each time. If `separable`, only pairs count that all columns would separate better.
        """
        pairs, state = self._walk(columns, distance, limit, budget, separable=separable, counted=True)
        return pairs, int(state[WEIGHT])

    def near_pairs(self, columns: Words, distance: int, limit: int, budget: Budget) -> Ints:
        """Up to `limit` required pairs that fewer than `distance` of the columns separate, inseparable ones too."""
        return self._walk(columns, distance, limit, budget, separable=False, counted=False)[0]

    def _is_tolerable(self, columns: Words, budget: Budget) -> bool:
        if len(self.missed(columns, min(self.tolerance + 1, 1 << 16), budget)) > self.tolerance:
            return False
        return self.closer_than(columns, 1, 1, budget)[1] <= self.tolerance

    def short_pairs(self, distance: int, budget: Budget) -> Ints:
        """All required pairs that fewer than `distance` columns separate."""
        limit = 1 << 16
        while distance not in self._short:
            if len(pairs := self.near_pairs(self.every_column, distance, limit, budget)) < limit:
                self._short[distance] = pairs
            limit *= 8
        return self._short[distance]

    def differences(self, pairs: Ints) -> Words:
        """The columns that separate each pair."""
        differences = np.empty((len(pairs), len(self.every_column)), np.uint64)
        write_differences(self.planes, np.ascontiguousarray(pairs), differences)
        return differences

    def difference_lists(self, pairs: Ints) -> Lists:
        return bits.as_lists(self.differences(pairs), self.columns)

    def affordable_pairs(self, words: int = 1 << 21) -> int:
        """How many pairs fit in this many words of planes."""
        return max(1, words // (self._depth * len(self.every_column)))

    def are_tests(self, candidates: Words, budget: Budget) -> Flags:
        if self.tolerance:
            return np.array([self._is_tolerable(candidate, budget) for candidate in candidates], bool)
        return self.refuting_pairs(candidates, budget)[:, 0] < 0

    def refuting_pairs(self, candidates: Words, budget: Budget) -> Ints:
        """For each candidate a pair that it misses, or -1 twice. What they have in common is asked only once."""
        if len(candidates) <= 4:
            missed = (self.missed(candidate, 1, budget) for candidate in candidates)
            return np.array([pairs[0] if len(pairs) else _NO_PAIR for pairs in missed], np.int64).reshape(-1, 2)
        limit = min(self.affordable_pairs(), 2000 + min(200, len(candidates)) * self.rows)
        pairs = self.missed(np.bitwise_and.reduce(candidates), limit, budget)
        if len(pairs) < limit and len(pairs) * len(candidates) < 1 << 30:
            places = first_missed(by_word(self.differences(pairs)), len(pairs), candidates, self.distance)
            return np.concatenate([pairs, [_NO_PAIR]])[places]
        budget.check()
        return np.concatenate([self.refuting_pairs(piece, budget) for piece in np.array_split(candidates, 4)])

    def inseparable_pairs(self, limit: int, budget: Budget) -> tuple[Ints, Ints]:
        return self._walk(self.every_column, 1, limit, budget, separable=False, counted=True)

    def inseparable(self, budget: Budget) -> Inseparable:
        if self._inseparable is not None:
            return self._inseparable
        pairs, state = self.inseparable_pairs(NAMED_PAIRS, budget)
        count, named = int(state[WEIGHT]), self.origin[pairs].tolist()
        if self.table.classes is None:
            count += int((self.repeats * (self.repeats - 1) // 2).sum())
            copies = np.flatnonzero(self.origin[self._kinds] != self._rows)[:NAMED_PAIRS]
            named += [[self.origin[self._kinds[row]], row] for row in copies]
        rows = self.table.rows
        examples = [(rows[a], rows[b]) for a, b in sorted(named)[:NAMED_PAIRS]]
        self._inseparable = Inseparable(count, examples, int(state[FOUND]))
        return self._inseparable

    def name_with_copies(self, pairs: Ints, most: int) -> list[tuple[str, str]]:
        """The first of the table's pairs that these stand for, given that rows may repeat."""
        rows = self._rows[np.argsort(self._kinds, kind="stable")]
        starts = np.cumsum(self.repeats) - self.repeats
        copies = (
            [rows[starts[row] : starts[row] + self.repeats[row]][:most].tolist() for row in pair]
            for pair in sorted(pairs.tolist())[:most]
        )
        found = islice((sorted(pair) for one, other in copies for pair in product(one, other)), most)
        return [(self.table.rows[first], self.table.rows[second]) for first, second in sorted(found)]

    def copies_of(self, marked: Flags) -> tuple[Ints, Ints]:
        """The table's rows that the marked ones stand for, and which of those each is."""
        return self._rows[marked[self._kinds]], self._kinds[marked[self._kinds]]

    def rows_beside(self, pairs: Ints) -> list[str]:
        """Where all rows are held against one: the others of these pairs, with their copies."""
        kinds = np.zeros(self.rows, bool)
        kinds[pairs] = True
        rows = self.copies_of(kinds)[0]
        return [self.table.rows[row] for row in rows[rows != self.table.account.reference].tolist()]

    def uncovered(self, budget: Budget) -> list[str] | None:
        """With `cover`, the rows that no column covers."""
        return self.rows_beside(self.inseparable_pairs(self.rows, budget)[0]) if self.table.account.covering else None

    def name_pair(self, pair: Ints) -> tuple[str, str]:
        return self.table.rows[self.origin[pair[0]]], self.table.rows[self.origin[pair[1]]]

    def refine(self, blocks: Ints, column: int) -> Ints:
        """Split numbered blocks of rows by a column. The new numbers follow the old ones, then the values."""
        keys = blocks * (self.values[column] + 1) + self.table.cells.of_columns([column])[self.origin, 0] + 1
        return renumbered(keys)

    def separated_within(self, rows: Ints, blocks: Ints) -> Ints:
        """For each column, how many required pairs of these rows it separates inside their blocks."""
        separated = self._separated(rows, blocks)
        if self.table.classes is not None:
            separated -= self._separated(rows, blocks * (self.labels.max(initial=0) + 1) + self.labels[rows])
        return separated

    def _separated(self, rows: Ints, blocks: Ints) -> Ints:
        blocks = renumbered(blocks)
        sizes = np.bincount(blocks)
        ends = np.cumsum(sizes * (sizes > 1))
        crowded = np.empty((ends.max(initial=0), *self.planes.values.shape[1:]), np.uint64)
        sort_into_blocks(self.planes.values, rows, blocks, np.where(sizes > 1, ends - sizes, -1), crowded)
        separated, counts = np.zeros((len(self.every_column), 64), np.uint64), np.empty((FEW_VALUES, 64), np.uint64)
        many_valued, seen = np.flatnonzero(self.values > FEW_VALUES), np.zeros(self.values.max() + 1, np.int64)
        count_separated(crowded, ends[sizes > 1], many_valued, counts, seen, separated)
        totals = separated.ravel()[: self.columns].astype(np.int64)
        for column in np.flatnonzero(self.overlapping).tolist():
            totals[column] = count_overlapping(self.table, column, self.origin[rows], blocks)
        return totals
