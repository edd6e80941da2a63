"""Aligned FASTA."""

import re

from ...model.errors import InputError
from ..decoding import lines_of
from ..grid import Grid
from .markers import alignment_grid
from .source import File

_NO_RESIDUE = re.compile(r"[^A-Za-z0-9?*.~-]")


def recognises(file: File) -> bool:
    """A table's header may begin with > too, but its second line has delimiters."""
    first, second, *_ = [*(line for line in file.first_lines if not line.startswith(";")), "", ""]
    return (
        first.startswith(">")
        and not re.search(r"[,;\t|]", second.partition(">")[0])
        and not re.fullmatch(r"[\d. -]+ [\d. -]+", second)
    )


def read(file: File) -> Grid:
    titles, pieces = list[str](), list[list[str]]()
    for number, line in enumerate(map(str.strip, lines_of(file.text)), 1):
        if line.startswith(">"):
            titles.append(line[1:].strip())
            pieces.append([])
        elif line and not line.startswith(";"):
            if not pieces:
                raise file.error(number, "a FASTA file begins with > and a name")
            pieces[-1].append("".join(line.split()).replace("~", "-"))
            if odd := _NO_RESIDUE.search(pieces[-1][-1]):
                raise file.error(number, f"{odd[0]!r} cannot stand in a sequence")
    sequences, names = list(map("".join, pieces)), [title.split(None, 1)[0] if title else "" for title in titles]
    if not any(sequences):
        raise InputError(f"{file.source}: the FASTA file has no sequence")
    for name, sequence in zip(names, sequences, strict=True):
        if len(sequence) != len(sequences[0]):
            raise InputError(
                f"{file.source}: this is unaligned FASTA: {name} has {len(sequence):,} positions, but {names[0]} has"
                f" {len(sequences[0]):,}. Align it first, with MAFFT or MUSCLE, and give the aligned FASTA"
            )
    return alignment_grid(file.source, "FASTA", names if len(set(names)) == len(names) else titles, sequences)
