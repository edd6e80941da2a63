"""The first character matrix of a NEXUS file.

The libraries that we tried either parse blocks that we do not need, and fail on those, or misread parts of FORMAT.
"""

import re
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ....model.errors import InputError
from ...cells.kinds import meant
from ...cells.values import clean
from ...doubting import doubt
from ...grid import Grid
from ..markers import check_markers
from ..source import File
from .blocks import Block, Command, blocks_of, error_in, key_of, settings_of, unquoted
from .exclusions import excluded
from .matrix import Entries, read_matrix
from .symbols import Format


def recognises(file: File) -> bool:
    return file.first_lines[0].upper().startswith("#NEXUS")


def _size(file: File, block: Block, key: str) -> int | None:
    command = block.commands.get("DIMENSIONS")
    given = settings_of(file, command, ("NTAX", "NCHAR", "NEWTAXA")).get(key)
    if given is not None and not re.fullmatch("0*[1-9][0-9]{0,11}", given):
        raise error_in(file, command, f"{key} must be a whole number from 1")
    return None if given is None else int(given)


def _labels(block: Block, name: str) -> list[str]:
    return (
        [unquoted(word) for word in re.findall(r"'(?:[^']|'')*'|\S+", block.commands[name].text)]
        if name in block.commands
        else []
    )


def _taxa(block: Block, blocks: list[Block]) -> Block:
    """The block that lists this one's taxa: itself, the one that it links to, or the last before it."""
    if "TAXLABELS" in block.commands:
        return block
    link = {key_of(unquoted(word)) for word in block.commands["LINK"].words} if "LINK" in block.commands else set()
    before = next(at for at, each in enumerate(blocks) if each is block)
    listing = [each for each in (*blocks[:before][::-1], *blocks[before:]) if each.name == "TAXA"]
    linked = [each for each in listing if link.intersection(map(key_of, _labels(each, "TITLE")))]
    return [*linked, *listing, block][0]


def _numbered(command: Command | None) -> dict[int, list[str]]:
    """The words after each character's number, in a list with commas."""
    runs = (list(run) for is_comma, run in groupby(command.words if command else [], ",".__eq__) if not is_comma)
    return {int(run[0]) - 1: run[1:] for run in runs if re.fullmatch("[0-9]{1,9}", run[0])}


def _names(block: Block, blocks: list[Block], count: int) -> dict[int, str]:
    """From its own labels, or else from a block that has nothing but as many labels."""
    named = {
        at: unquoted(words[0])
        for at, words in _numbered(block.commands.get("CHARSTATELABELS")).items()
        if words and words[0] != "/"
    }
    lent = (_labels(each, "CHARLABELS") for each in blocks if "MATRIX" not in each.commands)
    listed = _labels(block, "CHARLABELS") or ([] if named else next((each for each in lent if len(each) == count), []))
    return {at: name for at, name in (dict(enumerate(listed)) | named).items() if name != "_"}


def _as_symbols(block: Block, form: Format, cells: NDArray[np.int32], entries: Entries) -> None:
    """With TOKENS, a state may be given by its name or by its symbol."""
    both = _numbered(block.commands.get("CHARSTATELABELS"))
    named = _numbered(block.commands.get("STATELABELS")) | {
        at: words[words.index("/") + 1 :] for at, words in both.items() if "/" in words
    }
    for column, words in named.items() if form.tokens else ():
        symbols, texts = (
            dict(zip((key_of(unquoted(word)) for word in words), form.symbols, strict=False)),
            list(entries),
        )
        for row in range(len(cells) * (column < cells.shape[1])):
            members = [symbols.get(key_of(each), f"'{each}'") for each in form.members(texts[cells[row, column]])]
            cells[row, column] = entries[members[0] if len(members) == 1 else f"({' '.join(members)})"]


def read(file: File) -> Grid:
    blocks = blocks_of(file)
    matrices = [each for each in blocks if each.name in ("DATA", "CHARACTERS") and "MATRIX" in each.commands]
    if not matrices:
        raise InputError(f"{file.source}: the NEXUS file has no CHARACTERS or DATA block with a whole MATRIX")
    block, entries = matrices[0], Entries()
    taxa, matrix, form = _taxa(block, blocks), block.commands["MATRIX"], Format(file, block.commands.get("FORMAT"))
    listed, count = _labels(taxa, "TAXLABELS"), _size(file, block, "NCHAR")
    rows = _size(file, block, "NTAX") or _size(file, taxa, "NTAX") or len(listed) or None
    if count is None or (rows is None and (form.transposed or not form.labelled)):
        raise error_in(file, matrix, f"DIMENSIONS must give {'NTAX' if count else 'NCHAR'}")
    check_markers(file.source, rows or 1, count)
    names = _names(block, blocks, count)
    if form.transposed:
        labels, cells = read_matrix(file, matrix, form, count, rows or 0, entries)
        names, labels, cells = (
            {at: label for at, label in enumerate(labels) if not label.isdigit() and label} | names,
            [""] * (rows or 0),
            cells.T,
        )
    else:
        labels, cells = read_matrix(file, matrix, form, rows, count, entries)
    numbered = (
        {str(at): name for at, name in enumerate(listed, 1) if str(at) not in listed} if labels[0].isdigit() else {}
    )
    labels = [
        numbered.get(label or str(at), label) if label else "".join(listed[at - 1 : at])
        for at, label in enumerate(labels, 1)
    ]
    if len(set(map(key_of, filter(None, labels)))) < len(list(filter(None, labels))):
        raise error_in(file, matrix, "two taxa have one name; if it is interleaved, FORMAT must say so")
    matches = [number for entry, number in entries.items() if entry and form.is_match(entry)]
    if np.isin(cells[0], matches).any():
        raise error_in(file, matrix, "the first taxon has the MATCHCHAR, which refers to it")
    cells = np.where(np.isin(cells, matches), cells[0], cells) if matches else cells
    _as_symbols(block, form, cells, entries)
    if len(matrices) > 1:
        doubt("matrices", f"{file.source}: it has {len(matrices)} matrices, of which only the first was read")
    if "." not in form.symbols and (cells == ord(".")).any() and not form.declares("."):
        doubt(
            "dots", f"{file.source}: a dot was read as a gap; if it repeats the first taxon, FORMAT needs MATCHCHAR=."
        )
    return Grid(
        file.source,
        cells.astype(np.min_scalar_type(len(entries))),
        ["", *(meant(entry, form.meaning(entry), form.is_undeclared(entry)) for entry in list(entries)[1:])],
        names=[clean(names.get(at, str(at + 1))) for at in range(count)],
        labels=list(map(clean, labels)),
        aside=excluded(file, block, blocks, count, names),
        kind="states",
        alphabet=form.alphabet,
        gaps=tuple(form.gaps),
        notes=["NEXUS"],
    )
