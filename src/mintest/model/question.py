"""What is asked of a table."""

import re
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

from .costs import Costs
from .errors import InputError

MOST_DISTANCE = 1000
_TOLERANCE = re.compile(r"[0-9]{1,18}|(100(\.0*)?|[0-9]{1,2}(\.[0-9]*)?|\.[0-9]+) ?%")


@dataclass(frozen=True)
class Question:
    """All minimal tests, unless a field says otherwise. A combination that has no meaning is refused."""

    one: bool = False
    dead_end: bool = False
    max_length: int | None = None
    costs: Costs | None = None
    listed: int = 1000
    distance: int = 1
    tolerance: int | str = 0  # a number of pairs, or a share of them such as "2%"

    def __post_init__(self) -> None:
        if self.dead_end and (self.one or self.costs is not None):
            raise InputError(
                f"--dead-end asks for all dead-end tests, so it does not go with {'--one' if self.one else '--costs'}"
            )
        if self.max_length is not None and not self.dead_end:
            raise InputError("--max-length bounds the dead-end tests, so it needs --dead-end")
        if self.listed < 0 or (self.max_length or 0) < 0:
            raise InputError("--limit and --max-length must not be negative")
        if not isinstance(self.distance, Integral) or not 1 <= self.distance <= MOST_DISTANCE:
            raise InputError(f"--distance takes a whole number from 1 to {MOST_DISTANCE:,}, not {self.distance!r}")
        if not _TOLERANCE.fullmatch(str(self.tolerance)):
            raise InputError(
                f"--tolerance takes a number of pairs, or a share of them such as 2%, not {self.tolerance!r}"
            )
        if self.dead_end and self.distance > 1:
            raise InputError("--distance does not go with --dead-end")
        others = {"--dead-end": self.dead_end, "--distance": self.distance > 1}
        if self.is_tolerant and any(others.values()):
            raise InputError(f"--tolerance does not go with {max(others, key=others.__getitem__)}")

    @property
    def is_tolerant(self) -> bool:
        return Fraction(str(self.tolerance).rstrip("% ")) > 0

    def tolerated(self, pairs: int) -> int:
        """How many of so many pairs may stay together."""
        text = str(self.tolerance)
        return Fraction(text.rstrip("% ")) * pairs // 100 if text.endswith("%") else int(text)
