"""A test as files: its columns' names, and each row's values on them, spelled as in the source."""

import csv
from collections.abc import Callable, Iterator, Sequence

from ..model.cells import MISSING
from ..model.errors import InputError
from ..model.table import Table, given_rows
from ..runtime.files import PathLike, check_destination, write_text, writing
from .safe import for_spreadsheet

CELLS_AT_ONCE = 1 << 20


def spelled(table: Table, column: int, rows: slice = slice(None)) -> list[str]:
    """A cut is no column of the source: it says yes or no."""
    source, values = table.account.spelling, table.cells.values
    if source is not None and column not in table.account.cuts:
        return [str(source.texts[cell]) for cell in source.cells[rows, source.positions[column]].tolist()]
    codes = table.cells.of_columns([column])[: given_rows(table)][rows, 0].tolist()
    return ["?" if code == MISSING else str(values[column][code] if values else code) for code in codes]


def _lines(table: Table, test: Sequence[str]) -> Iterator[Sequence[str]]:
    source, positions, count = table.account.spelling, table.positions(test), given_rows(table)
    corner = "" if source is None or source.identifier is None else source.names[source.identifier]
    yield [corner or "name", *table.names(positions)]
    for start in range(0, count, step := 1 + CELLS_AT_ONCE // (1 + len(positions))):
        rows = slice(start, min(count, start + step))
        yield from zip(table.rows[rows], *(spelled(table, column, rows) for column in positions), strict=True)


def _write_profiles(path: PathLike, table: Table, test: Sequence[str]) -> None:
    with writing(path) as file:
        csv.writer(file, lineterminator="\n").writerows(map(for_spreadsheet, line) for line in _lines(table, test))


class Sheets:
    """The files that were asked for. One that cannot be written is refused before any work."""

    def __init__(self, profiles: PathLike | None, names: PathLike | None, table: Table, *inputs: object) -> None:
        self._profiles, self._names, self._table = profiles, names, table
        for path in (profiles, names):
            check_destination(path, table.account.path, *inputs)
        if names is not None and (broken := [name for name in table.columns if name.splitlines() != [name]]):
            raise InputError(f"--names: the column {broken[0]!r:.60} has a line break in its name")

    def write(self, test: Callable[[], Sequence[str]]) -> None:
        if self._profiles is not None:
            _write_profiles(self._profiles, self._table, test())
        if self._names is not None:
            write_text(self._names, "".join(f"{name}\n" for name in test()))
