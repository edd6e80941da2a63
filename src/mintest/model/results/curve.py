"""What `best` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal

from ..table import Table
from .doubt import Doubt
from .solution import Pair, Test
from .stored import Stored, optional, views


@dataclass(frozen=True, kw_only=True, repr=False)
class Point(Stored):
    """The best columns of this `length` or `budget`. They are proven best if they reach the `lower_bound`."""

    length: int
    test: Test
    unseparated_pairs: int
    lower_bound: int
    share: float
    rows_told_apart: int
    budget: Decimal | None = optional()
    cost: Decimal | None = optional()


@dataclass(frozen=True, kw_only=True, repr=False)
class Curve(Stored):
    """For each length or budget, the columns that leave the fewest pairs together. docs/json.md has the fields."""

    format: int = 1
    curve: list[Point]
    pairs: int
    rows: int
    inseparable_pairs: int
    inseparable: list[Pair]
    partial: bool
    interrupted: bool
    seconds: dict[str, float]
    doubts: list[Doubt] = field(default_factory=list)
    against: str | None = optional()
    cover: bool | None = optional()
    columns: int | None = optional()
    total_cost: Decimal | None = optional()
    _table: Table | None = field(default=None, compare=False)

    def to_html(self) -> str:
        """The curve as one self-contained page."""
        return views["page"](self)
