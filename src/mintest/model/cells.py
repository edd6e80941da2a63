"""A table's cells, and when two of them differ."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .lists import Ints, Lists

MISSING = -1
MAX_CELLS = 250_000_000  # that are ever held one by one, unless a user asks for `codes`

Codes = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, eq=False)
class Cells:
    """They are held as a code for each, or `listed`: for each row of a cover, the columns in which it shows."""

    held: Codes | Lists
    values: Sequence[Sequence[object]] = ()  # what each column's codes stand for
    # The columns in which different codes may still not differ: the states that each code allows, or for numbers
    # in rising order, the highest code that is within the resolution of each.
    states: Mapping[int, NDArray[np.bool_]] = field(default_factory=dict)
    reach: Mapping[int, Ints] = field(default_factory=dict)

    @property
    def listed(self) -> Lists | None:
        return self.held if isinstance(self.held, Lists) else None

    @cached_property
    def codes(self) -> Codes:
        return self.held.flags().view(np.int8) if isinstance(self.held, Lists) else self.held

    @property
    def are_vast(self) -> bool:
        """Whether `codes` must not be asked for."""
        return isinstance(self.held, Lists) and len(self.held) * self.held.width > MAX_CELLS

    @property
    def overlapping(self) -> list[int]:
        return [*self.states, *self.reach]

    def of_rows(self, rows: NDArray[Any], columns: Sequence[int] | Ints | None = None) -> Codes:
        """Their codes in these columns, by default in all."""
        if columns is None:
            return self.held.take(rows).flags().view(np.int8) if isinstance(self.held, Lists) else self.held[rows]
        columns = np.array(columns, int)
        if isinstance(self.held, Lists):
            distinct, places = np.unique(columns, return_inverse=True)
            return self.held.take(rows).select(distinct).flags().view(np.int8).take(places, axis=1)
        return self.held[np.ix_(rows, columns)] if len(rows) < len(self.held) else self.held[:, columns][rows]

    def of_columns(self, columns: Sequence[int]) -> Codes:
        if isinstance(self.held, Lists):
            return self.held.transposed.take(np.array(columns, int)).flags().view(np.int8).T
        return self.held[:, list(columns)]

    def varying(self, rows: NDArray[Any]) -> Ints:
        """At least the columns in which some of these rows differ."""
        if isinstance(self.held, Lists):
            return np.unique(self.held.take(rows).members)
        return np.arange(self.held.shape[1])

    def text(self, row: int, column: int) -> str:
        code = int(column in self.held[row] if isinstance(self.held, Lists) else self.held[row, column])
        return "?" if code == MISSING else str(self.values[column][code] if self.values else code)

    def separate(
        self, first: NDArray[Any], second: NDArray[Any], columns: Sequence[int] | Ints | None
    ) -> NDArray[np.bool_]:
        one, other = self.of_rows(first, columns), self.of_rows(second, columns)
        apart = (one != other) & (one != MISSING) & (other != MISSING)
        for at, column in enumerate(range(one.shape[1]) if columns is None else columns) if self.overlapping else ():
            if (states := self.states.get(column)) is not None:
                apart[:, at] &= ~(states[one[:, at]] & states[other[:, at]]).any(axis=1)
            elif (reach := self.reach.get(column)) is not None:
                apart[:, at] &= (one[:, at] > reach[other[:, at]]) | (other[:, at] > reach[one[:, at]])
        return apart
