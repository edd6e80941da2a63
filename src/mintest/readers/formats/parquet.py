"""Parquet, by PyArrow."""

import io
from dataclasses import replace

from ...model.errors import InputError
from ..grid import Grid
from ..limits import check_bytes, check_size
from .frames import read_other_frame
from .source import File


def recognises(file: File) -> bool:
    return file.content.head.startswith(b"PAR1") and b"\0" in file.content.head


def read(file: File) -> Grid:
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f'{file.source}: Parquet needs PyArrow: install mintest with its extra, as in pip install ".[parquet]"'
        ) from None
    try:
        stored = pyarrow.parquet.ParquetFile(io.BytesIO(file.content.read()))
        sizes = stored.metadata
        check_size(file.source, sizes.num_rows, sizes.num_columns)
        check_bytes(file.source, sum(sizes.row_group(group).total_byte_size for group in range(sizes.num_row_groups)))
        table = stored.read()
        index = [
            name for name in (table.schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)
        ]
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError):
        raise InputError(f"{file.source}: not a readable Parquet file; it is damaged or cut off") from None
    grid = read_other_frame(
        file.source,
        table.select([*index, *(name for name in table.column_names if name not in index)]) if index else table,
    )
    return replace(grid, row_names=bool(index) or None, aside=frozenset(range(1, len(index))), notes=["Parquet"])
