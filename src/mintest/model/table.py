"""The table that every command works on."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

if TYPE_CHECKING:
    from .results import Doubt

MISSING = -1


class Spelling(NamedTuple):
    """The file's own cells: `texts[cells[row, position]]`, under `names[position]`."""

    cells: NDArray[Any]
    texts: list[str]
    names: list[str]
    positions: list[int]  # of each of the table's columns
    label: int | None
    identifier: int | None


@dataclass(frozen=True, eq=False)
class Table:
    """Named rows and columns of categories. Get one from `read_table`.

    `codes[i, j]` numbers the value of column j in row i from 0, and is -1 where it is missing.
    `classes` numbers each row's class in the same way; without it all pairs of rows must be separated.
    `included` holds the positions of the columns that every test must contain.
    With `against` there are two classes. With `cover` the codes are 0 and 1, and a last row of zeros is one class.
    """

    codes: NDArray[np.signedinteger[Any]] = field(repr=False)
    columns: tuple[str, ...] = field(repr=False)
    rows: Sequence[str] = field(repr=False)
    classes: NDArray[np.int64] | None = field(default=None, repr=False)
    included: tuple[int, ...] = ()
    description: str = ""
    _options: dict[str, Any] = field(default_factory=dict, repr=False)
    _values: Sequence[Sequence[object]] = field(default=(), repr=False)  # what each column's codes stand for
    _aside: frozenset[str] = field(default=frozenset(), repr=False)  # the file's columns that are not candidates
    _path: str | None = field(default=None, repr=False)
    _seconds: float = field(default=0.0, repr=False)
    # The columns in which different codes may still not differ: the states that each code allows, or for numbers
    # in rising order, the highest code that is within the resolution of each.
    _states: Mapping[int, NDArray[np.bool_]] = field(default_factory=dict, repr=False)
    _reach: Mapping[int, NDArray[np.int64]] = field(default_factory=dict, repr=False)
    _cuts: Mapping[int, tuple[str, Decimal]] = field(default_factory=dict, repr=False)  # the column and the threshold
    _spelling: Spelling | None = field(default=None, repr=False)
    _reference: int | None = field(default=None, repr=False)  # the one row that all others must differ from
    # The account of the reading. `_suspects` has, by the kind of doubt, the columns and their codes that it is about.
    _format: str = field(default="a Python object", repr=False)
    _facts: tuple[str, ...] = field(default=(), repr=False)
    _set_aside: Mapping[str, list[str]] = field(default_factory=dict, repr=False)
    _doubts: tuple[Doubt, ...] = field(default=(), repr=False)
    _suspects: Mapping[str, Mapping[int, list[int]]] = field(default_factory=dict, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier version lacks the later fields."""
        self.__dict__.update(vars(Table(state["codes"], (), ())) | state)

    def separates(
        self, first: NDArray[Any], second: NDArray[Any], columns: Sequence[int] | None = None
    ) -> NDArray[np.bool_]:
        """For each pair of a first and a second row, which of the columns (by default, of all) tell the two apart."""
        codes = self.codes
        if columns is not None:
            few_pairs = len(first) < len(codes)
            one, other = (
                codes[np.ix_(rows, np.array(columns, int))] if few_pairs else codes[:, columns][rows]
                for rows in (first, second)
            )
        else:
            one, other = codes[first], codes[second]
        apart = (one != other) & (one != MISSING) & (other != MISSING)
        for at, column in (
            enumerate(range(len(self.columns)) if columns is None else columns) if self._states or self._reach else ()
        ):
            if (states := self._states.get(column)) is not None:
                apart[:, at] &= ~(states[one[:, at]] & states[other[:, at]]).any(axis=1)
            elif (reach := self._reach.get(column)) is not None:
                apart[:, at] &= (one[:, at] > reach[other[:, at]]) | (other[:, at] > reach[one[:, at]])
        return apart

    def partitions(self, column: int) -> bool:
        """Whether the column separates any two rows of different codes, so that it sorts the rows into blocks."""
        return column not in self._states and column not in self._reach and MISSING not in self.codes[:, column]

    @property
    def required_pairs(self) -> int:
        """How many pairs of rows must be told apart, inseparable ones included."""
        sizes = (
            np.ones(len(self.codes), int)
            if self.classes is None
            else np.bincount(self.classes[self.classes != MISSING])
        )
        return int(sizes.sum() ** 2 - (sizes**2).sum()) // 2

    @property
    def _covering(self) -> bool:
        """Whether the last row is the one of zeros that `cover` adds."""
        return bool(self._options.get("cover"))

    @property
    def _given_rows(self) -> int:
        """How many rows came from the source."""
        return len(self.rows) - self._covering

    @property
    def _asked(self) -> dict[str, Any]:
        """The fields by which a result tells which pairs were required."""
        return {"against": self._options.get("against"), "cover": self._covering or None}

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.columns)}

    def positions(self, names: Iterable[str], place: str = "test") -> list[int]:
        """The positions of the named columns, in table order. `place` says in an error where the names came from."""
        return sorted({find_column(name, self._positions, place, self._aside) for name in names})

    def _cell(self, row: int, column: int) -> str:
        code = int(self.codes[row, column])
        return "?" if code == MISSING else str(self._values[column][code] if self._values else code)

    def _thresholds(self, positions: Iterable[int]) -> dict[str, list[str]] | None:
        """With cuts: the source's columns that these come from, each with its thresholds, if it has any."""
        found: dict[str, list[str]] = {}
        for position in sorted(positions):
            name, threshold = self._cuts.get(position, (self.columns[position], None))
            found.setdefault(name, []).extend([] if threshold is None else [f"{threshold:f}"])
        return found if self._cuts else None

    def names(self, positions: Iterable[int]) -> tuple[str, ...]:
        """The names of the columns at these positions."""
        return tuple(self.columns[position] for position in positions)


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
