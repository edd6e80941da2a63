"""The stages of an audit, and their shares of its time."""

from dataclasses import dataclass
from typing import Any

from ..engines import make_engine
from ..exact.answer import Answer, find_answer
from ..exact.listing import best_test, present
from ..heuristic.forecast import is_dependable, seconds_needed, subsets_needed
from ..heuristic.method import begin_method, finish_method
from ..heuristic.trace import Settings, Trace
from ..hitting.rows.prepare import prepare
from ..model.errors import StoppedError
from ..model.question import Question
from ..model.results import ClaimsAudit, MethodAudit, ProofCheck, Solution
from ..model.table import Table
from ..readers.side_files.claims import Claims
from ..runtime.budget import Budget, early, limited
from .claims import as_meant, judge
from .confirmation import confirm, confirmers
from .proposal import judge_proposal
from .tree_proof import check_by_proof
from .verdicts import audit_claims, check_agreement, corrected

# Each is a share of the time that is left.
EXACT_SHARE = 0.9
PROOF_SHARE = 0.9
METHOD_SHARE = 0.4  # where solvers follow
METHOD_SECONDS = 60.0  # with no time limit; the method can need years where the engines need a second
AFTER_PROOF_SECONDS = 3.0
HOPELESS = 10**40  # subsets; no forecast is needed to tell
ALL_ROUNDS = 2.0  # the method's whole time, as a multiple of its last sweep's


@dataclass(frozen=True)
class Plan:
    """How an audit is to be run."""

    engine: str
    confirm: str | None
    threads: int
    time_limit: float | None


def _run_method(
    answer: Answer, exact: Solution, settings: Settings, plan: Plan, budget: Budget
) -> tuple[Trace, dict[str, Any]]:
    """The method's trace and, if its last steps were not started since they could not finish, what they would need."""
    share = (
        budget.share(1 if plan.confirm == "none" else METHOD_SHARE)
        if plan.time_limit
        else Budget(METHOD_SECONDS, budget)
    )
    trace = begin_method(answer.separator, answer.inseparable, settings, share)
    if trace.problem is None:
        return trace, {}
    part = trace.problem.part
    size = max(0, min(part.columns, exact.lower_bound - len(part.forced)))
    needs: dict[str, Any] = {"subsets_needed": subsets_needed(part.columns, size, settings.first_only)}
    if needs["subsets_needed"] > HOPELESS:
        return trace, needs
    swept = size - settings.first_only
    try:
        sweep = seconds_needed(trace.problem, swept, share)
    except StoppedError:
        return trace, needs
    if (seconds := ALL_ROUNDS * sweep / plan.threads) > 1.5 * share.remaining:
        return trace, needs | {"seconds_needed": seconds if is_dependable(part.columns, swept, sweep) else None}
    finish_method(trace, settings, plan.threads, needs["subsets_needed"])
    return trace, {} if trace.finished else needs


def _time_to_confirm(proof: ProofCheck, answer: Answer, plan: Plan, budget: Budget) -> Budget:
    """Unasked, a solver gets only a moment to repeat what a proof has shown in full."""
    moment = max(AFTER_PROOF_SECONDS, proof.seconds + answer.seconds)
    return Budget(moment if plan.confirm is None and proof.checked == "all" else None, budget)


def run_audit(
    table: Table, question: Question, claimed: Claims | None, estimate: str | int, plan: Plan
) -> MethodAudit | ClaimsAudit:
    """Find the exact answer, check its proof, judge the method or the claims, and have the solvers confirm it."""
    settings, engine = Settings(estimate, first_only=question.one), make_engine(plan.engine, plan.threads)
    confirmers(plan.confirm)
    with limited(plan.time_limit) as budget:
        separator, inseparable = prepare(table, budget.with_grace(), question)
        answer = find_answer(separator, inseparable, question, engine, budget.share(EXACT_SHARE))
        exact = present(answer, budget)
        early.info("%s", exact)
        found: dict[str, Any] = {}
        if claimed is not None:  # the verdicts are what was asked for, so no limit cuts them short
            verdicts = judge(
                separator, as_meant(separator, claimed), exact, Budget(None), question.costs, question.dead_end
            )
            found |= audit_claims(answer, exact, verdicts)
        found["proof"] = check_by_proof(answer, exact, plan.threads, budget.share(PROOF_SHARE))
        if claimed is None:
            trace, needs = _run_method(answer, exact, settings, plan, budget)
            check_agreement(trace, exact, budget)
            found["proposal"] = judge_proposal(trace, settings, exact, best_test(answer), budget)
            found["corrected"] = corrected(trace, exact, **needs)
        confirmations = confirm(
            answer, plan.confirm, plan.threads, _time_to_confirm(found["proof"], answer, plan, budget)
        )
        return (MethodAudit if claimed is None else ClaimsAudit)(
            exact=exact,
            confirmed_by=[each.engine for each in confirmations if each.confirmed in ("all", "count")],
            confirmations=confirmations,
            interrupted=budget.interrupted,
            doubts=exact.doubts,
            _table=table,
            **found,
        )
