"""One column's cells as categories, and what is suspicious about them."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import TableWarning
from ...model.table import MISSING
from ..grid import Grid
from ..layout.header import is_typed
from .values import BOOLEAN, Value, look_alikes

SHOWN = 4


@dataclass(frozen=True)
class Categories:
    """The values of a column in sorted order, and the code of each of its distinct cells."""

    values: list[Value]
    codes: NDArray[Any]

    @cached_property
    def boolean(self) -> bool:
        return set(self.values) <= BOOLEAN

    @cached_property
    def words(self) -> list[int]:
        return [code for code, value in enumerate(self.values) if not is_typed(value)]

    @cached_property
    def confusable(self) -> tuple[Value, Value] | None:
        seen: dict[Value, Value] = {}
        for value in self.values:
            for form in look_alikes(value):
                if seen.setdefault(form, value) != value:
                    return seen[form], value
        return None


class Coder:
    """Turns columns of cells into codes. Columns with the same cells share the work."""

    def __init__(self, grid: Grid, missing: Collection[Value]) -> None:
        self._values, self._missing = grid.values, missing
        self._seen: dict[bytes, Categories] = {}
        self._code_of = np.zeros(len(grid.texts), np.int32)

    def code(self, cells: NDArray[Any]) -> tuple[NDArray[Any], Categories]:
        cells = np.ascontiguousarray(cells)
        present = np.flatnonzero(np.bincount(cells)) if len(self._values) < 8 * len(cells) else np.unique(cells)
        if (categories := self._seen.get(present.tobytes())) is None:
            spelled = [self._values[cell] for cell in present.tolist()]
            values = sorted(set(spelled).difference(self._missing), key=lambda value: (isinstance(value, str), value))
            code = {value: number for number, value in enumerate(values)}
            codes = np.array([code.get(value, MISSING) for value in spelled], np.min_scalar_type(-len(values) - 1))
            categories = self._seen[present.tobytes()] = Categories(values, codes)
        self._code_of[present] = categories.codes
        return self._code_of[cells].astype(categories.codes.dtype), categories


def _some(items: list[str]) -> str:
    return ", ".join(items[:SHOWN]) + (f" and {len(items) - SHOWN:,} more" if len(items) > SHOWN else "")


def _strays(codes: NDArray[Any], categories: Categories, among_boolean: bool) -> list[int]:
    """The rows of the few cells that are of another kind than the rest."""
    odd = categories.words
    if among_boolean and not categories.boolean:
        odd = [code for code, value in enumerate(categories.values) if value not in BOOLEAN]
    if not odd or len(odd) == len(categories.values):
        return []
    rows = np.flatnonzero(np.isin(codes, odd))
    known = int(np.count_nonzero(codes != MISSING))
    return (
        rows.tolist() if len(rows) <= max(1, known // (5 if categories.words else 50)) and known > 2 * len(rows) else []
    )


_ADVICE = {
    "alone": "a column tells all rows apart by itself: {}. If it holds names, give --id-column or --exclude",
    "names": "a column has different text in nearly every row: {}. If it holds names, give --id-column or --exclude",
    "continuous": "a column looks continuous: {}. Every distinct number is a category; bin it, or give --exclude",
    "stray": "stray cells count as values of their own: {}. If they are gaps, give --missing",
    "confusable": "values that differ only in case or spelling were kept apart: {}",
}


def warn_about(names: list[str], columns: list[tuple[NDArray[Any], Categories]], rows: list[str]) -> None:
    """One warning for each kind of doubt, however many columns raise it."""
    doubts: defaultdict[str, list[str]] = defaultdict(list)
    among_boolean = 5 * sum(not categories.boolean for _, categories in columns) <= len(columns)
    for name, (codes, categories) in zip(names, columns, strict=True):
        count = len(categories.values)
        if count == len(rows) > 2:
            doubts["alone"].append(name)
        elif len(categories.words) > max(10, 0.9 * len(rows)):
            doubts["names"].append(name)
        if count > 4 and 2 * len(categories.words) < count:
            fractions = sum(
                isinstance(value, Decimal) and value != value.to_integral_value() for value in categories.values
            )
            if fractions > min(10, len(rows) // 2) or max(20, len(rows) // 2) < count < len(rows):
                doubts["continuous"].append(name)
        if not categories.boolean:
            doubts["stray"] += [
                f"'{categories.values[codes[row]]}' (row {rows[row]}, column {name})"
                for row in _strays(codes, categories, among_boolean)
            ]
        if categories.confusable:
            doubts["confusable"].append("'{}' and '{}' in {}".format(*categories.confusable, name))
    for kind, items in doubts.items():
        if items:
            warnings.warn(_ADVICE[kind].format(_some(items)), TableWarning, 2)
