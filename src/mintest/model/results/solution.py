"""What `solve` and `check` return."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..errors import InputError
from ..table import Table
from .doubt import Doubt
from .stored import Stored, optional, views

Test = tuple[str, ...]
Pair = tuple[str, str]
Status = Literal["complete", "optimal", "stopped"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Factor(Stored):
    """Every test holds one of `size` choices, of which the first are listed. Any column stands for its twins."""

    size: int
    choices: list[Test]


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution(Stored):
    """The exact answer, or as much of it as was proven in time. docs/json.md describes each field."""

    format: int = 1
    status: Status
    length: int
    lower_bound: int
    count: int | None
    tests: list[Test]
    truncated: bool
    mandatory: Test
    inseparable_pairs: int
    engine: str
    seconds: dict[str, float]
    partial: bool = False
    interrupted: bool = False
    found: int = 0
    inseparable: list[Pair] = field(default_factory=list)
    twins: list[Test] = field(default_factory=list)
    common: Test = ()
    factors: list[Factor] = field(default_factory=list)
    shares: dict[str, float] | None = None
    doubts: list[Doubt] = field(default_factory=list)
    cost: Decimal | None = optional()
    cost_lower_bound: Decimal | None = optional()
    count_by_length: dict[int, int] | None = optional()
    max_length: int | None = optional()
    scheduler_lost: bool | None = optional()
    proofs: list[str] | None = optional()
    distance: int | None = optional()
    short_pairs: int | None = optional()
    short: list[Pair] | None = optional()
    tolerance: int | None = optional()
    unseparated_pairs: int | None = optional()
    unseparated: list[Pair] | None = optional()
    thresholds: dict[str, list[str]] | None = optional()
    counted_by: str | None = optional()
    against: str | None = optional()
    cover: bool | None = optional()
    uncovered: list[str] | None = optional()
    effort: dict[str, int] | None = optional()
    columns: int | None = optional()
    total_cost: Decimal | None = optional()
    _table: Table | None = field(default=None, compare=False)
    _all_tests: Callable[[float | None], Iterator[Test]] | None = field(default=None, compare=False)

    def __getstate__(self) -> dict[str, object]:
        """A pickled result is like a stored one: it holds the listed tests, not the means to find the others."""
        return self.__dict__ | {"_all_tests": None, "_table": None}

    def to_html(self) -> str:
        """The answer as one self-contained page."""
        return views["page"](self)

    def _first_test(self) -> Test:
        """Also where none is listed; empty if there is none at all."""
        return self.tests[0] if self.tests else next(self.iter_tests(), ())

    def iter_tests(self, time_limit: float | None = None) -> Iterator[Test]:
        """Every test found, not only the listed ones, in constant memory. Raises `StoppedError` at the time limit."""
        if not self.truncated:
            return iter(self.tests)
        if self._all_tests is None:
            raise InputError("a stored result holds only its listed tests: solve the table again for the others")
        return self._all_tests(time_limit)


@dataclass(frozen=True, kw_only=True, repr=False)
class Check(Stored):
    """Whether a set of columns is a test and a dead-end one, with the rows or the column that show it."""

    format: int = 1
    test: Test
    is_test: bool
    is_dead_end: bool
    unseparated: Pair | None
    removable: str | None
    witnesses: dict[str, Pair]
    lacking: Test = ()
    doubts: list[Doubt] = field(default_factory=list)
    cost: Decimal | None = optional()
    distance: int | None = optional()
    short_pairs: int | None = optional()
    tolerance: int | None = optional()
    unseparated_pairs: int | None = optional()
    achieved_distance: int | None = optional()
    closest_pairs: list[Pair] | None = optional()
    inseparable_pairs: int | None = optional()
    inseparable: list[Pair] | None = optional()
    against: str | None = optional()
    cover: bool | None = optional()
    uncovered: list[str] | None = optional()
    missed: list[str] | None = optional()
