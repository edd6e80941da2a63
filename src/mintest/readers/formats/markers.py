"""What the formats of genotypes and alignments share: samples are rows, and markers are columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..cells.kinds import NUCLEOTIDES, Alphabet
from ..cells.values import clean
from ..grid import Grid
from ..limits import MAX_COLUMNS, check_size

NUCLEOTIDE_SHARE = 0.9  # of the letters are A, C, G, T or N; in proteins about a quarter are
LONG = 20  # positions; so many of a protein nearly always hold a letter that is no code of nucleotides


def marker_name(identifier: str, chromosome: str, position: str) -> str:
    return f"{chromosome}:{position}" if identifier in ("", ".") else identifier


def check_markers(source: str, samples: int, markers: int) -> None:
    check_size(source, samples, markers)
    if markers > MAX_COLUMNS:
        raise InputError(f"{source}: its markers are past the limit of {MAX_COLUMNS:,}; thin them first")


def calls_grid(
    source: str,
    note: str,
    by_marker: NDArray[Any],
    texts: list[str],
    markers: list[str],
    samples: Sequence[str],
    alphabet: Alphabet,
) -> Grid:
    if not markers or not samples:
        raise InputError(f"{source}: the {note} file has no {'samples' if markers else 'markers'}")
    names, labels = list(map(clean, markers)), list(map(clean, samples))
    return Grid(
        source,
        by_marker.T,
        texts,
        names=names,
        labels=labels,
        kind="genotypes",
        alphabet=alphabet,
        gaps=("./.", "."),
        notes=[note],
    )


def alphabet_of_sequences(counts: dict[str, int], length: int) -> Alphabet:
    letters = {letter: count for letter, count in counts.items() if letter.isalpha()}
    bases = sum(count for letter, count in letters.items() if letter.upper() in "ACGTUN")
    if not letters or any(map(str.isdigit, counts)):
        return Alphabet("symbols")
    iupac = all(letter.upper() in NUCLEOTIDES or letter.upper() in "NX" for letter in letters)
    share = NUCLEOTIDE_SHARE if not iupac else 0.4 if length < LONG else 0
    return Alphabet("dna" if bases >= share * sum(letters.values()) else "protein")


def alignment_grid(source: str, note: str, names: list[str], sequences: list[str]) -> Grid:
    """The sequences are equally long, and ASCII. A position is named by its number."""
    check_markers(source, len(sequences), len(sequences[0]))
    cells = np.frombuffer("".join(sequences).encode(), np.uint8).reshape(len(sequences), -1)
    counts = sum(np.bincount(row, minlength=128) for row in cells)
    alphabet = alphabet_of_sequences(
        {chr(code): int(count) for code, count in enumerate(np.asarray(counts)) if count}, cells.shape[1]
    )
    return Grid(
        source,
        cells,
        ["", *map(chr, range(1, 128))],
        names=[str(at) for at in range(1, cells.shape[1] + 1)],
        labels=list(map(clean, names)),
        kind="states",
        alphabet=alphabet,
        gaps=("-",),
        notes=[note + {"dna": " of nucleotides", "protein": " of amino acids"}.get(alphabet.letters, "")],
    )
