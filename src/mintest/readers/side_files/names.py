"""Column names on the lines of a file."""

import csv
import os

from ...model.errors import InputError
from ..cells.values import clean
from ..decoding import lines_of, read_text


def names_in(line: str, known: set[str]) -> list[str]:
    """The names on a line, split in whichever way gives the most that the table knows."""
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


def read_names(path: str | os.PathLike[str], known: list[str]) -> list[tuple[str, str]]:
    """Each name with its place. They may stand one on a line, or several."""
    return [(name, place) for place, names in named_lines(*read_text(os.fspath(path)), set(known)) for name in names]
