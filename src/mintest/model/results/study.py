"""What `experiment` returns."""

from __future__ import annotations

from dataclasses import dataclass

from .stored import Stored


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
