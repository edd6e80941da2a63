"""What PLINK's `--recode A` writes: a count of one allele for each marker."""

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..cells.values import value_of
from ..decoding import lines_of
from ..grid import Grid, Numbering
from .markers import check_markers
from .plink import FIELDS, plink_grid
from .source import File


def recognises(file: File) -> bool:
    return file.first_lines[0].removeprefix("#").split(None, len(FIELDS))[: len(FIELDS)] == FIELDS


def read(file: File) -> Grid:
    if not recognises(file):
        raise file.error(1, f"a .raw file begins with {' '.join(FIELDS)}")
    names, numbering, samples, rows = file.first_lines[0].split(), Numbering(), list[list[str]](), []
    check_markers(file.source, file.text.count("\n"), len(names) - len(FIELDS))
    for number, line in enumerate(lines_of(file.text), 1):
        if (fields := line.split()) and fields != names:
            if len(fields) != len(names):
                raise file.error(number, f"{len(fields):,} fields, but the header has {len(names):,}")
            samples.append(fields[: len(FIELDS)])
            rows.append(np.fromiter(map(numbering.__getitem__, fields[len(FIELDS) :]), np.int32))
    if odd := [text for text in numbering if value_of(text) not in ("", "NA", 0, 1, 2)]:
        raise InputError(f"{file.source}: {odd[0]!r:.40} is no count of 0, 1 or 2; export hard calls, not dosages")
    additive = [at for at, name in enumerate(names[len(FIELDS) :]) if not name.endswith("_HET")]
    cells = np.array(rows, np.int32).reshape(len(rows), len(names) - len(FIELDS)).T[additive]
    markers = [names[len(FIELDS) + at] for at in additive]
    return plink_grid(
        file.source, "PLINK .raw", cells, numbering.texts(), markers, samples, Alphabet("dosage", calls=True)
    )
