"""Data frames: pandas, and through Narwhals polars, Arrow and others."""

from typing import Any

import numpy as np

from ...model.errors import InputError
from ..grid import Grid, Numbering
from ..limits import check_size
from .arrays import number_array, number_cells, number_typed


def read_pandas(source: str, frame: Any) -> Grid:
    """Its index gives the row names, unless it merely numbers the rows from 0."""
    (rows, columns), numbering = frame.shape, Numbering()
    check_size(source, rows, columns)
    named = frame.index.name is not None or frame.index.tolist() != list(range(rows))
    cells = np.zeros((rows + 1, columns + named), np.int32, order="F")
    cells[0, named:] = number_cells(numbering, frame.columns)
    if named:
        cells[:, 0] = number_cells(numbering, [frame.index.name, *frame.index])
    for position, (name, column) in enumerate(frame.items(), named):
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
            cells[1:, position] = number_array(numbering, column.to_numpy())
        else:
            cells[1:, position] = number_typed(numbering, column.to_numpy(object).tolist(), f"{source}, column {name}")
    return Grid(source, cells, numbering.texts(), header=True, row_names=named or None)


def read_other_frame(source: str, native: Any) -> Grid:
    """Columns with gaps are read cell by cell, since an array would turn their whole numbers into floats."""
    import narwhals

    try:
        frame = narwhals.from_native(native)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except (TypeError, narwhals.exceptions.NarwhalsError) as error:
        raise InputError(f"{source}: it cannot be read as a table ({error!s:.150})") from None
    (rows, columns), numbering = frame.shape, Numbering()
    check_size(source, rows, columns)
    cells = np.zeros((rows + 1, columns), np.int32, order="F")
    cells[0] = number_cells(numbering, frame.columns)
    for position, column in enumerate(frame.iter_columns()):
        if (
            (column.dtype.is_integer() or column.dtype.is_float())
            and column.dtype != narwhals.Int128
            and not column.null_count()
        ):
            cells[1:, position] = number_array(numbering, column.to_numpy())
        else:
            cells[1:, position] = number_typed(numbering, column.to_list(), f"{source}, column {column.name}")
    return Grid(source, cells, numbering.texts(), header=True)
