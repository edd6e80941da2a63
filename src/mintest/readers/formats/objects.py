"""Python's own tables: lists of rows, lists of records and mappings of columns; and which reader any object needs."""

import io
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.errors import InputError
from ..grid import Grid, Numbering
from ..limits import check_size
from ..options import ReadOptions
from .arrays import number_cells, number_typed, read_array, read_sparse
from .frames import read_other_frame, read_pandas

_WANTED = "a table must be a path, an array, a data frame, a mapping of columns, or a list of rows or of records"


def read_lists(source: str, rows: Iterable[Iterable[object]]) -> Grid:
    numbering, numbered = Numbering(), []
    for number, row in enumerate(rows, 1):
        numbered.append(number_cells(numbering, row))
        if len(numbered[-1]) != len(numbered[0]):
            raise InputError(f"{source}, row {number}: {len(numbered[-1])} cells, but row 1 has {len(numbered[0])}")
    cells = np.array(numbered, np.int32) if numbered else np.zeros((0, 0), np.int32)
    return Grid(source, cells, numbering.texts(), header=False, row_names=False)


def read_columns(source: str, columns: Mapping[Any, Any]) -> Grid:
    numbering, numbered = Numbering(), []
    for name, column in columns.items():
        if not _is_sequence(column) or isinstance(column, str):
            raise InputError(f"{source}, column {name}: expected a list of cells, not {type(column).__name__}")
        listed = column.to_pylist() if hasattr(column, "to_pylist") else list(column)
        numbered.append(
            [*number_cells(numbering, [name]), *number_typed(numbering, listed, f"{source}, column {name}")]
        )
        if len(numbered[-1]) != len(numbered[0]):
            raise InputError(
                f"{source}, column {name}: {len(listed)} cells, but the first column has {len(numbered[0]) - 1}"
            )
    return Grid(
        source,
        np.array(numbered, np.int32).T if numbered else np.zeros((0, 0), np.int32),
        numbering.texts(),
        header=True,
    )


def read_records(source: str, records: list[Mapping[Any, Any]]) -> Grid:
    """Keys may come in any order, and one that a record lacks is a gap."""
    keys = dict.fromkeys(key for record in records for key in record)
    check_size(source, len(records), len(keys))
    return read_columns(source, {key: [record.get(key) for record in records] for key in keys})


def _is_sequence(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, Mapping | Set | bytes | bytearray | io.IOBase)


def _read_rows(given: Iterable[Any]) -> Grid:
    rows = list(given)
    if rows and all(isinstance(row, Mapping) for row in rows):
        return read_records("the records", rows)
    for number, row in enumerate(rows, 1):
        if not _is_sequence(row) or (isinstance(row, str) and not all(cell.isalnum() or cell in "?-" for cell in row)):
            raise InputError(f"{_WANTED}, but row {number} is {type(row).__name__} {row!r:.40}")
    rows = [row if isinstance(row, str | list | tuple) else list(row) for row in rows]
    if nested := next(
        (
            number
            for number, row in enumerate(rows, 1)
            if any(isinstance(cell, list | dict | set | np.ndarray) for cell in row)
        ),
        0,
    ):
        raise InputError(f"{_WANTED}, but row {nested} has a cell that is itself a collection")
    return read_lists("the rows", rows)


def read_object(given: Any, options: ReadOptions) -> Grid:
    if hasattr(given, "iloc") and hasattr(given, "columns"):
        grid = read_pandas("the data frame", given)
    elif hasattr(given, "tocoo"):
        grid = read_sparse("the array", given)
    elif hasattr(given, "collect_schema") or hasattr(given, "column_names"):
        batch = type(given).__name__ == "RecordBatch"
        grid = read_other_frame("the data frame", __import__("pyarrow").Table.from_batches([given]) if batch else given)
    elif hasattr(given, "__array__"):
        array = np.asanyarray(given)
        structured = array.dtype.names and array.ndim == 1
        grid = (
            read_columns("the array", {name: array[name] for name in array.dtype.names or ()})
            if structured
            else read_array("the array", array)
        )
    elif isinstance(given, Mapping):
        grid = read_columns("the columns", given)
    elif _is_sequence(given):
        grid = _read_rows(given)
    else:
        raise InputError(f"{_WANTED}, not {type(given).__name__}")
    start, skipped = int(bool(grid.header)), options.get("skip_rows")
    if not skipped:
        return grid
    return replace(grid := grid.filled(), cells=np.delete(grid.cells, slice(start, start + skipped), axis=0))
