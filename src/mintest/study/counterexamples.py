"""A small table on which a heuristic fails: a failing case, less the rows and columns that are not needed."""

import shlex
import tempfile
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..engines import make_engine
from ..exact.answer import find_answer
from ..exact.listing import present
from ..hitting.rows.separation import Separator
from ..model.errors import InputError, StoppedError, TableWarning
from ..model.question import Question
from ..model.table import Table
from ..readers import load_table
from ..readers.options import ReadOptions
from ..report.safe import for_spreadsheet
from ..runtime import bits
from ..runtime.budget import Budget
from .cases import Case
from .config import Config
from .heuristics.asking import Asker, Heuristic
from .heuristics.case_files import class_name, csv_rows, csv_text
from .heuristics.functions import Function
from .heuristics.replies import Reply, entry_of, outcome_of, passes
from .heuristics.usual import ESTIMATORS
from .outcomes import tried
from .records import Record, current

WORST_FIRST = ("not_a_test", "error", "shorter", "longer", "timeout")
STARTS = 3  # each ends at a table from which nothing more can go, and they differ in size
SMALL_ENOUGH = 24  # cells; no further start is then made
MOST_CELLS = 1_000_000  # of a table that is kept


@dataclass(frozen=True)
class Search:
    heuristic: Heuristic
    outcome: str
    cases: list[Case]  # on which it fails, the smallest first
    seconds: float | None


def searches_due(config: Config, study: Record, records: list[Record]) -> list[Search]:
    cases, records, due = {case.id: case for case in config.cases}, current(study, records), []
    for heuristic in [*config.heuristics, *map(Function, ESTIMATORS)] * config.counterexamples:
        trial = tried(records, heuristic.name)
        worst = next((outcome for outcome in WORST_FIRST if outcome in trial.outcomes), None)
        if worst and heuristic.name not in study["counterexamples"]:
            failing = [record for record, each in zip(trial.records, trial.outcomes, strict=True) if each == worst]
            failing.sort(key=lambda record: record["rows"] * record["columns"])
            starts = [cases[record["id"]] for record in failing[:STARTS]]
            due.append(Search(heuristic, worst, starts, config.counterexample_seconds or None))
    return due


class _Failure(NamedTuple):
    table: Table  # as it is read from its file
    text: str
    reply: Reply
    way: tuple[object, ...]  # a smaller table must fail in the same way
    inseparable: int


def _options(table: Table) -> ReadOptions:
    names = [*map(for_spreadsheet, table.names(table.included))]
    return {"class_column": None if table.classes is None else class_name(table), "include": names}


def _part(table: Table, rows: list[int], columns: list[int]) -> Table:
    """Of the rows that are now alike, the first stays."""
    codes = table.codes[np.ix_(rows, columns)]
    keys = codes if table.classes is None else np.column_stack([codes, table.classes[rows]])
    kept = [rows[at] for at in sorted(np.unique(keys, axis=0, return_index=True)[1])]
    return Table(
        table.codes[np.ix_(kept, columns)],
        table.names(columns),
        [table.rows[row] for row in kept],
        None if table.classes is None else table.classes[kept],
        tuple(at for at, column in enumerate(columns) if column in table.included),
    )


def _minimal_test(separator: Separator, budget: Budget) -> tuple[str, ...]:
    answer = find_answer(separator, separator.inseparable(budget), Question(one=True), make_engine("auto", 1), budget)
    if not answer.proven:
        raise answer.stop or StoppedError()
    return present(answer, budget).tests[0]


class _Shrinker:
    """`best` is valid at every moment, so that the time limit can cut in anywhere."""

    def __init__(self, search: Search, asker: Asker, case: Case, path: Path, budget: Budget) -> None:
        self._search, self._asker, self._case, self._path, self._budget = search, asker, case, path, budget
        self.best: _Failure | None = None

    def _failure_on(self, part: Table, seconds: float) -> _Failure | None:
        """The heuristic gets what a user will read from the file, which need not be coded as the case was."""
        text = csv_text([list(map(for_spreadsheet, row)) for row in csv_rows(part)])
        self._path.write_bytes(text.encode())
        try:
            table = replace(load_table(self._path, _options(part)), description=self._case.id)
        except InputError:
            return None
        if table.codes.shape != part.codes.shape:
            return None
        separator = Separator(table)
        inseparable = separator.inseparable(self._budget).among_distinct
        if self.best and inseparable > self.best.inseparable:
            return None
        reply = replace(self._asker, seconds=seconds).ask(self._search.heuristic, table, self._case.seed)
        entry = entry_of(reply, separator, None)
        outcome = outcome_of(entry, 0)
        if outcome in ("exact", "longer", "shorter") and self._search.outcome in ("longer", "shorter"):
            outcome = outcome_of(entry, len(_minimal_test(separator, self._budget)))
        is_whole = outcome != "timeout" or seconds == self._asker.seconds
        way = type(reply.answer), reply.error.partition(":")[0], reply.line
        return _Failure(table, text, reply, way, inseparable) if is_whole and outcome == self._search.outcome else None

    def _take(self, table: Table, rows: list[int], columns: list[int]) -> bool:
        self._budget.check()
        if len(rows) < 2 or not columns or not (part := _part(table, rows, columns)).required_pairs:
            return False
        seconds = min(self._asker.seconds, self._budget.remaining) if self.best else self._asker.seconds
        if (found := self._failure_on(part, seconds)) and found.way == (self.best or found).way:
            self.best = found
        return found is not None and found is self.best

    def _drop_runs(self, axis: int, length: int) -> bool:
        """Try to do without each run of so many rows or columns, from the last."""
        assert self.best is not None
        before = self.best
        for start in range(before.table.codes.shape[axis] - length, -1, -length):
            kept = [list(range(size)) for size in self.best.table.codes.shape]
            del kept[axis][start : start + length]
            if len(kept[axis]) < self.best.table.codes.shape[axis]:
                self._take(self.best.table, *kept)
        return self.best is not before

    def shrink(self) -> None:
        table, pieces = self._case.table(), 2
        self._take(table, *(list(range(size)) for size in table.codes.shape))
        while self.best:
            lengths = [max(1, size // pieces) for size in self.best.table.codes.shape]
            if not self._drop_runs(0, lengths[0]) | self._drop_runs(1, lengths[1]):
                if max(lengths) == 1:
                    return
                pieces *= 2


def _described(failure: _Failure, case: Case, budget: Budget) -> Record:
    table, reply, separator = failure.table, failure.reply, Separator(failure.table)
    options = _options(table)
    words = ["--class-column", options["class_column"] or ""] * (table.classes is not None)
    words += [word for name in options["include"] for word in ("--include", name)]
    found: Record = {"case": case.id, "table": failure.text, "options": shlex.join(words)}
    with suppress(StoppedError):
        found["minimal"] = _minimal_test(separator, budget)
    if not isinstance(reply.answer, list):
        return found | entry_of(reply, separator, None)
    _, test = min(zip(passes(reply.answer, separator), reply.answer, strict=True), key=lambda it: (it[0], len(it[1])))
    missed = separator.missed(bits.set_of(test, separator.columns), 1, Budget(None))
    return found | {"answer": table.names(test), "together": separator.name_pair(missed[0]) if len(missed) else None}


def find_counterexample(asker: Asker, search: Search) -> Record:
    """Without a `table` if the failure did not come again, or only on one too large to keep."""
    found, result = [], {"source": search.heuristic.source, "outcome": search.outcome}
    with (
        tempfile.TemporaryDirectory(dir=asker.scratch) as folder,
        warnings.catch_warnings(action="ignore", category=TableWarning),
    ):
        with Budget(search.seconds) as budget:
            for case in search.cases:
                shrinker = _Shrinker(search, asker, case, Path(folder, "table.csv"), budget)
                with suppress(StoppedError):
                    shrinker.shrink()
                if shrinker.best and shrinker.best.table.codes.size <= MOST_CELLS:
                    found.append((shrinker.best, case))
                    if shrinker.best.table.codes.size <= SMALL_ENOUGH:
                        break
        with Budget(search.seconds) as budget:
            smallest = min(found, key=lambda each: each[0].table.codes.size, default=None)
            return result | (_described(*smallest, budget) if smallest else {})
