"""Each counterexample as a section: its table, with the heuristic's answer beside a minimal test."""

import csv
import io

from ...report.wording import listed, pair, some
from ..records import Record
from .section import Rows, Section
from .view import View

SHOWN = 24  # rows, and columns
MARK = "●"


def _answer(found: Record) -> str:
    if "error" in found:
        return f"It fails{', at ' + found['line'] if 'line' in found else ''}: {found['error']}."
    if "answer" not in found:
        return f"It gives the length {found['length']}."
    flaw = f", which leave {pair(found['together'])} together" if found["together"] else ", without an included column"
    return f"It takes {listed(some(found['answer'], SHOWN))}{flaw * (found['outcome'] == 'not_a_test')}."


def _marked(rows: Rows, found: Record) -> Rows:
    tests = {"its answer": found.get("answer"), "a minimal test": found.get("minimal")}
    marks = [
        [label, *(MARK * (name in test) for name in rows[0][1:])] for label, test in tests.items() if test is not None
    ]
    return [row[: SHOWN + 1] for row in rows[: SHOWN + 1] + marks]


def _section(name: str, found: Record, file: str | None) -> Section:
    title = f"A counterexample for {name}"
    if file is None:
        return Section(title, "None was kept: the failure did not come again on a table small enough to save.", [])
    rows = list(csv.reader(io.StringIO(found["table"], newline="")))
    height, width = len(rows) - 1, len(rows[0]) - 1 - found["options"].startswith("--class-column")
    note = [
        f"{file} has {height:,} rows and {width:,} column{'s' * (width > 1)} of the case {found['case']}.",
        _answer(found),
    ]
    if "minimal" in found:
        note.append(f"A minimal test has {len(found['minimal'])}: {listed(some(found['minimal'], SHOWN))}.")
    note += [f"Read it with {found['options']}."] * bool(found["options"])
    note += [f"Only the first {SHOWN} rows and columns are shown."] * (max(height, len(rows[0]) - 1) > SHOWN)
    return Section(title, " ".join(note), _marked(rows, found))


def counterexamples(view: View, names: list[str]) -> list[Section]:
    stored = view.study["counterexamples"]
    return [_section(name, stored[name], view.counterexample_files.get(name)) for name in names if name in stored]
