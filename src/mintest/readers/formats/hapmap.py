"""HapMap genotypes, with one letter or two to a call."""

import re

import numpy as np

from ..cells.kinds import Alphabet
from ..decoding import lines_of
from ..doubting import doubt
from ..grid import Grid, Numbering
from .markers import calls_grid, check_markers, marker_name
from .source import File

FIXED = 11  # fields before the samples
_HEADER = re.compile(r'"?rs[#.]?"? *?([\t,; ]) *"?alleles"? *?\1 *"?chrom"? *?\1 *"?pos', re.IGNORECASE)
_CALL = re.compile(r" *((del|[ABCDGHIKMNRSTVWXY0-2?+-])[/|:]?){0,12} *")
_INDELS = {"+": "II", "-": "DD", "0": "ID", "++": "II", "--": "DD", "+-": "ID", "-+": "ID"}


def _header(file: File) -> re.Match[str] | None:
    """Titles and comments may stand above it."""
    return next(filter(None, map(_HEADER.match, file.first_lines)), None)


def recognises(file: File) -> bool:
    return bool(_header(file))


def _with_deletion(call: str) -> str:
    alleles = re.split("[/|:]", call.strip()) if re.search("[/|:]", call) else list(call.strip())
    spelled = "/".join("del" if allele == "-" else allele for allele in alleles) if "-" in alleles else call
    return _INDELS.get("".join(alleles), spelled)


def read(file: File) -> Grid:
    if not (header := _header(file)):
        raise file.error(1, "a HapMap file begins with rs#, alleles, chrom and pos")
    numbering, samples, markers, rows = Numbering(), None, list[str](), []
    for number, line in enumerate(lines_of(file.text), 1):
        if (
            line.strip(" \t\n,;")
            and not line.startswith(("##", "```"))
            and (samples is not None or _HEADER.match(line.strip()))
        ):
            fields = line.replace('"', "").strip("\n").split(None if header[1] == " " else header[1])
            if samples is None:
                samples = fields[FIXED : max(at for at, name in enumerate(fields, 1) if name.strip())]
                continue
            calls = fields[FIXED : FIXED + len(samples)]
            if len(calls) < len(samples) or any(map(str.strip, fields[FIXED + len(samples) :])) or len(fields) < FIXED:
                raise file.error(
                    number, f"{max(0, len(fields) - FIXED):,} calls, but the header names {len(samples):,} samples"
                )
            if "-" in fields[1].split("/"):  # here a dash is an allele, the deletion
                calls = list(map(_with_deletion, calls))
            rows.append(np.fromiter(map(numbering.__getitem__, calls), np.int32))
            markers.append(marker_name(fields[0], fields[2], fields[3]))
            check_markers(file.source, len(samples), len(markers))
    if odd := [text for text in numbering.texts() if not _CALL.fullmatch(text)]:
        doubt(
            "stray",
            f"{file.source}: {odd[0]!r:.40} is no HapMap call, but counts as one. If it is a gap, give --missing",
            "--missing",
        )
    return calls_grid(
        file.source, "HapMap", np.array(rows), numbering.texts(), markers, samples or [], Alphabet("dna", True, True)
    )
