"""The MATRIX command of NEXUS: rows of entries, each with its label, whole or in interleaved pieces."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..source import File
from .blocks import QUOTED, Command, error_in, key_of, unquoted
from .symbols import Format

_GROUP = r"\([^()]*+\)|\{[^{}]*+\}"
_WORD = re.compile(rf"\n|{QUOTED}|(?:{_GROUP}|[^\s({{]++)++|\S")
_ENTRY = re.compile(rf"{_GROUP}|.")
_BRACKETS = re.compile(r"[(){}]")


class Entries(dict[str, int]):
    """Numbers the entries. One of a single ASCII character has that character's code."""

    def __init__(self) -> None:
        super().__init__({"": 0} | {chr(code): code for code in range(1, 128)})

    def __missing__(self, entry: str) -> int:
        return self.setdefault(entry, len(self))

    def of(self, word: str, whole: bool) -> NDArray[np.int32]:
        if not whole and word.isascii() and not _BRACKETS.search(word):
            return np.frombuffer(word.encode(), np.uint8).astype(np.int32)
        return np.array([self[entry] for entry in ([word] if whole else _ENTRY.findall(word))], np.int32)


def _pieces(
    file: File, matrix: Command, form: Format, length: int, entries: Entries
) -> Iterator[tuple[str, int, NDArray[np.int32]]]:
    """Each row, or each line of an interleaved matrix: its label, its position and its entries."""
    label, start, pieces, reached = None, 0, list[NDArray[np.int32]](), 0
    for word in _WORD.finditer(matrix.text + "\n"):
        if word[0] != "\n" and label is None:
            label, start, pieces, reached = unquoted(word[0]) if form.labelled else "", word.start(), [], 0
            if form.labelled:
                continue
        if word[0] != "\n":
            pieces.append(entries.of(word[0], form.tokens))
            reached += len(pieces[-1])
            if reached > length or (_BRACKETS.search(word[0]) and _BRACKETS.search(re.sub(_GROUP, "", word[0]))):
                cause = f"{label or 'a row'} has not the {length:,} entries that DIMENSIONS gives"
                raise error_in(file, matrix, cause if reached > length else "a bracket has no partner", start)
        if label is not None and (word[0] == "\n" and reached if form.interleaved else reached == length):
            yield label, start, np.concatenate(pieces)
            label = None
    if label is not None:
        raise error_in(file, matrix, f"{label or 'the last row'} has {reached:,} entries, not {length:,}", start)


def read_matrix(
    file: File, matrix: Command, form: Format, count: int | None, length: int, entries: Entries
) -> tuple[list[str], NDArray[np.int32]]:
    """The labels and the entries of `count` rows, if that is known."""
    labels, rows = dict[str | int, str](), dict[str | int, list[NDArray[np.int32]]]()
    by_name = form.labelled and form.interleaved and not form.transposed  # characters may share a name
    for number, (label, start, piece) in enumerate(_pieces(file, matrix, form, length, entries)):
        key = key_of(label) if by_name else number % count if form.interleaved and count else number
        if key_of(labels.setdefault(key, label)) != key_of(label) or (count is not None and len(labels) > count):
            raise error_in(
                file, matrix, f"{label or 'a row'} is not among the {count:,} rows that it should have", start
            )
        rows.setdefault(key, []).append(piece)
    for key, pieces in rows.items():
        if (reached := sum(map(len, pieces))) != length:
            raise error_in(file, matrix, f"{labels[key] or 'a row'} has {reached:,} entries, not {length:,}")
    if len(rows) != (count or len(rows) or 1):
        raise error_in(file, matrix, f"there are {len(rows):,} rows, not the {count or 1:,} that DIMENSIONS gives")
    return list(labels.values()), np.array([np.concatenate(pieces) for pieces in rows.values()])
