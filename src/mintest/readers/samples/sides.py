"""The two sides of an identification, each as columns of text that mean the same in any format."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ...model.account import Coding, Spelling
from ...model.table import MISSING, Table, given_rows
from ..cells.columns import GAP
from ..cells.kinds import Alphabet, written_out
from ..cells.values import value_of
from ..grid import Grid


class Texts(NamedTuple):
    """A column: `distinct[cells[row]]`. None is a gap."""

    distinct: list[str | None]
    cells: NDArray[Any]

    def changed(self, change: Callable[[str], str | None]) -> Self:
        return self._replace(distinct=[None if text is None else change(text) for text in self.distinct])


@dataclass(frozen=True)
class Side:
    rows: list[str]
    positions: dict[str, int]
    column: Callable[[int], Texts]
    kind: Callable[[int], str]
    alphabet: Alphabet | None
    alleles: Callable[[int], str | None]  # where a call gives only their numbers, as in VCF
    gaps: set[str] = field(default_factory=set)  # how the columns that were taken so far spell them


def unescaped(text: str) -> str:
    """Without the mark that our sheets put before what looks like a formula."""
    return text[1:] if text[:1] == "'" and re.match("'[-=+@]", text) else text


def spelled_column(source: Spelling, position: int) -> list[str]:
    return [unescaped(source.texts[cell]) for cell in source.cells[:, position].tolist()]


def side_of_table(table: Table) -> Side:
    source, count, gaps = table.account.spelling, given_rows(table), set[str]()
    coding = table.account.coding or Coding()

    def place(column: int) -> int | None:
        return None if source is None or column in table.account.cuts else source.positions[column]

    def texts(column: int) -> Texts:
        codes, at = table.cells.of_columns([column])[:count, 0], place(column)
        spelled = codes if source is None or at is None else source.cells[:, at]
        numbers, firsts, cells = np.unique(spelled, return_index=True, return_inverse=True)
        distinct: list[str | None] = []
        for number, row in zip(numbers.tolist(), firsts.tolist(), strict=True):
            value = table.cells.text(row, column)
            text = value if source is None or at is None else coding.written_out.get(number, source.texts[number])
            if is_gap := codes[row] == MISSING or value == GAP:
                gaps.add(text)
            distinct.append(None if is_gap else unescaped(text))
        return Texts(distinct, cells)

    def kind(column: int) -> str:
        """A source that stores numbers as text may keep 1 and 1.0 apart."""
        found = "plain" if (at := place(column)) is None else coding.kinds.get(at, "plain")
        values = table.cells.values[column] if table.cells.values and found == "plain" else ()
        return "text" if any(isinstance(each, str) and value_of(each) != each for each in values) else found

    return Side(
        [unescaped(name) for name in table.rows[:count]],
        {unescaped(name): column for column, name in enumerate(table.columns)},
        texts,
        kind,
        None if coding.alphabet is None else Alphabet(**coding.alphabet),
        lambda column: None if (at := place(column)) is None or not coding.alleles else coding.alleles[at],
        gaps,
    )


def side_of_grid(grid: Grid, names: list[str], rows: list[str]) -> Side:
    known = [None if text in grid.gaps else unescaped(written_out(text)) for text in grid.texts]

    def texts(position: int) -> Texts:
        numbers, cells = np.unique(grid.cells[:, position], return_inverse=True)
        return Texts([known[number] for number in numbers.tolist()], cells)

    return Side(
        list(map(unescaped, rows)),
        {unescaped(name): position for position, name in enumerate(names)},
        texts,
        lambda position: "genotypes" if position in grid.loci else grid.kind or "plain",
        grid.alphabet,
        lambda position: grid.alleles[position] if grid.alleles else None,
    )
