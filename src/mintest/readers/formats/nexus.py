"""The character matrix of a NEXUS file, by commonnexus."""

import re
import warnings
from typing import Any

import numpy as np

from ...model.errors import InputError, TableWarning
from ..cells.kinds import Alphabet
from ..cells.values import clean
from ..grid import Grid, Numbering
from ..limits import MAX_NEXUS_CELLS, check_size
from .source import File

_ALPHABETS = {
    "DNA": Alphabet("dna"),
    "RNA": Alphabet("dna"),
    "NUCLEOTIDE": Alphabet("dna"),
    "PROTEIN": Alphabet("protein"),
}
_STANDARD_IN_ALL_BUT_NAME = re.compile(r"(?i)(datatype\s*=\s*)(binary|restriction)\b")  # as MrBayes and BEAST write


def recognises(file: File) -> bool:
    return file.first_lines[0].upper().startswith("#NEXUS")


def _spelled(state: Any, gap: str) -> str:
    """A polymorphism comes as a tuple, and an uncertainty or an IUPAC code as a set."""
    if isinstance(state, tuple | set | frozenset):
        inner = sorted(_spelled(each, gap) for each in state)
        return ("({})" if isinstance(state, tuple) else "{{{}}}").format(" ".join(inner))
    return "?" if state is None else "-" if state == gap else str(state)


def _matrix(source: str, text: str) -> tuple[Any, list[str], dict[str, dict[str, Any]], int]:
    from commonnexus import Nexus

    nexus = Nexus(_STANDARD_IN_ALL_BUT_NAME.sub(r"\1standard", text))
    blocks = [*nexus.blocks.get("CHARACTERS", []), *nexus.blocks.get("DATA", [])]
    if not blocks:
        raise InputError(f"{source}: the NEXUS file has no CHARACTERS or DATA block")
    block = blocks[0]
    check_size(source, block.DIMENSIONS.ntax or 1, block.DIMENSIONS.nchar, MAX_NEXUS_CELLS)
    labels = list(block.get_charstatelabels()[0].values())
    # The library keys a row by its characters' labels, so that two with one label would become one.
    block.get_charstatelabels = lambda *_: ({at: str(at) for at in range(1, len(labels) + 1)}, {})
    return block, labels, block.get_matrix(), len(blocks)


def read(file: File) -> Grid:
    from commonnexus.blocks.characters import GAP

    if len(file.text) > 2 * MAX_NEXUS_CELLS:
        raise InputError(
            f"{file.source}: it is past the limit of {MAX_NEXUS_CELLS:,} cells for NEXUS; convert it to FASTA"
        )
    if other := re.search(r"datatype\s*=\s*(mixed|continuous)", file.text, re.IGNORECASE):
        advice = "give each type its own file" if other[1].lower() == "mixed" else "export it as CSV"
        line = file.text.count("\n", 0, other.start()) + 1
        raise file.error(line, f"a NEXUS matrix of {other[1].lower()} characters is not read; {advice}")
    try:
        with warnings.catch_warnings(action="ignore"):
            block, labels, matrix, blocks = _matrix(file.source, file.text)
    except InputError:
        raise
    except Exception as error:  # the library tells of bad input by many kinds, assertions among them
        raise InputError(
            f"{file.source}: not a readable NEXUS matrix; check its DIMENSIONS and FORMAT ({type(error).__name__}: "
            f"{error!s:.150})"
        ) from None
    stated = block.DIMENSIONS.ntax or block.get_taxlabels()[0] or len(matrix)
    if len(matrix) != stated or any(len(row) != len(labels) for row in matrix.values()):
        raise InputError(
            f"{file.source}: its NEXUS matrix has {len(matrix):,} distinct taxa, not {stated:,} with {len(labels):,} "
            "characters each"
        )
    if blocks > 1:
        warnings.warn(f"{file.source}: it has {blocks} matrices, of which only the first was read", TableWarning, 2)
    numbering = Numbering()
    cells = np.array([[numbering[_spelled(state, GAP)] for state in row.values()] for row in matrix.values()], np.int32)
    datatype = block.FORMAT and block.FORMAT.datatype
    alphabet = _ALPHABETS.get(datatype.name if datatype else "", Alphabet("symbols"))
    names, taxa = [clean(str(label)) for label in labels], [clean(str(taxon)) for taxon in matrix]
    return Grid(
        file.source,
        cells,
        numbering.texts(),
        names=names,
        labels=taxa,
        kind="states",
        alphabet=alphabet,
        gaps=("-",),
        notes=["NEXUS"],
    )
