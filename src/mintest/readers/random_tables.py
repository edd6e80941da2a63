"""Seeded random Boolean matrices with distinct rows."""

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.table import Table
from ..runtime import bits
from .limits import check_size

LISTED_COLUMNS = 20  # up to here, all possible rows can be listed
MOST_DRAWN_CELLS = 200_000_000


def check_shape(rows: int, columns: int, densities: float | tuple[float, float]) -> None:
    if rows < 1 or columns < 1:
        raise InputError(f"a matrix needs at least one row and one column, not {rows} x {columns}")
    if (rows - 1).bit_length() > columns:
        raise InputError(f"{columns} columns give only {2**columns:,} distinct rows, not {rows:,}")
    if not np.all((np.asarray(densities) > 0) & (np.asarray(densities) < 1)):
        raise InputError(f"a density must lie strictly between 0 and 1, not {densities}")
    check_size("the matrix", rows, columns)


def distinct_rows(rows: int, densities: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.int8]:
    """Rows drawn one after another, each column with its own density; a repeat is drawn again."""
    columns, matrix, drawn = len(densities), np.zeros((0, len(densities)), bool), 0
    while len(matrix) < rows:
        if drawn > 50 * rows and columns <= LISTED_COLUMNS:
            return _from_all_rows(rows, densities, random)
        if drawn > 3 * rows and drawn * columns > MOST_DRAWN_CELLS:
            raise InputError(
                f"{rows:,} distinct rows of {columns} columns are too rare at this density; move it towards 0.5"
            )
        more = max(rows, drawn)
        pieces = [
            random.random((len(piece), columns)) < densities
            for piece in np.array_split(np.empty(more), 1 + more * columns // 2**22)
        ]
        matrix, drawn = np.vstack([matrix, *pieces]), drawn + more
        matrix = matrix[bits.distinct(bits.pack(matrix))[0][:rows]]
    return matrix.astype(np.int8)


def _from_all_rows(rows: int, densities: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.int8]:
    """The same distribution without the wait: the rows with the largest log-probability plus Gumbel noise."""
    every = bits.unpack(np.arange(2 ** len(densities), dtype=np.uint64)[:, None], len(densities))
    keys = (every * np.log(densities / (1 - densities))).sum(axis=1) + random.gumbel(size=len(every))
    return every[np.argsort(-keys)[:rows]].astype(np.int8)


def boolean_table(matrix: NDArray[np.int8], description: str) -> Table:
    rows, columns = matrix.shape
    names = tuple(f"x{column + 1}" for column in range(columns))
    return Table(matrix, names, [f"s{row + 1}" for row in range(rows)], description=description)
