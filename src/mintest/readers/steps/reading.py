"""What the steps hand on."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.account import Coding
from ...model.lists import Lists
from ..cells.columns import Categories, Coder
from ..cells.doubts import Suspects
from ..grid import Grid
from ..options import ReadOptions
from ..roles import Roles

Coded = dict[int, tuple[NDArray[Any], Categories]]  # by position in the file


class Column(NamedTuple):
    name: str
    position: int
    codes: NDArray[Any]
    values: list[Any]
    threshold: Decimal | None = None
    states: NDArray[np.bool_] | None = None
    reach: NDArray[np.int64] | None = None


@dataclass
class Reading:
    grid: Grid
    options: ReadOptions
    coder: Coder = field(init=False)
    names: list[str] = field(init=False)  # of the file's columns
    roles: Roles = field(init=False)
    coded: Coded = field(default_factory=dict)
    listed: Lists | None = None  # in place of that, for a sparse cover
    coding: Coding | None = None
    rows: list[str] = field(init=False)
    columns: list[Column] = field(init=False)
    included: set[str] = field(default_factory=set)
    measured: set[str] = field(default_factory=set)  # the file's columns that have cuts or a resolution
    resolutions: dict[int, Decimal] = field(default_factory=dict)
    classes: NDArray[np.int64] | None = None
    reference: int | None = None  # the one row that all others are held against
    settings: dict[str, Any] = field(default_factory=dict)  # options in the form in which they are stored
    # The account: phrases for the "read" line, what was set aside and why, and the doubtful cells.
    facts: list[str] = field(default_factory=list)
    aside: dict[str, list[str]] = field(default_factory=dict)
    suspects: Suspects = field(default_factory=dict)

    @property
    def cells(self) -> str:
        return self.options.get("cells", "auto")

    def set_aside(self, reason: str, positions: list[int]) -> None:
        if positions:
            self.aside[reason] = [self.names[position] for position in positions]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
