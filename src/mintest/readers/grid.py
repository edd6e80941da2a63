"""Cells before they have a meaning: what every file format is read into."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from .cells.values import Value, clean, value_of
from .limits import MAX_CELLS, MAX_ROWS, check_size


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells, each the number of its text."""

    source: str
    cells: NDArray[Any]
    texts: list[str]
    header: bool | None = None  # None: to be detected
    row_names: bool | None = None  # whether the first column holds them; None: to be detected
    notes: list[str] = field(default_factory=list)

    @cached_property
    def values(self) -> list[Value]:
        return [value_of(text) for text in self.texts]

    def row(self, row: int) -> list[str]:
        return [self.texts[cell] for cell in self.cells[row].tolist()]

    def transposed(self) -> Grid:
        return replace(self, cells=self.cells.T, header=self.row_names, row_names=self.header)


class Numbering(dict[str, int]):
    """Gives each text the next number when it is first looked up. The empty text is 0."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def texts(self) -> list[str]:
        return [clean(text) for text in self]


class Records:
    """Rows as they come, of any length. Blank ones are left out."""

    def __init__(self, source: str, unit: str = "line") -> None:
        self.source, self.unit = source, unit
        self.numbering = Numbering()
        self.cells = array("i")
        self.starts = array("q", [0])
        self.filled = array("q")  # the length without trailing empty cells
        self.lines = array("q")

    def add(self, line: int, row: Sequence[str]) -> None:
        filled = len(row)
        while filled and not clean(row[filled - 1]):
            filled -= 1
        if filled:
            self.cells.extend(map(self.numbering.__getitem__, row))
            self.starts.append(len(self.cells))
            self.filled.append(filled)
            self.lines.append(line)
            if len(self.cells) > MAX_CELLS or len(self.lines) > MAX_ROWS:
                check_size(self.source, len(self.lines), -(-len(self.cells) // len(self.lines)))

    def row(self, record: int) -> list[int]:
        return self.cells[self.starts[record] : self.starts[record] + self.filled[record]].tolist()

    def place(self, record: int) -> str:
        return f"{self.source}, {self.unit} {self.lines[record]}"
