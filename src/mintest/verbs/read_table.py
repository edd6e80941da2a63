"""`read_table`."""

from typing import Unpack

from ..model.table import Table
from ..readers import Source, load_table
from ..readers.options import ReadOptions


def read_table(source: Source, **options: Unpack[ReadOptions]) -> Table:
    """Read a path (`-` is standard input), an array, a data frame, a mapping of columns, or a list of rows or records.

    Raises `InputError` if it cannot be read, and issues a `TableWarning` for what looks doubtful.
    """
    return load_table(source, options)
