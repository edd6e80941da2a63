"""What is asked of a table."""

from dataclasses import dataclass

from .costs import Costs
from .errors import InputError


@dataclass(frozen=True)
class Question:
    """All minimal tests, unless a field says otherwise. A combination that has no meaning is refused."""

    one: bool = False
    dead_end: bool = False
    max_length: int | None = None
    costs: Costs | None = None
    listed: int = 1000
    distance: int = 1

    def __post_init__(self) -> None:
        if self.dead_end and (self.one or self.costs is not None):
            raise InputError(
                f"--dead-end asks for all dead-end tests, so it does not go with {'--one' if self.one else '--costs'}"
            )
        if self.max_length is not None and not self.dead_end:
            raise InputError("--max-length bounds the dead-end tests, so it needs --dead-end")
        if self.listed < 0 or (self.max_length or 0) < 0:
            raise InputError("--limit and --max-length must not be negative")
