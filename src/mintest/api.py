"""The verbs on a table. Compiled code and solvers are imported inside them, so that importing mintest is quick."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Unpack, overload

from .budget import Budget, limited, thread_count
from .errors import InputError
from .readers import Source, read_table
from .readers.interpret import ReadOptions, split_names
from .readers.side_files import ClaimSource, CostSource, read_claims, read_costs
from .result import Check, ClaimsAudit, Explanation, MethodAudit, Solution
from .table import Table

if TYPE_CHECKING:
    from .solving import Question

# The shares of an audit's time limit, each of what is left. The exact answer goes first and may take nearly all.
EXACT_SHARE = 0.9
METHOD_SHARE = 0.25
METHOD_SECONDS = 60.0  # with no time limit; the method can need years where the engines need a second


def _question(
    table: Table, one: bool, dead_end: bool, max_length: int | None, costs: CostSource | None, limit: int
) -> Question:
    if dead_end and (one or costs is not None):
        raise InputError(
            f"--dead-end asks for all dead-end tests, so it does not go with {'--one' if one else '--costs'}"
        )
    if max_length is not None and not dead_end:
        raise InputError("--max-length bounds the dead-end tests, so it needs --dead-end")
    if limit < 0 or (max_length or 0) < 0:
        raise InputError("--limit and --max-length must not be negative")
    scaled = None if costs is None else read_costs(table, costs)
    from .solving import Question

    return Question(one, dead_end, max_length, scaled, limit)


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
    question = _question(table, one, dead_end, max_length, costs, limit)
    from .cluster import connect
    from .engines import make_engine
    from .listing import present
    from .preparing import prepare
    from .solving import find_answer

    local = make_engine(engine, thread_count(threads), columns=len(table.columns), dead_end=dead_end)
    with ExitStack() as stack:
        solver = make_engine(engine, 1, stack.enter_context(connect(scheduler))) if scheduler else local
        budget = stack.enter_context(limited(time_limit))
        answer = find_answer(*prepare(table, budget.with_grace()), question, solver, budget)
        solution = present(answer)
    if scheduler:
        answer.engine = local  # `iter_tests` may search again, after the connection has closed
    return solution


@overload
def audit(
    table: Source,
    *,
    claims: None = None,
    estimate: str | int = ...,
    confirm: str = ...,
    engine: str = ...,
    one: bool = ...,
    limit: int = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    **reading: Unpack[ReadOptions],
) -> MethodAudit: ...


@overload
def audit(
    table: Source,
    *,
    claims: ClaimSource,
    confirm: str = ...,
    engine: str = ...,
    one: bool = ...,
    dead_end: bool = ...,
    max_length: int | None = ...,
    costs: CostSource | None = ...,
    limit: int = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    **reading: Unpack[ReadOptions],
) -> ClaimsAudit: ...


def audit(
    table: Source,
    *,
    claims: ClaimSource | None = None,
    estimate: str | int = "product",
    confirm: str = "both",
    engine: str = "auto",
    one: bool = False,
    dead_end: bool = False,
    max_length: int | None = None,
    costs: CostSource | None = None,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> MethodAudit | ClaimsAudit:
    """Judge the paper's method, or the `claims`, by the exact answer, and have `confirm` find that answer again.

    `claims` is a file with a test on each line, our JSON, or a list of tests. `confirm` is cpsat, sat, both or none.
    Raises `DisagreementError` if any two computations contradict each other.
    """
    table = read_table(table, **reading)
    claimed = None if claims is None else read_claims(table, claims)
    if claimed is None and (dead_end or costs is not None):
        raise InputError(
            "the paper's method seeks the shortest tests, so an audit with --costs or --dead-end needs --claims"
        )
    question, threads = _question(table, one, dead_end, max_length, costs, limit), thread_count(threads)
    from . import auditing, checking, confirming
    from .engines import make_engine
    from .heuristic.method import run_method
    from .heuristic.trace import Settings
    from .listing import present
    from .preparing import prepare
    from .solving import find_answer

    settings, solver = (
        Settings(estimate, first_only=one, audited=True),
        make_engine(engine, threads, columns=len(table.columns), dead_end=dead_end),
    )
    confirming.confirmers(confirm)
    with limited(time_limit) as budget:
        separator, inseparable = prepare(table, budget.with_grace())
        answer = find_answer(separator, inseparable, question, solver, budget.share(EXACT_SHARE))
        exact = present(answer)
        if claimed is not None:
            verdicts = checking.judge(separator, claimed, exact, question.costs, dead_end)
            return auditing.audit_claims(
                answer, exact, verdicts, confirming.confirm(answer, confirm, threads, budget), budget
            )
        share = budget.share(METHOD_SHARE if confirm != "none" else 1) if time_limit else Budget(METHOD_SECONDS, budget)
        trace = run_method(separator, inseparable, settings, share)
        return auditing.audit_method(
            answer, exact, trace, settings, confirming.confirm(answer, confirm, threads, budget), budget
        )


def explain(
    table: Source,
    *,
    estimate: str | int = "product",
    route: str = "auto",
    one: bool = False,
    limit: int = 1000,
    time_limit: float | None = None,
    **reading: Unpack[ReadOptions],
) -> Explanation:
    """The paper's method alone, step by step, with witnesses.

    `estimate` names a reading or gives a length. `route` is auto, theorem-1, theorem-2 or none.
    """
    table = read_table(table, **reading)
    _question(table, one, False, None, None, limit)
    from .heuristic.explanation import explain_trace
    from .heuristic.method import run_method
    from .heuristic.trace import Settings
    from .preparing import prepare

    settings = Settings(estimate, route, first_only=one, listed=limit)
    with limited(time_limit) as budget:
        return explain_trace(run_method(*prepare(table, budget.with_grace()), settings, budget), settings)


def check(
    table: Source, test: str | Iterable[str], *, costs: CostSource | None = None, **reading: Unpack[ReadOptions]
) -> Check:
    """Whether the named columns are a test, and a dead-end one."""
    table = read_table(table, **reading)
    columns = table.positions(split_names(test, table.columns), "--test")
    scaled = None if costs is None else read_costs(table, costs)
    from .checking import check_columns
    from .preparing import prepare

    return check_columns(prepare(table, Budget())[0], columns, scaled)
