"""What PLINK's .ped, .raw and .bed have in common: six fields on each sample, and a list of markers."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..cells.values import as_number, value_of
from ..decoding import lines_of
from ..grid import Grid
from .markers import calls_grid, marker_name

FIELDS = ["FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"]
CLASSES = (0, 4, 5)  # the fields that may serve as a class column


def fields_of(source: str, text: str, least: int, what: str) -> list[list[str]]:
    rows: list[list[str]] = []
    for number, line in enumerate(lines_of(text), 1):
        if (fields := line.split()) and not line.startswith("#"):
            if len(fields) < least or len(fields) != len((rows or [fields])[0]):
                raise InputError(
                    f"{source}, line {number}: {len(fields):,} fields, but a line of this {what} has "
                    f"{max(least, len((rows or [[]])[0])):,}"
                )
            rows.append(fields)
    return rows


def marker_names(rows: list[list[str]]) -> list[str]:
    """From a .map, which may lack the genetic distance, or a .bim."""
    return [marker_name(row[1], row[0], row[min(3, len(row) - 1)]) for row in rows]


def usable(rows: list[list[str]]) -> list[int]:
    """A negative position is PLINK's mark for "leave out"."""
    return [at for at, row in enumerate(rows) if not re.match("-0*[1-9]", row[min(3, len(row) - 1)])]


def plink_grid(
    source: str,
    note: str,
    by_marker: NDArray[Any],
    texts: list[str],
    markers: list[str],
    samples: list[list[str]],
    alphabet: Alphabet,
) -> Grid:
    """The family, the sex and the phenotype are kept beside the markers, and serve only as classes."""
    unique = len({sample[1] for sample in samples}) == len(samples)
    names = [sample[1] if unique else f"{sample[0]}_{sample[1]}" for sample in samples]
    grid, affection = (
        calls_grid(source, note, by_marker, texts, markers, names, alphabet),
        {value_of(as_number(sample[5])) for sample in samples} <= {-9, 0, 1, 2, "NA", "nan", "NaN"},
    )
    unknown = {0: (), 4: (0, -9), 5: (0, -9) if affection else (-9,)}
    samples = [[*sample[:5], as_number(sample[5])] for sample in samples]
    number = {"": 0}
    extra = [
        [
            number.setdefault("" if value_of(sample[at]) in unknown[at] else sample[at], len(texts) + len(number) - 1)
            for sample in samples
        ]
        for at in CLASSES
    ]
    texts = [*texts, *list(number)[1:]]
    cells = np.vstack([by_marker, extra], dtype=np.min_scalar_type(len(texts)), casting="unsafe")
    return replace(
        grid,
        cells=cells.T,
        texts=texts,
        names=[*(grid.names or []), *(FIELDS[at] for at in CLASSES)],
        aside=frozenset(range(len(markers), len(cells))),
    )
