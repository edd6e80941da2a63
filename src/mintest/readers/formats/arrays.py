"""NumPy arrays, and lists of cells."""

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..cells.values import spell, spell_typed
from ..grid import Entries, Grid, Numbering
from ..limits import check_entries, check_size


def number_cells(numbering: Numbering, cells: Iterable[object]) -> NDArray[np.int32]:
    return np.fromiter((numbering[spell(cell)] for cell in cells), np.int32)


def number_typed(numbering: Numbering, column: list[object], place: str) -> NDArray[np.int32]:
    """For a source whose cells have types, so that its text stays text."""
    if any(isinstance(cell, list | dict | set | np.ndarray) for cell in column):
        raise InputError(f"{place}: its cells are lists or records themselves; flatten them to plain values")
    marked = functools.lru_cache(None, typed=True)(spell_typed)
    return np.fromiter(
        (numbering[marked(cell) if isinstance(cell, str | bytes) else spell(cell)] for cell in column), np.int32
    )


def number_array(numbering: Numbering, array: NDArray[Any]) -> NDArray[np.int32]:
    if np.ma.isMaskedArray(array):
        return np.where(np.ma.getmaskarray(array), 0, number_array(numbering, np.ma.getdata(array)))
    array = np.asarray(array)
    if array.dtype.kind in "biu" and array.size and array.min() >= 0 and array.max() < 256:
        return number_cells(numbering, range(int(array.max()) + 1))[array.astype(np.uint8, copy=False)]
    if array.dtype.kind in "iuf":
        values = np.unique(array)
        short = array.dtype.kind == "f" and array.dtype.itemsize < 8  # 0.1 is then 0.1, and not 0.10000000149
        cells = [float(str(value)) for value in values] if short else values.tolist()
        return number_cells(numbering, cells)[np.searchsorted(values, array)]
    return number_cells(numbering, array.ravel().tolist()).reshape(array.shape)


def read_array(source: str, array: NDArray[Any]) -> Grid:
    if array.ndim != 2 or array.dtype.names:
        raise InputError(f"{source}: a table needs a plain array of rows and columns, not one of shape {array.shape}")
    check_size(source, *array.shape)
    numbering = Numbering()
    cells = number_array(numbering, array)
    return Grid(source, cells, numbering.texts(), header=False, row_names=False)


def read_sparse(source: str, matrix: Any) -> Grid:
    """One of SciPy's. An absent cell is 0."""
    if matrix.ndim != 2:
        raise InputError(f"{source}: a table needs rows and columns, not the shape {matrix.shape}")
    check_entries(source, matrix.shape[0], matrix.shape[1], matrix.nnz)
    (listed := matrix.tocoo(copy=True)).sum_duplicates()
    numbering = Numbering()
    entries, zero = Entries(listed.row, listed.col, number_array(numbering, listed.data)), numbering["0"]
    return Grid.of_entries(source, matrix.shape, entries, numbering.texts(), zero, header=False, row_names=False)
