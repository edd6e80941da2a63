"""The stages of an audit, and their shares of its time."""

from ..engines import make_engine
from ..exact.answer import find_answer
from ..exact.listing import present
from ..heuristic.method import run_method
from ..heuristic.trace import Settings
from ..hitting.prepare import prepare
from ..model.question import Question
from ..model.results import ClaimsAudit, MethodAudit
from ..model.table import Table
from ..runtime.budget import Budget, limited
from .claims import judge
from .confirmation import confirm, confirmers
from .verdicts import audit_claims, audit_method

# The shares of an audit's time limit, each of what is left. The exact answer goes first and may take nearly all.
EXACT_SHARE = 0.9
METHOD_SHARE = 0.25
METHOD_SECONDS = 60.0  # with no time limit; the method can need years where the engines need a second


def run_audit(
    table: Table,
    question: Question,
    claimed: list[list[int]] | None,
    estimate: str | int,
    confirmer: str,
    engine: str,
    threads: int,
    time_limit: float | None,
) -> MethodAudit | ClaimsAudit:
    settings = Settings(estimate, first_only=question.one, audited=True)
    solver = make_engine(engine, threads, columns=len(table.columns), dead_end=question.dead_end)
    confirmers(confirmer)
    with limited(time_limit) as budget:
        separator, inseparable = prepare(table, budget.with_grace())
        answer = find_answer(separator, inseparable, question, solver, budget.share(EXACT_SHARE))
        exact = present(answer)
        if claimed is not None:
            verdicts = judge(separator, claimed, exact, question.costs, question.dead_end)
            return audit_claims(answer, exact, verdicts, confirm(answer, confirmer, threads, budget), budget)
        share = (
            budget.share(METHOD_SHARE if confirmer != "none" else 1) if time_limit else Budget(METHOD_SECONDS, budget)
        )
        trace = run_method(separator, inseparable, settings, share)
        return audit_method(answer, exact, trace, settings, confirm(answer, confirmer, threads, budget), budget)
