"""NumPy arrays, nested lists and data frames."""

import io
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..cells.values import spell
from ..grid import Grid, Numbering
from ..limits import check_size


def _number(numbering: Numbering, cells: Iterable[object]) -> NDArray[np.int32]:
    return np.fromiter((numbering[spell(cell)] for cell in cells), np.int32)


def _number_array(numbering: Numbering, array: NDArray[Any]) -> NDArray[np.int32]:
    if np.ma.isMaskedArray(array):
        return np.where(np.ma.getmaskarray(array), 0, _number_array(numbering, np.ma.getdata(array)))
    array = np.asarray(array)
    if array.dtype.kind in "biu" and array.size and array.min() >= 0 and array.max() < 256:
        return _number(numbering, range(int(array.max()) + 1))[array.astype(np.uint8, copy=False)]
    if array.dtype.kind in "iuf":
        values = np.unique(array)
        return _number(numbering, values.tolist())[np.searchsorted(values, array)]
    return _number(numbering, array.ravel().tolist()).reshape(array.shape)


def read_array(source: str, array: NDArray[Any]) -> Grid:
    if array.ndim != 2 or array.dtype.names:
        raise InputError(f"{source}: a table needs a plain array of rows and columns, not one of shape {array.shape}")
    check_size(source, *array.shape)
    numbering = Numbering()
    cells = _number_array(numbering, array)
    return Grid(source, cells, numbering.texts(), header=False, row_names=False)


def read_npy(source: str, data: bytes) -> Grid:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy's header parser raises many kinds
        raise InputError(f"{source}: not a readable .npy array ({error})") from None
    return read_array(source, array)


def read_lists(rows: Iterable[Iterable[object]]) -> Grid:
    source, numbering, numbered = "the rows", Numbering(), []
    try:
        for number, row in enumerate(rows, 1):
            numbered.append(_number(numbering, row))
            if len(numbered[-1]) != len(numbered[0]):
                raise InputError(f"{source}, row {number}: {len(numbered[-1])} cells, but row 1 has {len(numbered[0])}")
    except TypeError:
        raise InputError(
            "a table must be a path, an array, a data frame or a list of rows, each a list of cells"
        ) from None
    cells = np.array(numbered, np.int32) if numbered else np.zeros((0, 0), np.int32)
    return Grid(source, cells, numbering.texts(), header=False, row_names=False)


def read_frame(frame: Any) -> Grid:
    """A pandas data frame. Its index gives the row names, unless it merely numbers the rows from 0."""
    source, (rows, columns), numbering = "the data frame", frame.shape, Numbering()
    check_size(source, rows, columns)
    named = frame.index.name is not None or frame.index.tolist() != list(range(rows))
    cells = np.zeros((rows + 1, columns + named), np.int32, order="F")
    cells[0, named:] = _number(numbering, frame.columns)
    if named:
        cells[:, 0] = _number(numbering, [frame.index.name, *frame.index])
    for position, (_, column) in enumerate(frame.items(), named):
        plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
        cells[1:, position] = _number_array(numbering, column.to_numpy(None if plain else object))
    return Grid(source, cells, numbering.texts(), header=True, row_names=named or None)
