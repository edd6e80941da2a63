"""Tests and matrices as lines of CSV or JSON."""

import csv
import functools
import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import IO

from ..model.errors import StoppedError
from ..model.results import Solution, Test
from ..model.table import Table
from .safe import for_spreadsheet
from .sheets import delimiter_of

STREAMS = (".csv", ".tsv", ".jsonl", ".ndjson")


def _csv_cell(name: str, delimiter: str) -> str:
    cell = io.StringIO()
    csv.writer(cell, delimiter=delimiter, lineterminator="\r\n").writerow([for_spreadsheet(name)])
    return cell.getvalue().removesuffix("\r\n")


def line_format(path: str | Path) -> Callable[[Test], str]:
    """How a test is written to this file: as JSON Lines or with tabs if its name says so, else as CSV."""
    if Path(path).suffix.lower() in (".jsonl", ".ndjson"):
        quoted = functools.cache(functools.partial(json.dumps, ensure_ascii=False))
        return lambda test: f"[{', '.join(map(quoted, test))}]\n"
    cell = functools.cache(functools.partial(_csv_cell, delimiter=(delimiter := delimiter_of(path))))
    return lambda test: delimiter.join(map(cell, test)) + "\n"


def write_tests(
    solution: Solution, file: IO[str], as_line: Callable[[Test], str], time_limit: float | None
) -> tuple[int, bool]:
    """Write whole lines until the end, the time limit or Ctrl-C. Returns how many, and whether it was Ctrl-C."""
    written = 0
    try:
        for test in solution.iter_tests(time_limit):
            file.write(as_line(test))
            written += 1
    except StoppedError:
        pass
    except KeyboardInterrupt:
        return written, True
    return written, False


def write_matrix(table: Table, file: IO[str], delimiter: str = ",") -> None:
    """A generated matrix, with its header and row names."""
    writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
    writer.writerow(["", *table.columns])
    writer.writerows([name, *row.tolist()] for name, row in zip(table.rows, table.codes, strict=True))
