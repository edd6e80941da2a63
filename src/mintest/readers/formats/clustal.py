"""Clustal's layout of an alignment, which other aligners write too: blocks with a line for each sequence."""

import re

from ...model.errors import InputError
from ..decoding import lines_of
from ..grid import Grid
from .markers import alignment_grid
from .source import File

_TITLE = re.compile(
    r"(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|T-COFFEE|MAFFT)\b|.*\bmultiple sequence alignment", re.IGNORECASE
)
_LINE = re.compile(r"(\S+)\s+([A-Za-z?*.~-]+(?: [A-Za-z?*.~-]+)*)(?:\s+\d+)?")


def recognises(file: File) -> bool:
    title, second, *_ = *file.first_lines, ""
    return bool(_TITLE.match(title[:200]) and _LINE.fullmatch(second)) and not re.search("[\t;]", title)


def read(file: File) -> Grid:
    blocks: list[list[tuple[int, str, str]]] = [[]]
    lines = enumerate(lines_of(file.text), 1)
    next((line for _, line in lines if line.strip()), None)
    for number, line in lines:
        if not line.strip(" \t\n*:."):  # between blocks, with or without the marks of conserved positions
            blocks += [[]] * bool(blocks[-1])
        elif piece := _LINE.fullmatch(line.strip()):
            blocks[-1].append((number, piece[1], piece[2].replace(" ", "").replace("~", "-")))
        else:
            raise file.error(number, "a line of a Clustal alignment has a name and a piece of its sequence")
    if not (names := [name for _, name, _ in blocks[0]]):
        raise InputError(f"{file.source}: the Clustal alignment has no sequence")
    for block in filter(None, blocks):
        if [name for _, name, _ in block] != names or len({len(piece) for *_, piece in block}) > 1:
            raise file.error(
                block[0][0], "this Clustal block lacks the first one's names, or its lines differ in length"
            )
    sequences = ["".join(block[at][2] for block in blocks if block) for at in range(len(names))]
    return alignment_grid(file.source, "Clustal", names, sequences)
