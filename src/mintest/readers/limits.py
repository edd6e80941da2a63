"""The largest input that is read, and the part of it that a guess looks at."""

from ..model.cells import MAX_CELLS as MAX_CELLS
from ..model.errors import InputError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 500_000
MAX_ENTRIES = 50_000_000  # of a table that lists its cells
MAX_SHEET_CELLS = 100_000_000
MAX_LINE_BYTES = 200_000_000
MAX_BYTES = 2_000_000_000
SAMPLE_COLUMNS, SAMPLE_ROWS = 300, 5000


def check_size(source: str, rows: int, columns: int, cells: int = MAX_CELLS) -> None:
    """Refuse a table that is too large whichever way round it is read."""
    if max(rows, columns) > MAX_ROWS or rows * columns > cells:
        raise InputError(
            f"{source}: {rows:,} x {columns:,} is past the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns"
            f" and {cells:,} cells"
        )


def check_entries(source: str, rows: int, columns: int, entries: int) -> None:
    if max(rows, columns) > MAX_ROWS or entries > MAX_ENTRIES:
        raise InputError(
            f"{source}: {rows:,} x {columns:,} with {entries:,} listed cells is past the limit of {MAX_ROWS:,} rows,"
            f" {MAX_COLUMNS:,} columns and {MAX_ENTRIES:,} listed cells"
        )


def check_bytes(source: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{source}: the data is past the limit of {MAX_BYTES // 10**9} GB")
