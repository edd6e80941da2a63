"""Text with commas, semicolons, tabs, bars or spaces between the cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...model.errors import InputError
from ..cells.values import TYPED, is_typed, value_of
from ..decoding import lines_of
from ..grid import Grid, Records
from ..limits import MAX_COLUMNS, check_size
from .source import File
from .tabular import read_rows

SPACES = " "
NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", SPACES: "space"}  # in order of preference
SAMPLE_LINES = 60
_DECLARED = re.compile(r'"?sep=(.)"?\n')
_NO_CALL = re.compile(r"(?<![\w.-])(-?[0-9]{1,3}) ?= ?(?:NN|no[ _-]?call|missing)\b", re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')


def _rows(source: str, lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == SPACES:
        for number, line in enumerate(lines, 1):
            yield number, [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()
        return
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader, number = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if ended:
                raise csv.Error
            yield number, row
            number = reader.line_num + 1
    except csv.Error:
        cause = "a quotation mark is never closed" + ", or a cell is too long" * (not ended)
        raise InputError(f"{source}, line {number}: {cause}") from None


def _detect(source: str, text: str) -> str:
    """The delimiter that gives most lines one and the same width."""
    sample = list(islice((line for line in lines_of(text) if line.strip() and not line.startswith("# ")), SAMPLE_LINES))
    agreeing = {}
    for delimiter in NAMES.keys() - {SPACES}:
        widths: Counter[int] = Counter()
        with suppress(InputError):
            for _, row in _rows(source, sample, delimiter):
                widths[len(row)] += 1
        split = widths.total() - widths.pop(1, 0)
        if (split and 2 * split >= len(sample)) or (
            split and not any(len(line.split()) > 1 for line in sample) and split > 1
        ):
            agreeing[delimiter] = max(widths.values())
    if not agreeing:
        return next((delimiter for delimiter in NAMES if sample and all(delimiter in line for line in sample)), SPACES)
    if fitting := [delimiter for delimiter in NAMES if agreeing.get(delimiter) == len(sample)]:
        return fitting[0]
    best = max(agreeing.values())
    # A decimal comma in every cell makes commas as regular as the real delimiter, so that one wins a near tie.
    return next(delimiter for delimiter in NAMES if agreeing.get(delimiter, 0) >= 0.8 * best)


def resolve_delimiter(given: str) -> str:
    delimiter = {"\\t": "\t", **{name: character for character, name in NAMES.items()}}.get(given, given)
    if len(delimiter) != 1 or delimiter in '"\n\r':
        raise InputError(f"--delimiter: give one character, or one of {', '.join(NAMES.values())}, not {given!r}")
    return delimiter


def _with_quoted_marked(text: str, delimiter: str) -> str:
    """In a file that quotes its text and nothing else, as R writes it, a quoted NA or number is text."""
    edge = re.escape(delimiter) + r"\n"
    doubtful = re.compile(rf'(?<![^{edge}])"(?=(?:NA|[-+]?[\d.,]+)"(?![^{edge}]))')
    if '"' not in text or not doubtful.search(text):
        return text
    bare = set(re.split(f"[{edge}]", _QUOTED.sub("", text[:1_000_000].rpartition("\n")[0]))) - {""}
    only_text = bare and all(cell == "NA" or is_typed(value_of(cell.strip())) for cell in bare)
    return doubtful.sub(f'"{TYPED}', text) if only_text else text


def read_delimited(source: str, text: str, delimiter: str | None, typed: bool = False) -> tuple[Records, str]:
    """The rows of the text, and the delimiter that was used."""
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    delimiter = resolve_delimiter(delimiter) if delimiter else _detect(source, text)
    head = list(islice((line for line in lines_of(text) if line.strip()), 5))
    widths = sorted(len(line.split(None if delimiter == SPACES else delimiter, 10 * MAX_COLUMNS)) for line in head)
    check_size(source, text.count("\n") - text.count("\n\n"), widths[len(widths) // 2] if widths else 0)
    records, text = Records(source), _with_quoted_marked(text, delimiter) if typed else text
    for number, row in _rows(source, lines_of(text), delimiter):
        records.add(number, row)
    return records, delimiter


def _declared_no_calls(file: File) -> list[str]:
    """As a comment says, such as `#Calls: -1=NN, 0=AA`. The files of Axiom arrays have that code even without one."""
    if file.options.get("cells") in ("plain", "text"):
        return []
    found = [code for line in file.first_lines if line.startswith("#") for code in _NO_CALL.findall(line[:1000])]
    axiom = any(re.match(r"probeset_id\W.*\.CEL", line[:1000], re.IGNORECASE) for line in file.first_lines)
    return list(dict.fromkeys(found + ["-1"] * axiom))


def read(file: File) -> Grid:
    given = file.options.get("delimiter")
    records, delimiter = read_delimited(file.source, file.text, given, typed=True)
    gaps = _declared_no_calls(file)
    del file.text
    grid = read_rows(file, records, spaced=delimiter == SPACES, bit_strings=not given)
    notes = [f"{NAMES[delimiter]}s"] * (delimiter in ";|\t") + grid.notes + [f"{gap} is a no-call" for gap in gaps]
    return replace(grid, notes=notes, gaps=(*grid.gaps, *gaps))
