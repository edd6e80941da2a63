"""The one interface of the engines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

from ..hitting.finding.finders import Finder
from ..hitting.reducing.problem import Part
from ..model.errors import DisagreementError
from ..runtime.bits import Words
from ..runtime.budget import Budget


@dataclass
class Bounds:
    """What is known of a part's optimum. Engines update it as they go, so it survives a time limit."""

    part: Part
    best: Words
    upper: int
    lower: int
    finder: Finder | None = None
    linear: bool = False  # whether the search has found linear programs to pay here
    out_of_reach: bool = False  # whether it has given up the proof, to look for better tests
    effort: Counter[str] = field(default_factory=Counter)  # what each device has done

    @property
    def closed(self) -> bool:
        return self.lower == self.upper

    def offer(self, tests: Words) -> None:
        """Keep the cheapest of these tests, if it beats the best one."""
        costs = self.part.cost_of(tests)
        if len(tests) and costs.min() < self.upper:
            self.best, self.upper = tests[costs.argmin()].copy(), int(costs.min())
            self.prove(self.lower)

    def prove(self, lower: int) -> None:
        self.lower = max(self.lower, lower)
        if self.lower > self.upper:
            raise DisagreementError(f"a test of size {self.upper} contradicts the proven lower bound {self.lower}")


class Engine(Protocol):
    """Every method raises `StoppedError` when the budget ends. Tests come in batches, each test once."""

    @property
    def name(self) -> str:
        """Who to credit with the answer."""

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        """Close the bounds."""

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        """Close the bounds, and yield all tests of that cost."""

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        """Yield all minimal hitting sets of the part's listed differences with at most `longest` > 0 columns."""
