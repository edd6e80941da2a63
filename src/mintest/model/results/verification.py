"""What `verify` returns."""

from __future__ import annotations

from dataclasses import dataclass

from .stored import Stored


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
