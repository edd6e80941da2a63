"""Files, arrays and data frames to a Table."""

import os
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from ..errors import InputError
from ..table import Table
from .arff import is_arff, read_arff
from .arrays import read_array, read_frame, read_lists, read_npy
from .decoding import decode, read_bytes
from .delimited import NAMES, SPACES, read_delimited
from .grid import Grid
from .interpret import ReadOptions, interpret
from .layout import lay_out

Source = Table | str | os.PathLike[str] | Iterable[Any]

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_grid(path: str, options: ReadOptions) -> Grid:
    """A file's cells. Its content tells the format, not its name."""
    source, data = read_bytes(path)
    if data.startswith(WORKBOOK_MARKS):
        from .spreadsheet import read_spreadsheet

        sheet = options.get("sheet")
        return read_spreadsheet(source, data, None if sheet is None else str(sheet))
    if options.get("sheet") is not None:
        raise InputError(f"--sheet: {source} is not a workbook")
    if data.startswith(b"\x93NUMPY"):
        return read_npy(source, data)
    text = decode(source, data, options.get("encoding"))
    del data
    if is_arff(text):
        return read_arff(source, text)
    records, delimiter = read_delimited(source, text, options.get("delimiter"))
    grid = lay_out(records, spaced=delimiter == SPACES, bit_strings=not options.get("delimiter"))
    return replace(grid, notes=[f"{NAMES[delimiter]}s"] * (delimiter in ";|\t") + grid.notes)


def read_table(source: Source, **options: Unpack[ReadOptions]) -> Table:
    """Read a path (`-` is standard input), an array, a list of rows or a pandas data frame.

    Raises `InputError` if it cannot be read, and issues a `TableWarning` for what looks doubtful.
    """
    if unknown := options.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if isinstance(source, Table):
        if given := [name for name, value in options.items() if value and name != "strict"]:
            raise InputError(f"{given[0]} cannot change a Table that is already read: give it to read_table")
        return replace(source, _options={**source._options, "strict": True}) if options.get("strict") else source
    start = time.perf_counter()
    if isinstance(source, str | os.PathLike):
        grid = read_grid(os.fspath(source), options)
    elif hasattr(source, "iloc") and hasattr(source, "columns"):
        grid = read_frame(source)
    elif hasattr(source, "toarray"):  # a SciPy sparse matrix
        grid = read_array("the array", source.toarray())
    elif hasattr(source, "__array__"):
        grid = read_array("the array", np.asanyarray(source))
    else:
        grid = read_lists(source)
    table = interpret(grid, options)
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    return replace(table, _path=path, _seconds=time.perf_counter() - start)
