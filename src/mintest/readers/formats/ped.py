"""PLINK's text format: two alleles to a marker, whose names are in a .map file if there is one."""

import re

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..grid import Grid, Numbering
from .markers import check_markers
from .plink import FIELDS, fields_of, marker_names, plink_grid
from .source import File

_PHENOTYPE = re.compile(r"-?\d+(\.\d*)?|NA")


def recognises(file: File) -> bool:
    """With numbers for alleles it is a table like any other, unless its names or its .map say otherwise."""
    rows = [line.split() for line in file.first_lines[:30] if not line.startswith("#")]
    if not rows or any(
        len(row) != len(rows[0])
        or len(row) < 8
        or row[4] not in ("0", "1", "2", "-9")
        or not _PHENOTYPE.fullmatch(row[5])
        for row in rows
    ):
        return False
    alleles, parents = {allele for row in rows for allele in row[6:]}, [name for row in rows for name in row[2:4]]
    if len({(row[0], row[1]) for row in rows}) < len(rows) or not all(
        re.fullmatch(r"[ACGTBDIN0-]+|\d{1,3}", allele) for allele in alleles
    ):
        return False
    announced = ".ped" in str(file.content.path).lower() or file.beside(".map") is not None
    if len(rows[0]) % 2 and not all(len(allele) == 2 for allele in alleles):
        return False
    if not all(map(str.isdigit, alleles)):
        return announced or "0" in parents
    paired = all(
        (one == "0") == (other == "0") for row in rows for one, other in zip(row[6::2], row[7::2], strict=False)
    )
    return announced or (paired and "0" in parents and "2" in alleles and not any(row[1].isdigit() for row in rows))


def read(file: File) -> Grid:
    check_markers(file.source, file.text.count("\n"), (len(file.first_lines[0].split()) - len(FIELDS)) // 2)
    rows, numbering, listed = (
        fields_of(file.source, file.text, len(FIELDS) + 1, ".ped"),
        Numbering(),
        file.beside(".map"),
    )
    if not rows:
        raise InputError(f"{file.source}: the .ped file has no samples")
    joined = all(re.fullmatch("[ACGTN0]{2}", call) for row in rows[:30] for call in row[6:])  # as in AG, not A G
    if not joined and len(rows[0]) % 2:
        raise InputError(
            f"{file.source}: a line of a .ped has six fields and then two alleles for each marker, but here one is "
            "left over"
        )
    calls = [row[6:] if joined else map("/".join, zip(row[6::2], row[7::2], strict=True)) for row in rows]
    cells = np.array([np.fromiter(map(numbering.__getitem__, row), np.int32) for row in calls])
    markers = [str(at) for at in range(1, cells.shape[1] + 1)]
    if listed:
        entries = fields_of(*listed, 3, ".map")
        if len(entries) != len(markers):
            raise InputError(f"{listed[0]}: {len(entries):,} markers, but {file.source} has {len(markers):,}")
        usable = [
            at for at, entry in enumerate(entries) if not entry[-1].startswith("-")
        ]  # PLINK's mark for "leave out"
        markers, cells = marker_names([entries[at] for at in usable]), cells[:, usable]
    note = f"PLINK .ped with{'' if listed else 'out'} .map"
    return plink_grid(
        file.source,
        note,
        cells.T,
        numbering.texts(),
        markers,
        [row[:6] for row in rows],
        Alphabet(zero_is_gap=True, calls=True),
    )
