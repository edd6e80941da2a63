"""`explain`."""

from __future__ import annotations

from dataclasses import replace
from typing import Unpack

from ..model.question import Question
from ..model.results import Explanation
from ..readers import Source
from ..readers.limits import check_size
from ..readers.options import ReadOptions
from ..runtime.budget import limited, thread_count
from .read_table import read_table


def explain(
    table: Source,
    *,
    estimate: str | int = "product",
    route: str = "auto",
    one: bool = False,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Explanation:
    """The paper's method alone, step by step, with witnesses.

    `estimate` names a reading or gives a length. `route` is auto, theorem-1, theorem-2 or none.
    """
    table = read_table(table, **reading)
    check_size(f"{table.account.path or 'the table'}, for the paper's method", len(table.rows) - 1, len(table.columns))
    question = Question(one=one, listed=limit)
    from ..heuristic.explanation import explain_trace
    from ..heuristic.method import run_method
    from ..heuristic.trace import Settings
    from ..hitting.rows.prepare import prepare

    settings = Settings(estimate, route, first_only=question.one, listed=question.listed)
    workers = thread_count(threads)
    with limited(time_limit) as budget:
        steps = explain_trace(run_method(*prepare(table, budget.with_grace()), settings, budget, workers), settings)
    return replace(steps, doubts=list(table.account.doubts))
