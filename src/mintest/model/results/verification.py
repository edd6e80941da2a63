"""What `verify` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal

from .stored import Stored, optional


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
    proofs: list[str] = field(default_factory=list)
    lower_bound: Decimal | None = None
    upper_bound: Decimal | None = None
    costs: dict[str, Decimal] | None = optional()
    distance: int | None = optional()
    note: str | None = optional()
