"""`solve`."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from typing import Unpack

from ..model.question import Question
from ..model.results import Solution
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, with_costs
from ..report.profiles import Sheets
from ..runtime.budget import limited, thread_count
from ..runtime.files import PathLike
from .read_table import read_table


def solve(
    table: Source,
    *,
    engine: str = "auto",
    one: bool = False,
    dead_end: bool = False,
    max_length: int | None = None,
    costs: CostSource | None = None,
    distance: int = 1,
    tolerance: int | str = 0,
    profiles: PathLike | None = None,
    names: PathLike | None = None,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """The proven length, the count and the first `limit` of all minimal tests.

    `one` stops at one minimal test, `dead_end` asks for all dead-end tests, and `costs` for the cheapest ones.
    A test separates each pair by `distance` columns, or may leave `tolerance` pairs (or "2%" of them) together.
    `profiles` names a file for each row's values on the first test, and `names` one for its columns.
    At the time limit or on Ctrl-C the result is partial. `scheduler` is the address of a Dask scheduler.
    """
    table, scaled = with_costs(read_table(table, **reading), costs)
    question = Question(one, dead_end, max_length, scaled, limit, distance, tolerance)
    sheets = Sheets(profiles, names, table, costs)
    from ..engines import make_engine
    from ..exact.answer import find_answer
    from ..exact.listing import present
    from ..hitting.rows.prepare import prepare
    from ..runtime.cluster import connect

    workers = thread_count(threads)
    make_engine(engine, workers, tolerant=question.is_tolerant)  # a wrong name is refused before any work
    with ExitStack() as stack:
        cluster = stack.enter_context(connect(scheduler)) if scheduler else None
        budget = stack.enter_context(limited(time_limit))
        separator, inseparable = prepare(table, budget.with_grace(), question)
        make = partial(make_engine, engine, workers, tolerant=separator.tolerance > 0)
        answer = find_answer(separator, inseparable, question, make(cluster), budget)
        solution = present(answer, budget)
    if scheduler:
        answer.engine = make()  # `iter_tests` may search again, after the connection has closed
    sheets.write(solution._first_test)
    return solution
