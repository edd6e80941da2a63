"""Column names on the lines of a file."""

import csv
import os
from collections.abc import Iterable, Sequence

from ...model.errors import InputError
from ..cells.values import clean
from ..decoding import lines_of, read_text
from ..layout.names import split_names


def names_in(line: str, known: set[str]) -> list[str]:
    """The names on a line, split in whichever way gives the most that the table knows."""
    if whole := [text for text in (line.rstrip("\n"), clean(line)) if text in known]:
        return whole[:1]
    line = clean(line)
    bare = line.strip("{}[]()")
    ways = [
        next(csv.reader([text], delimiter=mark, skipinitialspace=True))
        for text in (line, bare)
        for mark in ",;\t"
        if text
    ]
    ways = [[clean(name) for name in way if clean(name)] for way in (*ways, bare.split(), [line])]
    # Our own CSV puts a quote mark before a name that a spreadsheet would take for a formula.
    ways = [
        [
            name if name in known else name[1:] if name[1:] in known and name[0] == "'" else name.strip("'")
            for name in way
        ]
        for way in ways
    ]
    return max(ways, key=lambda way: (bool(way) and known.issuperset(way), sum(name in known for name in way)))


def named_lines(source: str, text: str, known: set[str]) -> list[tuple[str, list[str]]]:
    """The place and the names of each line that is no comment."""
    try:
        lines = [(number, line, names_in(line, known)) for number, line in enumerate(lines_of(text), 1)]
    except csv.Error:
        raise InputError(f"{source}: a name in it is too long, or its quotation marks are not closed") from None
    return [
        (f"{source}, line {number}", names)
        for number, line, names in lines
        if names and (names[0] in known or not line.lstrip().startswith(("#", "sep=")))
    ]


def read_names(path: str | os.PathLike[str], known: Iterable[str]) -> list[tuple[str, str]]:
    """Each name with its place. They may stand one on a line, or several."""
    return [(name, place) for place, names in named_lines(*read_text(os.fspath(path)), set(known)) for name in names]


def named_test(
    known: Sequence[str], test: str | os.PathLike[str] | Iterable[str] | None, path: str | os.PathLike[str] | None
) -> list[tuple[str, str]] | None:
    """The names that `--test` and `--test-file` give, with their places. A file does for a name that no column has."""
    if isinstance(test, os.PathLike):
        return named_test(known, None, test)
    listed = [] if test is None else [test] if isinstance(test, str) else list(test)
    lone = str(listed[0]) if len(listed) == 1 else ""
    if path is None and os.path.isfile(lone) and lone.casefold() not in map(str.casefold, known):
        return read_names(lone, known)
    named = [(name, "--test") for name in split_names(listed, known)] + (
        [] if path is None else read_names(path, known)
    )
    return None if test is None and path is None else named
