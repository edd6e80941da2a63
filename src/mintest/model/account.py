"""The account of a table's reading: where it came from, with which options, and what was set aside or doubted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import NDArray

if TYPE_CHECKING:
    from .results import Doubt


class Spelling(NamedTuple):
    """The file's own cells: `texts[cells[row, position]]`, under `names[position]`."""

    cells: NDArray[Any]
    texts: list[str]
    names: list[str]
    positions: list[int]  # of each of the table's columns
    label: int | None
    identifier: int | None


@dataclass(frozen=True)
class Coding:
    """What it takes to read other cells as those of the `Spelling` were read."""

    kinds: Mapping[int, str] = field(default_factory=dict)  # by position, unless plain
    alphabet: Mapping[str, Any] | None = None
    written_out: Mapping[int, str] = field(default_factory=dict)  # the texts whose meaning only their format knows
    alleles: Sequence[str] | None = None  # by position, where a call gives only their numbers


@dataclass(frozen=True)
class Account:
    options: Mapping[str, Any] = field(default_factory=dict)
    path: str | None = None
    format: str = "a Python object"
    seconds: float = 0.0
    facts: tuple[str, ...] = ()
    spelling: Spelling | None = None
    coding: Coding | None = None
    cuts: Mapping[int, tuple[str, Decimal]] = field(default_factory=dict)  # the file's column, and the threshold
    reference: int | None = None  # the one row that all others must differ from
    aside: frozenset[str] = frozenset()  # the file's columns that are not candidates
    set_aside: Mapping[str, list[str]] = field(default_factory=dict)  # by the reason
    doubts: tuple[Doubt, ...] = ()
    suspects: Mapping[str, Mapping[int, list[int]]] = field(default_factory=dict)  # codes, by kind of doubt and column

    @property
    def covering(self) -> bool:
        """Whether the table's last row is the one of zeros that `cover` adds."""
        return bool(self.options.get("cover"))

    @property
    def asked(self) -> dict[str, Any]:
        """The fields by which a result tells which pairs were required."""
        return {"against": self.options.get("against"), "cover": self.covering or None}
