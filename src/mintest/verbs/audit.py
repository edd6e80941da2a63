"""`audit`."""

from __future__ import annotations

from typing import Unpack, overload

from ..model.errors import InputError
from ..model.question import Question
from ..model.results import ClaimsAudit, MethodAudit
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.claims import ClaimSource, read_claims
from ..readers.side_files.costs import CostSource, with_costs
from ..runtime.budget import thread_count
from .read_table import read_table


@overload
def audit(
    table: Source,
    *,
    claims: None = None,
    estimate: str | int = ...,
    confirm: str | None = ...,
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
    confirm: str | None = ...,
    engine: str = ...,
    one: bool = ...,
    dead_end: bool = ...,
    max_length: int | None = ...,
    costs: CostSource | None = ...,
    distance: int = ...,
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
    confirm: str | None = None,
    engine: str = "auto",
    one: bool = False,
    dead_end: bool = False,
    max_length: int | None = None,
    costs: CostSource | None = None,
    distance: int = 1,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> MethodAudit | ClaimsAudit:
    """Judge the paper's method, or the `claims`, by the exact answer, and have `confirm` find that answer again.

    `claims` is a file with a test on each line, or with one test and a name on each; our JSON; or a list of tests.
    `confirm` is cpsat, sat, both or none; by default both are tried, but not where they would clearly not finish.
    The verifier checks a proof in any case.
    Raises `DisagreementError` if any two computations contradict each other.
    """
    table, scaled = with_costs(read_table(table, **reading), costs)
    claimed = None if claims is None else read_claims(table, claims)
    if claimed is None and (dead_end or costs is not None or distance != 1):
        raise InputError(
            "the paper's method seeks the shortest tests, so an audit with --costs, --dead-end or --distance needs "
            "--claims"
        )
    question = Question(one, dead_end, max_length, scaled, limit, distance)
    from ..evidence.stages import Plan, run_audit

    return run_audit(table, question, claimed, estimate, Plan(engine, confirm, thread_count(threads), time_limit))
