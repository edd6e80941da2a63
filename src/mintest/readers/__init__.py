"""Files, arrays and data frames to a Table."""

import os
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..model.errors import InputError
from ..model.table import Table
from .formats import read_grid
from .formats.arrays import read_array, read_frame, read_lists
from .interpret import interpret
from .options import ReadOptions

Source = Table | str | os.PathLike[str] | Iterable[Any]


def load_table(source: Source, options: ReadOptions) -> Table:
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
