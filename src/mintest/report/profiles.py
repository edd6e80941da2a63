"""A test as files: its columns' names, and each row's values on them, spelled as in the source."""

from collections.abc import Callable, Iterator, Sequence

from ..model.cells import MISSING
from ..model.errors import InputError
from ..model.lists import Ints
from ..model.table import Table, given_rows
from ..runtime.files import PathLike, check_destination, write_text
from .sheets import SHEETS, Name, is_workbook, write_sheet

CELLS_AT_ONCE = 1 << 20


def spelled(table: Table, column: int, rows: slice | Ints) -> list[str]:
    """A cut is no column of the source: it says yes or no."""
    source, values = table.account.spelling, table.cells.values
    if source is not None and column not in table.account.cuts:
        return [str(source.texts[cell]) for cell in source.cells[rows, source.positions[column]].tolist()]
    codes = table.cells.of_columns([column])[rows, 0].tolist()
    return ["?" if code == MISSING else str(values[column][code] if values else code) for code in codes]


def class_column(table: Table) -> tuple[str, list[str]] | None:
    """Its name and its cells."""
    if (source := table.account.spelling) is None or source.label is None:
        return None
    return source.names[source.label], [source.texts[cell] for cell in source.cells[:, source.label].tolist()]


def _lines(table: Table, test: Sequence[str], typed: bool) -> Iterator[Sequence[str]]:
    """In a `typed` file, NA as text would be read back as a value."""
    source, positions, count = table.account.spelling, table.positions(test), given_rows(table)
    corner = "" if source is None or source.identifier is None else source.names[source.identifier]
    labelled = class_column(table)
    yield [corner or "name", *table.names(positions), *([labelled[0]] if labelled else [])]
    for start in range(0, count, step := 1 + CELLS_AT_ONCE // (1 + len(positions))):
        rows = slice(start, min(count, start + step))
        columns = [spelled(table, column, rows) for column in positions]
        for cells, column in zip(columns, positions if typed else (), strict=False):
            if "NA" in cells and table.cells.text(start + cells.index("NA"), column) != "NA":
                cells[:] = [cell * (cell != "NA") for cell in cells]
        yield from zip(map(Name, table.rows[rows]), *columns, *([labelled[1][rows]] if labelled else []), strict=True)


class Sheets:
    """The files that were asked for. One that cannot be written is refused before any work."""

    def __init__(self, profiles: PathLike | None, names: PathLike | None, table: Table, *inputs: object) -> None:
        self._profiles, self._names, self._table = profiles, names, table
        check_destination(profiles, SHEETS, table.account.path, *inputs)
        check_destination(names, (".txt", ".csv", ".tsv"), table.account.path, *inputs)
        if names is not None and (broken := [name for name in table.columns if name.splitlines() != [name]]):
            raise InputError(f"--names: the column {broken[0]!r:.60} has a line break in its name")

    def write(self, test: Callable[[], Sequence[str]]) -> None:
        if self._profiles is not None:
            write_sheet(self._profiles, _lines(self._table, test(), is_workbook(self._profiles)))
        if self._names is not None:
            write_text(self._names, "".join(f"{name}\n" for name in test()))
