"""The settings of a run of the method, and its record."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..hitting.families.family import Family
from ..hitting.families.tally import Tally
from ..hitting.reducing.twins import Group
from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.separation import Separator
from ..model.errors import InputError
from ..model.results import Round, Status
from ..runtime import bits
from ..runtime.bits import Ints, Words
from .step2_mandatory import Mandatory
from .step4_estimate import READINGS, ColumnCounts
from .step5_refine import ROUTES
from .subsets import Work

ESTIMATES = (*READINGS, *(f"{reading}-local" for reading in READINGS), "calibrated")


@dataclass(frozen=True)
class Settings:
    estimate: str | int = "product"
    route: str = "auto"
    first_only: bool = False
    listed: int = 20
    most_subsets: float = math.inf

    def __post_init__(self) -> None:
        if self.estimate not in ESTIMATES and not str(self.estimate).isdecimal():
            raise InputError(f"no estimate is named {self.estimate!r}: give a length, or one of {', '.join(ESTIMATES)}")
        if self.route not in ROUTES:
            raise InputError(f"no route is named {self.route!r}: choose one of {', '.join(ROUTES)}")


@dataclass
class Trace:
    """Filled in step by step, so that it is true wherever the time runs out."""

    separator: Separator
    work: Work
    order: Ints | None = None
    whole: ColumnCounts | None = None
    mandatory: Mandatory | None = None
    blocks: Ints | None = None
    local_rows: Ints | None = None
    local: ColumnCounts | None = None
    estimates: dict[str, int] = field(default_factory=dict)
    local_estimates: dict[str, int] = field(default_factory=dict)
    estimate: int | None = None
    free: list[Group] = field(default_factory=list)
    problem: WorkingSet | None = None  # the pairs inside the blocks, on the free columns
    rounds: list[Round] = field(default_factory=list)
    corrections: int = 0
    built: Tally | None = None  # the tests of the present length
    length_proven: bool = False  # whether nothing shorter than those exists
    finished: bool = False
    first_only: bool = False
    seconds: float = 0.0

    @property
    def length(self) -> int | None:
        if self.built is None or not self.built.count or not self.length_proven:
            return None
        return len(self.built.part.forced) + min(self.built.by_length)

    @property
    def status(self) -> Status:
        return "complete" if self.finished and not self.first_only else "stopped" if self.length is None else "optimal"

    @property
    def count(self) -> int | None:
        return self.built.count if self.built and self.status == "complete" else None

    def blocks_of(self, tally: Tally) -> Iterator[Words]:
        """A tally's first tests as integral ones, in table order."""
        twins = {group[0]: group for group in self.free if len(group) > 1 and not self.first_only}
        return Family([tally.part.lift(tally.first(), self.separator.columns)], twins).blocks()

    def first_tests(self, tally: Tally | None, count: int) -> list[list[int]]:
        tests: list[list[int]] = []
        for block in self.blocks_of(tally) if tally else ():
            tests += map(bits.members, block[: count - len(tests)])
            if len(tests) == count:
                break
        return tests
