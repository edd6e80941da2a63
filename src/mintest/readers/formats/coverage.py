"""coverage.py's data file, an SQLite database of schema 7. A row is a line or an arc, and a column a test."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import chain, takewhile
from typing import Any

import numpy as np

from ...model.errors import InputError
from ...runtime.bits import Ints
from ..doubting import doubt
from ..grid import Grid
from ..layout.names import kept_apart
from ..limits import check_entries
from .source import File

SCHEMA = 7
TABLES = {"coverage_schema", "meta", "file", "context", "line_bits", "arc"}
LONGEST_VALUE = 1 << 24  # bytes
MANY_TESTS = 20  # so many share some line, if every run of it was recorded
_PHASE = re.compile(r"\|(setup|run|teardown)\Z")

Ask = Callable[[str], Iterator[Any]]


def recognises(file: File) -> bool:
    return file.content.head.startswith(b"SQLite format 3\0")


def _tests(contexts: dict[int, str]) -> dict[int, str]:
    """pytest-cov ends a test's context with its phase. A static context stands alone, and in front of the others."""
    phased = {number: _PHASE.sub("", text) for number, text in contexts.items() if _PHASE.search(text)}
    heads = {text.partition("|")[0] for text in (phased or contexts).values() if "|" in text}
    static = {head for head in heads if "::" not in head}
    tests = phased or {number: text for number, text in contexts.items() if text and text not in static}
    if not phased and len(tests) < 2:
        return {}
    return {number: text.split("|", text.partition("|")[0] in static)[-1] for number, text in tests.items()}


def _defining(test: str) -> list[str]:
    """The ends of the paths that may define it. A doctest is named for its module, which is no file of tests."""
    path, marked, rest = test.partition("[")[0].partition("::")
    if not marked:
        return ["/".join(test.split(".")[:-parts]) + ".py" for parts in (1, 2)]
    of_module = path.endswith((f"{rest}.py", f"{rest}/__init__.py")) and not rest.startswith("test")
    return [] if "." in rest or of_module else [path]


def _paths(files: dict[int, str], tests: list[str]) -> tuple[dict[int, str], list[str]]:
    """The paths that count, and those of tests. The folders above the whole project say nothing of either."""
    defining, kept, aside = set(chain.from_iterable(map(_defining, tests))), {}, []
    split = {number: re.split(r"[/\\]", path) for number, path in files.items()}
    absolute = [parts[:-1] for parts in split.values() if not parts[0] or parts[0].endswith(":")]
    above = len(list(takewhile(lambda folders: len(set(folders)) == 1, zip(*absolute, strict=False))))
    for number, parts in sorted(split.items(), key=lambda item: item[1]):
        inner = parts[above:] if not parts[0] or parts[0].endswith(":") else parts
        if {"test", "tests"} & {*inner[:-1]} or any("/".join(parts[at:]) in defining for at in range(len(parts))):
            aside.append("/".join(inner))
        else:
            kept[number] = "/".join(inner)
    return kept, aside


def _lines(source: str, ask: Ask, files: dict[int, int], tests: dict[int, int]) -> Ints:
    """The file, the test and the line of each cell. Line n is bit n % 8 of byte n // 8."""
    records = [
        (files[file], tests[context], bytes(memoryview(numbits)))
        for file, context, numbits in ask("select file_id, context_id, numbits from line_bits")
        if file in files and context in tests
    ]
    packed = np.frombuffer(b"".join(record[2] for record in records), np.uint8)
    check_entries(source, len(files), len(tests), int(np.bitwise_count(packed).sum()))
    heads = np.array([(file, test, len(numbits)) for file, test, numbits in records], np.int64).reshape(-1, 3)
    places, starts = np.flatnonzero(packed), np.cumsum(heads[:, 2]) - heads[:, 2]
    owners = np.searchsorted(starts, places, "right") - 1
    at, bit = np.nonzero(np.unpackbits(packed[places, None], axis=1, bitorder="little"))
    return np.stack([heads[owners, 0][at], heads[owners, 1][at], 8 * (places - starts[owners])[at] + bit])


def _arcs(source: str, ask: Ask, files: dict[int, int], tests: dict[int, int]) -> Ints:
    """The same with the two lines of an arc. A negative one stands for entering or leaving a function."""
    check_entries(source, len(files), len(tests), next(ask("select count(*) from arc"))[0])
    records = (
        (files[file], tests[context], start, end)
        for file, context, start, end in ask("select file_id, context_id, fromno, tono from arc")
        if file in files and context in tests
    )
    return np.fromiter(chain.from_iterable(records), np.int32).reshape(-1, 4).T.astype(np.int64)


def _grid(source: str, ask: Ask) -> Grid:
    plain = "select name from sqlite_master where type = 'table' and rootpage > 0"  # a view could run anything
    if not TABLES.issubset(name for (name,) in ask(plain)):
        advice = "export the table as CSV. Only coverage.py's data file is read as it is"
        raise InputError(f"{source}: this is an SQLite database, which mintest does not read; {advice}")
    if (version := next(ask("select version from coverage_schema"), [None])[0]) != SCHEMA:
        raise InputError(f"{source}: coverage.py's schema {version!r:.20} is not known, only {SCHEMA}")
    if not (tests := _tests(dict(ask("select id, context from context order by id")))):
        flags = "pytest --cov --cov-context=test, or with coverage.py's setting dynamic_context = test_function"
        raise InputError(f"{source}: it does not say which test ran which line; record that with {flags}")
    names = {name: column for column, name in enumerate(dict.fromkeys(tests.values()))}
    paths, aside = _paths(dict(ask("select id, path from file")), list(names))
    arcs = dict(ask("select key, value from meta")).get("has_arcs") in ("1", "True")
    files, columns = {number: at for at, number in enumerate(paths)}, {at: names[name] for at, name in tests.items()}
    in_file, by_test, *lines = (_arcs if arcs else _lines)(source, ask, files, columns)
    if not len(in_file):
        raise InputError(f"{source}: no test runs a line outside the files of tests; give --cov the package itself")
    rows, first = in_file, in_file[:0]
    for line in lines:
        _, first, rows = np.unique((rows << 32) + line, return_index=True, return_inverse=True)
    shown, places = list(paths.values()), np.stack([in_file, *lines])[:, first].T.tolist()
    labels = [f"{shown[file]}:{'->'.join(map(str, numbers))}" for file, *numbers in places]
    if len(names) >= MANY_TESTS and len(first) == len(rows):
        text = "no line is run by two tests, so only the first may have been recorded; set COVERAGE_CORE=ctrace"
        doubt("first-only", f"{source}: {text}")
    notes = [f"{'arcs' if arcs else 'lines'} by tests, from coverage.py"]
    notes += [f"{len(aside):,} file{'s' * (len(aside) > 1)} of tests set aside"] * bool(aside)
    known = {"notes": notes, "passed_over": {"files of tests": aside} if aside else {}}
    return Grid.of_cover(source, rows, by_test, kept_apart(labels), list(names), **known)


def read(file: File) -> Grid:
    """From a copy in memory, so that nothing is written, locked or looked for beside the file."""
    import sqlite3

    content = bytearray(file.content.read())
    content[18:20] = b"\1\1"  # a copy can have no write-ahead log
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(content)
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, LONGEST_VALUE)
            database.executescript("pragma trusted_schema = off; pragma cell_size_check = on; pragma query_only = on")
            return _grid(file.source, database.execute)
    except InputError:
        raise
    except (sqlite3.Error, TypeError, ValueError, OverflowError) as error:  # SQLite lets any cell hold any type
        raise InputError(f"{file.source}: the database is damaged or cut off ({error!s:.80})") from None
