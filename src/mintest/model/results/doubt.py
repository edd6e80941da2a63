"""What was uncertain in the reading of a table."""

from dataclasses import dataclass

from .stored import Stored, optional


@dataclass(frozen=True, kw_only=True, repr=False)
class Doubt(Stored):
    """A warning of the reader, and the option that would settle it. It is `decisive` if the shown test rests on it."""

    kind: str
    text: str
    option: str | None
    decisive: bool | None = optional()
