"""PLINK's text format: two alleles to a marker, whose names are in a .map file if there is one."""

import re

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet, meant
from ..doubting import doubt
from ..grid import Grid, Numbering
from .markers import check_markers
from .plink import FIELDS, fields_of, marker_names, plink_grid, usable
from .source import File

_PHENOTYPE = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|NA|nan", re.IGNORECASE)


def _is_named_so(file: File) -> bool:
    return bool(re.search(r"\.ped(\.\w+)?$", str(file.content.path).lower()))


def recognises(file: File) -> bool:
    """With numbers for alleles it is a table like any other, unless its names or its .map say otherwise."""
    rows = [line.split() for line in file.first_lines[:30] if not line.startswith("#")]
    if not rows or any(len(row) != len(rows[0]) or len(row) < 7 or not _PHENOTYPE.fullmatch(row[5]) for row in rows):
        return False
    listed, named = file.beside(".map"), _is_named_so(file)
    if listed and named:
        return True
    if len(rows[0]) < 8 or any(row[4] not in ("0", "1", "2", "-9") for row in rows):
        return False
    alleles, parents = {allele for row in rows for allele in row[6:]}, [name for row in rows for name in row[2:4]]
    usual = all(re.fullmatch(r"[ACGTBDIN0-]+|\d{1,3}", allele) for allele in alleles)
    if len({(row[0], row[1]) for row in rows}) < len(rows) or not (usual or named):
        return False
    if len(rows[0]) % 2 and not all(len(allele) == 2 for allele in alleles):
        return False
    if named or listed or not all(map(str.isdigit, alleles)):
        return named or listed is not None or "0" in parents
    paired = all(
        (one == "0") == (other == "0") for row in rows for one, other in zip(row[6::2], row[7::2], strict=False)
    )
    return paired and "0" in parents and "2" in alleles and not any(row[1].isdigit() for row in rows)


def _is_compound(file: File, rows: list[list[str]], markers: int | None) -> bool:
    """Whether each field is a whole call, as in AG, and not one allele. A .map tells, by its number of markers."""
    fields = {call for row in rows for call in row[6:]}
    if not all(len(call) == 2 for call in fields):
        return False
    if markers is not None or len(rows[0]) % 2:
        return markers in (None, len(rows[0]) - len(FIELDS))
    if fields <= {"00", "11", "12", "21", "22"}:
        doubt(
            "compound", f"{file.source}: each field of two digits was read as a whole call; a .map beside it would tell"
        )
        return True
    return not any(map(str.isdigit, fields - {"00"}))


def _with_deletions(texts: list[str]) -> list[str]:
    """A dash is an allele if some call has one beside another allele. If none does, two are a no-call."""
    calls = [frozenset(text.split("/")) for text in texts]
    if not any("-" in call and len(call) == 2 and call.isdisjoint("0N") for call in calls):
        return texts
    return [
        meant(text, tuple(sorted(call))) if "-" in call and call.isdisjoint("0N") else text
        for text, call in zip(texts, calls, strict=True)
    ]


def read(file: File) -> Grid:
    check_markers(file.source, file.text.count("\n"), (len(file.first_lines[0].split()) - len(FIELDS)) // 2)
    rows, numbering, listed = (
        fields_of(file.source, file.text, len(FIELDS) + 1, ".ped"),
        Numbering(),
        file.beside(".map"),
    )
    if not rows:
        raise InputError(f"{file.source}: the .ped file has no samples")
    entries = fields_of(*listed, 3, ".map") if listed else []
    compound = _is_compound(file, rows, len(entries) if listed else None)
    if not compound and len(rows[0]) % 2:
        raise InputError(
            f"{file.source}: a line of a .ped has six fields and then two alleles for each marker, but here one is "
            "left over"
        )
    calls = [map("/".join, row[6:] if compound else zip(row[6::2], row[7::2], strict=True)) for row in rows]
    cells = np.array([np.fromiter(map(numbering.__getitem__, row), np.int32) for row in calls])
    markers = [str(at) for at in range(1, cells.shape[1] + 1)]
    if listed:
        if len(entries) != len(markers):
            raise InputError(f"{listed[0]}: {len(entries):,} markers, but {file.source} has {len(markers):,}")
        kept = usable(entries)
        markers, cells = marker_names([entries[at] for at in kept]), cells[:, kept]
    note, texts = f"PLINK .ped with{'' if listed else 'out'} .map", _with_deletions(numbering.texts())
    return plink_grid(
        file.source, note, cells.T, texts, markers, [row[:6] for row in rows], Alphabet(zero_is_gap=True, calls=True)
    )
