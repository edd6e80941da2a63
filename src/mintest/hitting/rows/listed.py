"""The questions of a `Separator` for a cover whose cells are listed. Each takes one pass over those that show."""

from functools import cached_property

import numpy as np

from ...model.lists import Lists
from ...model.table import Table
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from .planes import Planes
from .separation import Separator


class ListedSeparator(Separator):
    """Every required pair is a row and the last one, of zeros. Its difference is the row's list."""

    listed: Lists

    def _distinct_rows(self) -> tuple[Ints, Ints]:
        given = self.table.cells.listed
        assert given is not None
        first, kinds = given.distinct()
        first, kinds = first[first < len(given) - 1], kinds[:-1]  # the row of zeros is of another class than empty ones
        self.listed = given.take(first := np.append(first, len(given) - 1))
        self.values, self.blurred = np.full(self.columns, 2), np.zeros(self.columns, bool)
        return first, np.append(kinds, len(first) - 1)

    @cached_property
    def planes(self) -> Planes:  # type: ignore[override]
        """For the methods that compare rows, on a table that is small enough."""
        values = np.stack(np.broadcast_arrays(self.every_column, bits.from_lists(self.listed)), axis=1)
        return Planes(values, values[:, :0].copy(), values[:, :0].copy())

    @property
    def marks(self) -> None:
        return None

    def with_zeros(self, rows: Ints) -> Ints:
        return np.column_stack([rows, np.full(len(rows), self.rows - 1)])

    def _walk(
        self, columns: Words, distance: int, limit: int, budget: Budget, *, separable: bool, counted: bool
    ) -> tuple[Ints, Ints]:
        needs = np.minimum(distance, self.listed.sizes[:-1]) if separable else distance
        rows = np.flatnonzero(self.listed.sums(bits.unpack(columns, self.columns))[:-1] < needs)
        return self.with_zeros(rows[:limit]), np.array([0, len(rows), self.repeats[rows].sum()])

    def difference_lists(self, pairs: Ints) -> Lists:
        return self.listed.take(pairs.min(axis=1, initial=self.rows))

    def differences(self, pairs: Ints) -> Words:
        if (pairs.max(axis=1, initial=0) < self.rows - 1).any():  # the paper's method compares any two rows
            return super().differences(pairs)
        return bits.from_lists(self.difference_lists(pairs))


def separator_of(table: Table, distance: int = 1) -> Separator:
    return (Separator if table.cells.listed is None else ListedSeparator)(table, distance)
