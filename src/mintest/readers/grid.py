"""Cells before they have a meaning: what every file format is read into."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells.kinds import Alphabet
from .cells.values import NOT_AVAILABLE, Value, unmarked, value_of
from .limits import MAX_CELLS, MAX_ROWS, check_entries, check_size


class Entries(NamedTuple):
    """The cells that a sparse source lists. A place may come twice, but then with the same cell."""

    rows: NDArray[Any]
    columns: NDArray[Any]
    cells: NDArray[Any]


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells, each the number of its text."""

    source: str
    cells: NDArray[Any]
    texts: list[str]
    header: bool | None = None  # None: to be detected
    row_names: bool | None = None  # whether the first column holds them; None: to be detected
    notes: list[str] = field(default_factory=list)
    # What a format may know beside the cells.
    names: list[str] | None = None  # of the columns
    labels: list[str] | None = None  # of the rows
    identifier: int | None = None  # the column of row names
    label: int | None = None  # the class column
    aside: frozenset[int] = frozenset()  # the columns that are no candidates
    loci: frozenset[int] = frozenset()  # the columns that were joined from their alleles
    kind: str | None = None  # what `--cells auto` stands for
    alphabet: Alphabet | None = None
    alleles: list[str] | None = None  # of each column, with commas, where a call gives only their numbers
    gaps: tuple[str, ...] = ()  # its own spellings of a gap
    format: str = "a Python object"
    bare: bool = False  # whether the cells are all data, and each column stands alone
    covering: bool = False  # whether the format asks for `--cover`
    lines: NDArray[Any] | None = None  # where each row stands in the file
    unit: str = "row"  # what those count
    entries: Entries | None = None  # if there are any, `cells` is only their background, and takes no memory
    passed_over: dict[str, list[str]] = field(default_factory=dict)  # what the format has left out, by the reason

    @classmethod
    def of_entries(
        cls, source: str, shape: tuple[int, int], entries: Entries, texts: list[str], absent: int, **known: Any
    ) -> Grid:
        check_entries(source, *shape, len(entries.rows))
        return cls(source, np.broadcast_to(np.int32(absent), shape), texts, entries=entries, **known)

    @classmethod
    def of_cover(
        cls, source: str, rows: NDArray[Any], columns: NDArray[Any], labels: list[str], names: list[str], **known: Any
    ) -> Grid:
        """From the places that show something."""
        entries, known = Entries(rows, columns, np.full(len(rows), 2, np.uint8)), known | {"covering": True}
        shape = len(labels), len(names)
        return cls.of_entries(source, shape, entries, ["", "0", "1"], 1, labels=labels, names=names, **known)

    def filled(self) -> Grid:
        """With every cell in `cells`."""
        if self.entries is None:
            return self
        check_size(f"{self.source}, unless it is a plain --cover", *self.cells.shape)
        cells = self.cells.astype(np.min_scalar_type(len(self.texts)), order="F")
        cells[self.entries.rows, self.entries.columns] = self.entries.cells
        return replace(self, cells=cells, entries=None)

    @cached_property
    def values(self) -> list[Value]:
        return [value_of(text) for text in self.texts]

    def row(self, row: int) -> list[str]:
        return [self.texts[cell] for cell in self.cells[row].tolist()]

    def place(self, row: int) -> int:
        return row + 1 if self.lines is None else int(self.lines[row])

    def with_first_row_as_names(self) -> Grid:
        lines = None if self.lines is None else self.lines[1:]
        return replace(self, names=self.row(0), cells=self.cells[1:], lines=lines)

    def transposed(self) -> Grid:
        swapped = self.entries and Entries(self.entries.columns, self.entries.rows, self.entries.cells)
        self = replace(self, lines=None, unit="row", entries=swapped, alleles=None)
        if self.names is None:
            return replace(self, cells=self.cells.T, header=self.row_names, row_names=self.header, aside=frozenset())
        kept = [column for column in range(len(self.names)) if column not in self.aside]
        names = (
            self.labels
            if self.identifier is None
            else [self.texts[cell] for cell in self.cells[:, self.identifier].tolist()]
        )
        turned = replace(self, names=names or [""] * len(self.cells), labels=[self.names[column] for column in kept])
        cells = self.cells[:, kept] if self.aside else self.cells
        return replace(turned, cells=cells.T, identifier=None, label=None, aside=frozenset())


def as_allele(text: str) -> str:
    """A gap is written ?, since nothing, or n/a, would not stay one allele between slashes."""
    return "?" if text.lower() in ("", *NOT_AVAILABLE) else text


def join_alleles(alleles: NDArray[Any], texts: list[str]) -> NDArray[Any]:
    """One cell for each row of these columns, written a/b. The new texts are appended."""
    kinds, cells = np.unique(alleles, axis=0, return_inverse=True)
    start = len(texts)
    texts += [
        "/".join(as_allele(texts[cell]) for cell in kind) if any(texts[cell] for cell in kind) else ""
        for kind in kinds.tolist()
    ]
    return start + cells.ravel()


class Numbering(dict[str, int]):
    """Gives each text the next number when it is first looked up. The empty text is 0."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def texts(self) -> list[str]:
        return list(map(unmarked, self))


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
        while filled and not unmarked(row[filled - 1]):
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
