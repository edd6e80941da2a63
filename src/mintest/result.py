"""The values that the public functions return. Each is plain data with a JSON form."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from .errors import InputError
from .stored import Stored
from .table import Table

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
    cost: Decimal | None = field(default=None, metadata={"optional": True})
    cost_lower_bound: Decimal | None = field(default=None, metadata={"optional": True})
    count_by_length: dict[int, int] | None = field(default=None, metadata={"optional": True})
    max_length: int | None = field(default=None, metadata={"optional": True})
    _all_tests: Callable[[float | None], Iterator[Test]] | None = field(default=None, compare=False)

    def __getstate__(self) -> dict[str, object]:
        """A pickled result is like a stored one: it holds the listed tests, not the means to find the others."""
        return self.__dict__ | {"_all_tests": None}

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
    cost: Decimal | None = field(default=None, metadata={"optional": True})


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


@dataclass(frozen=True, kw_only=True, repr=False)
class Confirmation(Stored):
    """How far a second engine got: `all` of the answer, its `length` alone, or `nothing`."""

    engine: str
    confirmed: Literal["all", "length", "nothing"]
    seconds: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(Stored):
    """The paper's method, or someone's claims, against the exact answer."""

    format: int = 1
    exact: Solution
    confirmed_by: list[str]
    confirmations: list[Confirmation]
    interrupted: bool = False
    _table: Table | None = field(default=None, compare=False)

    def to_html(self) -> str:
        """The audit as one self-contained page."""
        from .report.audit_page import audit_page

        return audit_page(self)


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


@dataclass(frozen=True, kw_only=True, repr=False)
class Verification(Stored):
    """Whether a certificate holds. If not, `reason` says why, and the other fields are only what it claims."""

    format: int = 1
    valid: bool
    reason: str | None
    length: int | None
    count: int | None
    settings: dict[str, object]
    seconds: float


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
