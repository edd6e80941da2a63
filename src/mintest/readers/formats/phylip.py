"""PHYLIP alignments: sequential or interleaved, with names of ten characters or of any length before a space."""

import re
from collections.abc import Callable
from dataclasses import replace

from ...model.errors import InputError
from ..cells.kinds import NUCLEOTIDES, meant
from ..cells.values import value_of
from ..grid import Grid
from .markers import alignment_grid, check_markers
from .source import File

_SIZES = re.compile(r"(\d{1,9})\s+(\d{1,9})(\s+[A-Za-z]+)*")
_RESIDUES = re.compile(r"[A-Za-z0-9?*.-]*")

Alignment = tuple[list[str], list[str]]
Splitter = Callable[[str], list[str]]


def _relaxed(line: str) -> list[str]:
    return [*line.split(None, 1), ""][:2]


def _strict(line: str) -> list[str]:
    return [line[:10].strip(), line[10:]]


def _interleaved(lines: list[str], split: Splitter, count: int, _: int) -> Alignment:
    named = list(map(split, lines[:count]))
    later = [lines[count + at :: count] for at in range(len(named))]
    return [name for name, _ in named], [
        "".join("".join([start, *rest]).split()) for (_, start), rest in zip(named, later, strict=True)
    ]


def _sequential(lines: list[str], split: Splitter, _: int, length: int) -> Alignment:
    names, pieces, reached = list[str](), list[list[str]](), length
    for line in lines:
        if reached >= length:
            name, line = split(line)
            names, reached = [*names, name], 0
            pieces.append([])
        pieces[-1] += line.split()
        reached += sum(map(len, line.split()))
    return names, list(map("".join, pieces))


def _alignment(file: File) -> Alignment | None:
    """The file does not say which of the four forms it has. Of those that fit its sizes, the plainest is taken."""
    if not (sizes := _SIZES.fullmatch(file.first_lines[0])) or not int(sizes[1]) or not int(sizes[2]):
        return None
    count, length, lines = int(sizes[1]), int(sizes[2]), [line for line in file.text.split("\n") if line.strip()][1:]
    forms = [form(lines, split, count, length) for split in (_relaxed, _strict) for form in (_interleaved, _sequential)]
    fitting = [
        form
        for form in forms
        if len(form[0]) == count and all(len(each) == length and _RESIDUES.fullmatch(each) for each in form[1])
    ]
    return min(fitting, key=lambda form: len(set("".join(form[1])))) if fitting else None


def recognises(file: File) -> bool:
    """Two numbers also begin many a table, which then has no sequence of letters, or no names."""
    if not _SIZES.fullmatch(file.first_lines[0]) or not any(
        re.search("[A-Za-z]", line) for line in file.first_lines[1:3]
    ):
        return False
    return any(re.search(r"\s[ACGTUNRYSWKM?-]{10}", line.upper()) for line in file.first_lines[1:3]) or (
        int(file.first_lines[0].split()[1]) > 1 and _alignment(file) is not None
    )


def _with_own_codes(file: File, names: list[str], sequences: list[str]) -> Grid:
    """Among 0 and 1, P and B stand for both. Among nucleotides, O is a deletion."""
    letters = set("".join(sequences).upper()) - set("?-")
    if "O" in letters and letters <= {*NUCLEOTIDES, *"NXO"}:
        sequences = [sequence.replace("O", "-").replace("o", "-") for sequence in sequences]
    grid = alignment_grid(file.source, "PHYLIP", names, sequences)
    if letters & set("01") and letters <= set("01PB"):
        both = frozenset(map(value_of, "01"))
        return replace(grid, texts=[meant(text, both) if text.upper() in ("P", "B") else text for text in grid.texts])
    return grid


def read(file: File) -> Grid:
    if sizes := _SIZES.fullmatch(file.first_lines[0]):
        check_markers(file.source, int(sizes[1]), int(sizes[2]))
    if (alignment := _alignment(file)) is None:
        raise InputError(
            f"{file.source}: as PHYLIP, its lines do not make the number and length of sequences that its first line "
            "must give"
        )
    names, (first, *others) = alignment
    others = [
        "".join(above if own == "." else own for above, own in zip(first, each, strict=True)) if "." in each else each
        for each in others
    ]
    return _with_own_codes(file, names, [first, *others])
