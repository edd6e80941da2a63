"""`random`."""

import numpy as np

from ..model.errors import InputError
from ..model.table import Table
from ..readers.random_tables import boolean_table, check_shape, distinct_rows


def random(rows: int, columns: int, *, density: float = 0.5, seed: int | None = None) -> Table:
    """A Boolean matrix with distinct rows, in which each cell is 1 with probability `density`."""
    check_shape(rows, columns, density)
    if seed is not None and seed < 0:
        raise InputError(f"the seed must not be negative, not {seed}")
    matrix = distinct_rows(rows, np.full(columns, density), np.random.default_rng(seed))
    return boolean_table(matrix, f"random matrix: {rows:,} rows, {columns:,} columns, density {density}")
