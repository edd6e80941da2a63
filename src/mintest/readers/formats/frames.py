"""Data frames: pandas, and through Narwhals polars, Arrow and others."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..grid import Grid, Numbering
from ..limits import check_size
from .arrays import number_array, number_cells, number_typed


def _with_gaps(numbering: Numbering, floats: NDArray[Any]) -> NDArray[np.int32]:
    return number_array(numbering, np.ma.masked_array(floats, np.isnan(floats)))


def _nanoseconds(column: Any) -> list[object] | None:
    """The cells of a column of times that Python's own, which count microseconds, would merge."""
    import narwhals

    if column.dtype != narwhals.Time and getattr(column.dtype, "time_unit", None) != "ns":
        return None
    if str(getattr(column.to_native(), "type", "")).startswith(("time32", "time64[us")):
        return None
    ticks = column.cast(narwhals.Int64).to_list()
    if not any(tick and tick % 1000 for tick in ticks):
        return None
    kind = np.datetime64 if column.dtype == narwhals.Datetime else np.timedelta64
    return [None if tick is None else str(kind(tick, "ns")) for tick in ticks]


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
        elif str(column.dtype) in ("Float32", "float[pyarrow]"):
            cells[1:, position] = _with_gaps(numbering, column.to_numpy(np.float32, na_value=np.nan))
        elif hasattr(column, "cat"):  # as an array, its whole numbers would be floats
            known = number_typed(numbering, [*column.cat.categories.tolist(), None], f"{source}, column {name}")
            cells[1:, position] = known[column.cat.codes.to_numpy()]
        else:
            cells[1:, position] = number_typed(numbering, column.to_numpy(object).tolist(), f"{source}, column {name}")
    return Grid(source, cells, numbering.texts(), header=True, row_names=named or None)


def read_other_frame(source: str, native: Any) -> Grid:
    """Columns with gaps are read cell by cell, since an array would turn their whole numbers into floats."""
    import narwhals

    try:
        frame = narwhals.from_native(native)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except (TypeError, narwhals.exceptions.NarwhalsError):
        raise InputError(f"{source}: it is no kind of table that can be read, or two columns have one name") from None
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
        elif column.dtype == narwhals.Float32:
            cells[1:, position] = _with_gaps(numbering, np.array(column.to_list(), np.float32))
        else:
            cells[1:, position] = number_typed(
                numbering, _nanoseconds(column) or column.to_list(), f"{source}, column {column.name}"
            )
    return Grid(source, cells, numbering.texts(), header=True)
