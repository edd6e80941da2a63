"""`solve`."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Unpack

from ..model.question import Question
from ..model.results import Solution
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, read_costs
from ..runtime.budget import limited, thread_count
from .read_table import read_table


def solve(
    table: Source,
    *,
    engine: str = "auto",
    one: bool = False,
    dead_end: bool = False,
    max_length: int | None = None,
    costs: CostSource | None = None,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """The proven length, the count and the first `limit` of all minimal tests.

    `one` stops at one minimal test, `dead_end` asks for all dead-end tests, and `costs` for the cheapest ones.
    At the time limit or on Ctrl-C the result is partial. `scheduler` is the address of a Dask scheduler.
    """
    table = read_table(table, **reading)
    question = Question(one, dead_end, max_length, None if costs is None else read_costs(table, costs), limit)
    from ..engines import make_engine
    from ..exact.answer import find_answer
    from ..exact.listing import present
    from ..hitting.prepare import prepare
    from ..runtime.cluster import connect

    local = make_engine(engine, thread_count(threads))
    with ExitStack() as stack:
        solver = make_engine(engine, 1, stack.enter_context(connect(scheduler))) if scheduler else local
        budget = stack.enter_context(limited(time_limit))
        answer = find_answer(*prepare(table, budget.with_grace()), question, solver, budget)
        solution = present(answer)
    if scheduler:
        answer.engine = local  # `iter_tests` may search again, after the connection has closed
    return solution
