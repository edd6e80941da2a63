"""What `inspect` returns."""

from __future__ import annotations

from dataclasses import dataclass

from .doubt import Doubt
from .stored import Stored


@dataclass(frozen=True, kw_only=True, repr=False)
class Spelled(Stored):
    """A value, the number of cells that have it, and the first ways in which the file spells it."""

    value: str
    count: int
    spellings: list[str]


@dataclass(frozen=True, kw_only=True, repr=False)
class Inspection(Stored):
    """How a table was read. docs/json.md describes each field."""

    format: int = 1
    source: str
    input_format: str
    layout: list[str]
    rows: int
    columns: int
    corner: list[list[str]]
    distinct_values: int
    values: list[Spelled]
    gaps: Spelled
    set_aside: dict[str, list[str]]
    doubts: list[Doubt]
    inseparable_pairs: int
    groups: list[list[str]] | None
    cover: bool = False
