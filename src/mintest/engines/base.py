"""The one interface of the engines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from ..hitting.families.circuit import Circuit
from ..hitting.families.tally import Tally
from ..hitting.finding.finders import Finder
from ..hitting.reducing.problem import Part
from ..model.errors import DisagreementError
from ..model.proof_steps import Core
from ..runtime.bits import Words
from ..runtime.budget import Budget

if TYPE_CHECKING:
    from .cores.run import CoreRun


@dataclass
class Bounds:
    """What is known of a part's optimum. Engines update it as they go, so it survives a time limit."""

    part: Part
    best: Words
    upper: int
    lower: int
    disjoint: int = 0  # how many differences with no column in common a greedy choice finds
    finder: Finder | None = None
    core_run: CoreRun | None = None
    cores: list[Core] | None = None  # if they are what proves `lower`
    tally: Tally | None = None  # where tests may be counted without being yielded; with none, every test must be
    linear: bool = False  # whether the search has found linear programs to pay here
    out_of_reach: bool = False  # whether it has given up the proof, to look for better tests
    effort: Counter[str] = field(default_factory=Counter)  # what each device has done

    @property
    def closed(self) -> bool:
        return self.lower == self.upper

    @property
    def circuit(self) -> Circuit | None:
        return self.core_run.circuit if self.core_run else None

    def offer(self, tests: Words) -> None:
        """Keep the cheapest of these tests, if it beats the best one."""
        costs = self.part.cost_of(tests)
        if len(tests) and costs.min() < self.upper:
            self.best, self.upper = tests[costs.argmin()].copy(), int(costs.min())
            self.prove(self.lower)

    def prove(self, lower: int) -> None:
        if lower > self.lower:
            self.lower, self.cores = lower, None
        if self.lower > self.upper:
            raise DisagreementError(f"a test of size {self.upper} contradicts the proven lower bound {self.lower}")


class Engine(Protocol):
    """Every method raises `StoppedError` when the budget ends. Tests come in batches, each test once."""

    @property
    def name(self) -> str:
        """Who to credit with the answer."""

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        """Close the bounds."""

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        """Close the bounds, and yield all tests of that cost. A circuit comes last, and holds the earlier ones too."""

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        """Yield all minimal hitting sets of the part's listed differences with at most `longest` > 0 columns."""


class Rival(Protocol):
    """Another method, which shares a part's time with the search and may overtake it."""

    def follow(self, work: int, listed: int) -> None:
        """The search has done this much work, and listed so many sets."""

    def lose_a_round(self) -> None: ...

    @property
    def has_counted(self) -> bool: ...
