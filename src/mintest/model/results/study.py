"""What `experiment` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from .stored import Stored


@dataclass(frozen=True, kw_only=True, repr=False)
class Score(Stored):
    """How one heuristic did on the `cases` whose minimal length is proven. The six outcomes add up to those."""

    cases: int
    exact: int
    longer: int
    shorter: int
    not_a_test: int
    error: int
    timeout: int
    unproven: int
    first_error: str | None
    counterexample: str | None


@dataclass(frozen=True, kw_only=True, repr=False)
class StudyProgress(Stored):
    """How far an experiment has come. `unfinished` cases have a record but no complete exact answer."""

    format: int = 1
    folder: str
    cases: int
    recorded: int
    unfinished: int
    disagreements: int
    interrupted: bool
    heuristics: dict[str, Score] = field(default_factory=dict)
    _first_table: tuple[tuple[str, ...], ...] = ()
    _legend: tuple[str, ...] = ()
