"""Each row's values on some columns, spelled as in the source."""

import csv
from collections.abc import Sequence

from ..model.table import Table
from ..runtime.files import PathLike, writing
from .safe import for_spreadsheet


def spelled(table: Table, column: int) -> list[str]:
    """A cut is no column of the source: it says yes or no."""
    if table._spelling is None or column in table._cuts:
        return [table._cell(row, column) for row in range(len(table.rows))]
    source = table._spelling
    return [str(source.texts[cell]) for cell in source.cells[:, source.positions[column]].tolist()]


def write_profiles(path: PathLike, table: Table, test: Sequence[str]) -> None:
    source = table._spelling
    corner = "" if source is None or source.identifier is None else source.names[source.identifier]
    columns = [spelled(table, column) for column in table.positions(test)]
    with writing(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(for_spreadsheet, [corner or "name", *test]))
        writer.writerows(
            map(for_spreadsheet, row) for row in zip(table.rows[: table._given_rows], *columns, strict=True)
        )
