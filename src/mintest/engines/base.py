"""What engines and methods share: the bounds of a part, and the one interface of the engines."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

from ..hitting.families.circuit import Circuit
from ..hitting.families.tally import Tally
from ..hitting.finding.finders import Finder, finder_for
from ..hitting.reducing.lagrangian import Weights
from ..hitting.reducing.problem import Part
from ..model.errors import DisagreementError
from ..model.proof_steps import Core
from ..runtime.bits import Words
from ..runtime.budget import Budget


@dataclass(eq=False)
class Bounds:
    """What is known of a part's optimum. Engines update it as they go, so it survives a time limit."""

    part: Part
    best: Words
    upper: int
    lower: int
    disjoint: int = 0  # how many differences with no column in common a greedy choice finds
    allowance: int = 0  # if not 0, the optimum is no cost, but the pairs that columns of at most this cost leave
    prover: str = ""  # the method that has proven `lower`, if one has
    lister: str = ""  # and the one that lists or counts the tests
    root: Weights | None = None
    cores: list[Core] | None = None  # if some prove `lower`
    finder: Finder | None = None
    tally: Tally | None = None  # where tests may be counted without being yielded; with none, every test must be
    out_of_reach: bool = False  # whether no method can finish the proof in time
    effort: Counter[str] = field(default_factory=Counter)  # what each device has done

    @property
    def closed(self) -> bool:
        return self.lower == self.upper

    @property
    def linear(self) -> bool:
        """Whether linear programs have paid here, or must be used."""
        return (self.lister or self.prover) in ("linear", "root") or self.part.distance > 1

    def value_of(self, columns: Words, budget: Budget) -> int:
        return int(self.part.cost_of(columns[None])[0])

    def offer(self, tests: Words) -> None:
        """Keep the cheapest of these tests, if it beats the best one."""
        costs = self.part.cost_of(tests)
        if len(tests) and costs.min() < self.upper:
            self.best, self.upper = tests[costs.argmin()].copy(), int(costs.min())
            self.prove(self.lower)

    def prove(self, lower: int, prover: str = "") -> None:
        if lower > self.lower:
            self.lower, self.prover, self.cores = lower, prover, None
        if self.lower > self.upper:
            raise DisagreementError(f"a set that reaches {self.upper} contradicts the proven lower bound {self.lower}")

    def local_search(self, budget: Budget) -> Finder | None:
        """The one that suits the part, if any does. It is kept, and goes on from where it was left."""
        self.finder = self.finder or finder_for(self.part, self.best, budget)
        return self.finder

    def improve(self, work: float, budget: Budget) -> None:
        """Lower the upper bound until local search fails to within `work` operations."""
        while work and not self.closed and (finder := self.local_search(budget)):
            if (test := finder.find(self.upper - 1, work, budget)) is None:
                return
            self.offer(test[None])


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
