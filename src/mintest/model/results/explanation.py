"""What `explain` returns: the paper's steps on one table."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from .doubt import Doubt
from .solution import Pair, Status, Test
from .stored import Stored


@dataclass(frozen=True, kw_only=True, repr=False)
class Block(Stored):
    """Rows that agree on the mandatory columns. `key` gives their values there."""

    key: list[str]
    size: int
    rows: list[str]


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimation(Stored):
    """Step 4 in one form. `rows` are those of the local form."""

    rows: list[str]
    pairs: int
    unseparated: dict[str, int]
    betas: list[float]
    estimates: dict[str, int]


@dataclass(frozen=True, kw_only=True, repr=False)
class Refinement(Stored):
    """Step 5 at one length: the costs of both routes, and the sets that went through each theorem."""

    z1: int
    z2: int | None
    route: str
    theorem2_sets: int
    crowded_sets: int
    theorem1_sets: int
    found_shorter: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Round(Stored):
    """Steps 5 to 7 at one length. `sets` and `tests` count a group of twins as one column."""

    length: int
    refinement: Refinement | None
    sets: int
    tests: int
    outcome: Literal["lowered", "raised", "kept"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(Stored):
    """The paper's steps on one table. What the time limit cut off is None or empty."""

    format: int = 1
    status: Status
    partial: bool
    interrupted: bool
    length: int | None
    count: int | None
    tests: list[Test]
    witnesses: list[dict[str, Pair]]
    sorted_rows: list[str]
    near_pairs: int | None
    stage_pairs: list[int]
    mandatory: dict[str, list[Pair]]
    blocks: list[Block]
    block_count: int | None
    pairs_left: int | None
    whole: Estimation | None
    local: Estimation | None
    reading: str
    estimate: int | None
    twins: list[Test]
    rounds: list[Round]
    corrections: int
    subsets_checked: int
    pairs_compared: int
    seconds: float
    doubts: list[Doubt] = field(default_factory=list)
