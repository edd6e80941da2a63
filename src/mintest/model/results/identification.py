"""What `identify` returns."""

from __future__ import annotations

from dataclasses import dataclass

from .doubt import Doubt
from .stored import Stored, optional


@dataclass(frozen=True, kw_only=True, repr=False)
class Near(Stored):
    """A row that does not match a sample, and the columns that separate the two."""

    row: str
    mismatches: list[str]
    class_name: str | None = optional()


@dataclass(frozen=True, kw_only=True, repr=False)
class Sample(Stored):
    """`compared` counts the columns in which it has no gap. `classes` are those of its `matches`, each once."""

    name: str
    compared: int
    matches: list[str]
    classes: list[str] | None = optional()
    nearest: list[Near]


@dataclass(frozen=True, kw_only=True, repr=False)
class Identification(Stored):
    """Which row each new sample is. docs/json.md describes each field."""

    format: int = 1
    test: list[str]
    samples: list[Sample]
    notes: list[str]
    doubts: list[Doubt]
