"""Questions put to the table itself: which pairs of rows does a set of columns leave together?"""

from dataclasses import dataclass

import numpy as np

from ..model.table import MISSING, Table
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.budget import Budget
from .column_counts import FEW_VALUES, count_separated
from .scan import by_word, first_missed
from .walk import FOUND, JOB_FIELDS, TOP, WEIGHT, walk

NAMED_PAIRS = 20
SLICE_WORK = 4_000_000
_UNLIMITED = Budget()


@dataclass(frozen=True)
class Inseparable:
    """The required pairs that no column separates."""

    count: int
    examples: list[tuple[str, str]]
    among_distinct: int  # the count if repeated rows were there only once


class Separator:
    """The table's distinct rows as bit planes. Rows are numbered in this order, and `origin` leads back to the table.

    Two rows are a required pair if their `labels` differ. Rows of unknown class are in no required pair.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = len(table.columns)
        self.every_column = bits.full_set(self.columns)
        self.values: Ints = table.codes.max(axis=0, initial=0).astype(np.int64) + 1
        self.gaps: Flags = table.codes.min(axis=0, initial=0) == MISSING
        depths = np.ceil(np.log2(self.values)).astype(np.int64)
        planes = np.stack(
            [bits.pack(table.codes != MISSING)]
            + [bits.pack(table.codes & (1 << plane)) for plane in range(depths.max(initial=1))],
            axis=1,
        )
        keys = planes.reshape(len(planes), -1)
        self._rows = np.arange(len(planes))
        if table.classes is not None:
            self._rows = np.flatnonzero(table.classes != MISSING)
            keys = np.column_stack([keys, table.classes.astype(np.uint64)])[self._rows]
        first, self._kinds = bits.distinct(keys)
        self.origin: Ints = self._rows[first]
        self.planes: Words = planes[self.origin]
        self.repeats: Ints = np.bincount(self._kinds, minlength=len(first))
        self.labels: Ints = np.arange(len(first)) if table.classes is None else table.classes[self.origin]
        column, plane = np.nonzero(np.arange(planes.shape[1] - 1) < depths[:, None])
        self._splits = np.column_stack([column, plane + 1, self.gaps[column]]).astype(np.int64)

    def _walk(self, columns: Words, weights: Ints, limit: int, budget: Budget) -> tuple[Ints, Ints]:
        splits = self._splits[bits.unpack(columns, self.columns)[self._splits[:, 0]]]
        rows = len(self.planes)
        jobs = np.empty((3 * len(splits) + 8, JOB_FIELDS), np.int64)
        jobs[0] = 0, rows, 0, rows, 0
        order, state, pairs = np.arange(rows), np.array([rows > 1, 0, 0], np.int64), np.empty((limit, 2), np.int64)
        while True:
            walk(
                self.planes,
                self.labels,
                weights,
                columns,
                self.every_column,
                splits,
                order,
                jobs,
                state,
                pairs,
                SLICE_WORK,
            )
            if not state[TOP]:
                return pairs[: state[FOUND]], state
            budget.check()

    def missed(self, columns: Words, limit: int = 1, budget: Budget = _UNLIMITED) -> Ints:
        """Up to `limit` separable required pairs that these columns do not separate; none for a test."""
        return self._walk(columns, np.zeros(0, np.int64), limit, budget)[0]

    def differences(self, pairs: Ints) -> Words:
        """The columns that separate each pair."""
        first, second = self.planes[pairs[:, 0]], self.planes[pairs[:, 1]]
        return np.bitwise_or.reduce(first[:, 1:] ^ second[:, 1:], axis=1) & first[:, 0] & second[:, 0]

    def affordable_pairs(self, words: int = 1 << 21) -> int:
        """How many pairs fit in this many words of planes."""
        return max(1, words // (self.planes.shape[1] * self.planes.shape[2]))

    def are_tests(self, candidates: Words, budget: Budget = _UNLIMITED) -> Flags:
        """Which candidates are tests. What they have in common is put to the table only once."""
        if len(candidates) <= 4:
            return np.array([not len(self.missed(candidate, 1, budget)) for candidate in candidates], bool)
        limit = min(self.affordable_pairs(), 2000 + min(200, len(candidates)) * len(self.planes))
        pairs = self.missed(np.bitwise_and.reduce(candidates), limit, budget)
        if len(pairs) < limit and len(pairs) * len(candidates) < 1 << 30:
            return first_missed(by_word(self.differences(pairs)), len(pairs), candidates) < 0
        budget.check()
        return np.concatenate([self.are_tests(piece, budget) for piece in np.array_split(candidates, 4)])

    def inseparable(self, budget: Budget = _UNLIMITED) -> Inseparable:
        pairs, state = self._walk(self.every_column, self.repeats, NAMED_PAIRS, budget)
        count, named = int(state[WEIGHT]), self.origin[pairs].tolist()
        if self.table.classes is None:
            count += int((self.repeats * (self.repeats - 1) // 2).sum())
            copies = np.flatnonzero(self.origin[self._kinds] != self._rows)[:NAMED_PAIRS]
            named += [[self.origin[self._kinds[row]], row] for row in copies]
        rows = self.table.rows
        return Inseparable(count, [(rows[a], rows[b]) for a, b in sorted(named)[:NAMED_PAIRS]], int(state[FOUND]))

    def name_pair(self, pair: Ints) -> tuple[str, str]:
        return self.table.rows[self.origin[pair[0]]], self.table.rows[self.origin[pair[1]]]

    def refine(self, blocks: Ints, column: int) -> Ints:
        """Split numbered blocks of rows by a column. The new numbers follow the old ones, then the values."""
        keys = blocks * (self.values[column] + 1) + self.table.codes[self.origin, column] + 1
        return np.unique(keys, return_inverse=True)[1]

    def separated_within(self, rows: Ints, blocks: Ints) -> Ints:
        """For each column, how many required pairs of these rows it separates inside their blocks."""
        separated = self._separated(rows, blocks)
        if self.table.classes is not None:
            separated -= self._separated(rows, blocks * (self.labels.max(initial=0) + 1) + self.labels[rows])
        return separated

    def _separated(self, rows: Ints, blocks: Ints) -> Ints:
        order = np.argsort(blocks, kind="stable")
        run_sizes = np.unique(blocks, return_counts=True)[1]
        crowded = rows[order[np.repeat(run_sizes > 1, run_sizes)]]
        separated, counts = np.zeros((len(self.every_column), 64), np.uint64), np.empty((FEW_VALUES, 64), np.uint64)
        ends, seen = np.cumsum(run_sizes[run_sizes > 1]), np.zeros(self.values.max() + 1, np.int64)
        count_separated(self.planes[crowded], ends, np.flatnonzero(self.values > FEW_VALUES), counts, seen, separated)
        return separated.ravel()[: self.columns].astype(np.int64)
