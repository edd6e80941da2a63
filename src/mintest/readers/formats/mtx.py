"""Matrix Market. SciPy's reader would round long numbers, add up repeated entries and name no line."""

import functools
import re
from array import array
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ..decoding import lines_of
from ..grid import Entries, Grid, Numbering
from ..limits import check_entries, check_size
from .source import File

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)"
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d{1,3})?|[+-]?(nan|inf)", re.IGNORECASE | re.ASCII)
_WHOLE = re.compile(r"[0-9]{1,18}")


def recognises(file: File) -> bool:
    return file.first_lines[0].lower().startswith(("%%matrixmarket", "%matrixmarket"))


def _spelled(text: str, negated: bool) -> str:
    """As the other readers spell a number."""
    value = Decimal(text.lower().replace("d", "e"))
    return "" if value.is_nan() else f"{value.copy_negate() if negated and value else value:f}"


def _places(rows: int, columns: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """Of a dense matrix: column by column, and of a symmetric one the lower triangle."""
    for column in range(columns):
        for row in range(0 if symmetry == "general" else column + (symmetry != "symmetric"), rows):
            yield row, column


def _refuse_repeats(file: File, entries: Entries, lines: NDArray[np.int32], columns: int) -> None:
    order = np.argsort(keys := entries.rows.astype(np.int64) * columns + entries.columns, kind="stable")
    if len(repeats := order[1:][np.diff(keys[order]) == 0]):
        row, column = divmod(int(keys[repeats.min()]), columns)
        raise file.error(lines[repeats.min()], f"row {row + 1:,}, column {column + 1:,} has a value already")


def read(file: File) -> Grid:
    if not (banner := _BANNER.match(file.first_lines[0].lower())):
        raise file.error(1, "only a real, integer or pattern matrix of Matrix Market is read, general or symmetric")
    sparse, pattern, symmetry = banner[1] == "coordinate", banner[2] == "pattern", banner[3]
    numbered = enumerate(map(str.split, lines_of(file.text)), 1)
    lines = ((number, words) for number, words in numbered if words and not words[0].startswith("%"))
    first, sizes = next(lines, (1, []))
    if len(sizes) != 2 + sparse or not all(map(_WHOLE.fullmatch, sizes)):
        raise file.error(first, f"expected the numbers of rows{', columns and entries' if sparse else ' and columns'}")
    rows, columns = map(int, sizes[:2])
    if symmetry != "general" and rows != columns:
        raise file.error(first, "a symmetric matrix must be square")
    triangle = rows * (rows + (1 if symmetry == "symmetric" else -1)) // 2
    promised = int(sizes[2]) if sparse else rows * columns if symmetry == "general" else triangle
    check_entries(file.source, rows, columns, promised) if sparse else check_size(file.source, rows, columns)
    numbering, found, places, count = Numbering(), array("i"), _places(rows, columns, symmetry), 0
    cell_of = functools.cache(lambda text, negated: _NUMBER.fullmatch(text) and numbering[_spelled(text, negated)])
    for count, (number, words) in enumerate(lines, 1):
        *place, value = [*words, "1"] if pattern else words
        if count > promised:
            raise file.error(number, f"one entry more than the {promised:,} that line {first} promises")
        if len(place) != 2 * sparse or not all(map(_WHOLE.fullmatch, place)) or (cell := cell_of(value, False)) is None:
            raise file.error(number, f"{' '.join(words)!r:.40} is not an entry of this matrix")
        row, column = (int(each) - 1 for each in place) if sparse else next(places)
        if not (0 <= row < rows and 0 <= column < columns):
            raise file.error(number, f"the entry lies outside the {rows:,} x {columns:,} matrix")
        found.extend((row, column, cell, number))
        if symmetry != "general" and row != column:
            found.extend((column, row, cell_of(value, symmetry != "symmetric") or 0, number))
    if count < promised:
        raise file.error(first, f"{promised:,} entries are promised, but {count:,} follow")
    *listed, numbers = np.frombuffer(found, np.int32).reshape(-1, 4).T
    entries, zero = Entries(*listed), numbering["0"]
    if not pattern:
        _refuse_repeats(file, entries, numbers, columns)
    known = {"header": False, "row_names": False, "notes": ["Matrix Market"]}
    return Grid.of_entries(file.source, (rows, columns), entries, numbering.texts(), zero, **known)
