"""The table that every command works on."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .account import Account
from .account import Spelling as Spelling  # pickles of 0.2 and 0.3 look for it here
from .cells import MISSING as MISSING
from .cells import Cells, Codes
from .errors import InputError


@dataclass(frozen=True, eq=False, init=False)
class Table:
    """Named rows and columns of categories. Get one from `read_table`.

    `codes[i, j]` numbers the value of column j in row i from 0, and is -1 where it is missing.
    `classes` numbers each row's class in the same way; without it all pairs of rows must be separated.
    `included` holds the positions of the columns that every test must contain.
    With `against` there are two classes. With `cover` the codes are 0 and 1, and a last row of zeros is one class.
    `cells` and `account` serve the package itself, and may change in any release.
    """

    cells: Cells = field(repr=False)
    columns: tuple[str, ...] = field(repr=False)
    rows: Sequence[str] = field(repr=False)
    classes: NDArray[np.int64] | None = field(repr=False)
    included: tuple[int, ...]
    description: str
    account: Account = field(repr=False)

    def __init__(
        self,
        codes: Codes | None = None,
        columns: tuple[str, ...] = (),
        rows: Sequence[str] = (),
        classes: NDArray[np.int64] | None = None,
        included: tuple[int, ...] = (),
        description: str = "",
        *,
        cells: Cells | None = None,
        account: Account | None = None,
    ) -> None:
        if codes is not None:
            cells = replace(cells, held=codes) if cells else Cells(codes)
        elif cells is None:
            raise TypeError("a Table needs its codes")
        given = cells, columns, rows, classes, included, description, account or Account()
        vars(self).update(zip((each.name for each in fields(self)), given, strict=True))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of 0.3 or earlier has the fields of the cells and of the account among the table's own."""
        if "cells" not in state:
            cells, account = (
                {each.name: state.pop(f"_{each.name}") for each in fields(kind) if f"_{each.name}" in state}
                for kind in (Cells, Account)
            )
            state |= {"cells": Cells(state.pop("codes"), **cells), "account": Account(**account)}
        vars(self).update(state)

    @property
    def codes(self) -> Codes:
        """A sparse cover builds them when they are first asked for, a byte for each cell."""
        return self.cells.codes

    def separates(
        self, first: NDArray[Any], second: NDArray[Any], columns: Sequence[int] | None = None
    ) -> NDArray[np.bool_]:
        """For each pair of a first and a second row, which of the columns (by default, of all) tell the two apart."""
        return self.cells.separate(first, second, columns)

    def partitions(self, column: int) -> bool:
        """Whether the column separates any two rows of different codes, so that it sorts the rows into blocks."""
        cells = self.cells
        return column not in cells.states and column not in cells.reach and MISSING not in cells.of_columns([column])

    @property
    def required_pairs(self) -> int:
        """How many pairs of rows must be told apart, inseparable ones included."""
        sizes = (
            np.ones(len(self.rows), int) if self.classes is None else np.bincount(self.classes[self.classes != MISSING])
        )
        return int(sizes.sum() ** 2 - (sizes**2).sum()) // 2

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.columns)}

    def positions(self, names: Iterable[str], place: str = "test") -> list[int]:
        """The positions of the named columns, in table order. `place` says in an error where the names came from."""
        return sorted({find_column(name, self._positions, place, self.account.aside) for name in names})

    def names(self, positions: Iterable[int]) -> tuple[str, ...]:
        """The names of the columns at these positions."""
        return tuple(self.columns[position] for position in positions)


def given_rows(table: Table) -> int:
    """How many rows came from the source."""
    return len(table.rows) - table.account.covering


def with_account(table: Table, **changes: Any) -> Table:
    return replace(table, account=replace(table.account, **changes))


def thresholds_of(table: Table, positions: Iterable[int]) -> dict[str, list[str]] | None:
    """With cuts: the source's columns that these come from, each with its thresholds, if it has any."""
    found: dict[str, list[str]] = {}
    for position in sorted(positions):
        name, threshold = table.account.cuts.get(position, (table.columns[position], None))
        found.setdefault(name, []).extend([] if threshold is None else [f"{threshold:f}"])
    return found if table.account.cuts else None


def find_column(name: str, positions: dict[str, int], place: str, aside: Collection[str] = ()) -> int:
    """The position of a column, or an error that suggests what was meant.

    Letter case may differ if that leaves no doubt, even among the file's columns that were set `aside`.
    """
    name = str(name).strip()
    if name in positions:
        return positions[name]
    if name in aside:
        raise InputError(f"{place}: {name} is left out, or is the class or id column")
    close = [other for other in (*positions, *aside) if other.casefold() == name.casefold()]
    if len(close) == 1:
        return find_column(close[0], positions, place, aside)
    raise _unknown(name, list(positions), close, place, "column")


def find_row(name: str, positions: dict[str, int], place: str, kind: str = "row") -> int:
    """The same for a row or a class."""
    name = str(name).strip()
    close = [name] if name in positions else [other for other in positions if other.casefold() == name.casefold()]
    if len(close) == 1:
        return positions[close[0]]
    raise _unknown(name, list(positions), close, place, kind)


def _unknown(name: str, known: list[str], close: list[str], place: str, kind: str) -> InputError:
    shown = ", ".join(known) if len(known) <= 8 else f"{', '.join(known[:4])}, ..., {known[-1]}"
    close = close or difflib.get_close_matches(name, known[:5000], n=1, cutoff=0.75)
    hint = f"did you mean {' or '.join(map(repr, close))}? " if close else ""
    return InputError(
        f"{place}: no {kind} is named {name!r} ({hint}the {kind}{'es' if kind == 'class' else 's'} are {shown})"
    )
