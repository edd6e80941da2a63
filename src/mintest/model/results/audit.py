"""What an audit returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..table import Table
from .doubt import Doubt
from .solution import Pair, Solution, Status, Test
from .stored import Stored, optional, views


@dataclass(frozen=True, kw_only=True, repr=False)
class Claim(Stored):
    """The verdict on one claimed test. `excess` is how much longer or dearer it is than the proven optimum."""

    test: Test
    verdict: Literal["minimal", "dead-end", "redundant", "not-a-test"]
    witness: Pair | str | None
    excess: Decimal | None
    refuted: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Proposal(Stored):
    """What the paper's method proposes before correction: an estimate, and the tests of that length."""

    reading: str
    estimate: int
    estimates: dict[str, int]
    local_estimates: dict[str, int]
    betas: list[float]
    pairs: int
    length_error: int | None
    status: Literal["complete", "stopped"]
    count: int
    precision: float | None
    recall: float | None
    false: int | None
    missed: int | None
    false_examples: list[Claim]
    missed_examples: list[Test]
    calibrated: int | None = None
    deduced: bool = False
    estimated_count: int | None = optional()


@dataclass(frozen=True, kw_only=True, repr=False)
class Corrected(Stored):
    """What the paper's method gives after correction, and the work that took."""

    status: Status
    length: int | None
    count: int | None
    corrections: int
    subsets_checked: int
    pairs_compared: int
    precision: float | None
    recall: float | None
    false: int | None
    missed: int | None
    seconds: float
    subsets_needed: int | None = optional()
    seconds_needed: float | None = optional()


@dataclass(frozen=True, kw_only=True, repr=False)
class Confirmation(Stored):
    """What a second engine got: `all` of the answer, the `count` of an unlisted one, its `length` or `nothing`."""

    engine: str
    confirmed: Literal["all", "count", "length", "nothing"]
    seconds: float
    seconds_needed: float | None = optional()


@dataclass(frozen=True, kw_only=True, repr=False)
class ProofCheck(Stored):
    """How much of the answer the verifier has checked by a tree proof: `all`, the `length` alone, or `nothing`."""

    checked: Literal["all", "length", "nothing"]
    seconds: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(Stored):
    """The paper's method, or someone's claims, against the exact answer."""

    format: int = 1
    exact: Solution
    confirmed_by: list[str]
    confirmations: list[Confirmation]
    proof: ProofCheck | None = optional()
    interrupted: bool = False
    doubts: list[Doubt] = field(default_factory=list)
    _table: Table | None = field(default=None, compare=False)

    def to_html(self) -> str:
        """The audit as one self-contained page."""
        return views["page"](self)


@dataclass(frozen=True, kw_only=True, repr=False)
class MethodAudit(Audit):
    """An audit of the paper's method. The proposal is None if time ran out before the method had an estimate."""

    proposal: Proposal | None
    corrected: Corrected


@dataclass(frozen=True, kw_only=True, repr=False)
class ClaimsAudit(Audit):
    """An audit of claimed tests."""

    claims: list[Claim]
    precision: float | None
    recall: float | None
    missed: int | None
    missed_examples: list[Test]

    @property
    def refuted(self) -> bool:
        return any(claim.refuted for claim in self.claims)
