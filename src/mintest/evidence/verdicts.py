"""A claim and the exact answer make a verdict."""

from typing import Any

from ..exact.answer import Answer
from ..heuristic.trace import Settings, Trace
from ..model.errors import DisagreementError
from ..model.results import Claim, ClaimsAudit, Confirmation, Corrected, MethodAudit, Proposal, Solution
from ..runtime.budget import Budget
from .claims import judge

EXAMPLES = 5


def _ratio(part: int, whole: int | None) -> float | None:
    return part / whole if whole else None


def _shared_fields(
    answer: Answer, exact: Solution, confirmations: list[Confirmation], budget: Budget
) -> dict[str, Any]:
    return {
        "exact": exact,
        "confirmed_by": [confirmation.engine for confirmation in confirmations if confirmation.confirmed == "all"],
        "confirmations": confirmations,
        "interrupted": budget.interrupted,
        "_table": answer.separator.table,
    }


def audit_claims(
    answer: Answer, exact: Solution, claims: list[Claim], confirmations: list[Confirmation], budget: Budget
) -> ClaimsAudit:
    question = answer.question
    distinct = {claim.test: claim for claim in claims}
    longest = len(answer.separator.table.columns) if question.max_length is None else question.max_length
    right = {test for test, claim in distinct.items() if not claim.refuted and len(test) <= longest}
    judged = question.dead_end or all(distinct[test].verdict == "minimal" for test in right)
    return ClaimsAudit(
        **_shared_fields(answer, exact, confirmations, budget),
        claims=claims,
        precision=_ratio(len(right), len(distinct)) if judged else None,
        recall=_ratio(len(right), exact.count),
        missed=None if exact.count is None else exact.count - len(right),
        missed_examples=[test for test in exact.tests if test not in right and exact.status != "stopped"][:EXAMPLES],
    )


def _proposal(trace: Trace, settings: Settings, exact: Solution) -> Proposal | None:
    if trace.estimate is None or trace.whole is None:
        return None
    count = trace.proposed.count if trace.proposed else 0
    error = None if exact.status == "stopped" else trace.estimate - exact.length
    right = count if error == 0 else 0
    settled = exact.count is not None and error is not None and (error != 0 or trace.proposal_complete)
    return Proposal(
        reading=str(settings.estimate),
        estimate=trace.estimate,
        estimates=trace.estimates,
        local_estimates=trace.local_estimates,
        betas=trace.whole.betas(max(trace.estimate, exact.length) + 2),
        pairs=trace.whole.pairs,
        length_error=error,
        status="complete" if trace.proposal_complete else "stopped",
        count=count,
        precision=None if error is None else _ratio(right, count),
        recall=0.0 if error else _ratio(right, exact.count) if settled else None,
        false=None if error is None else count - right,
        missed=exact.count - right if settled and exact.count is not None else None,
        false_examples=judge(trace.separator, trace.first_tests(trace.proposed, EXAMPLES), exact) if error else [],
        missed_examples=exact.tests[:EXAMPLES] if error else [],
    )


def check_agreement(trace: Trace, exact: Solution) -> None:
    """Run to its end the method is exact, so where it has proven something, that must be the engine's answer."""
    if trace.length is None or trace.built is None:
        return
    if not exact.lower_bound <= trace.length <= exact.length:
        raise DisagreementError(
            f"the paper's method proves the length {trace.length}, but {exact.engine} gives {exact.length}"
        )
    if None not in (trace.count, exact.count) and trace.count != exact.count:
        raise DisagreementError(f"the paper's method counts {trace.count} tests, but {exact.engine} {exact.count}")
    if not trace.separator.are_tests(next(trace.blocks_of(trace.built))).all():
        raise DisagreementError("the paper's method built a set that the table shows not to be a test")


def _corrected(trace: Trace, exact: Solution) -> Corrected:
    found = trace.built.count if trace.built and trace.length is not None else 0
    found = min(found, 1) if trace.first_only else found
    right = found if trace.length == exact.length else 0
    judged = exact.status != "stopped" and found > 0
    return Corrected(
        status=trace.status,
        length=trace.length,
        count=trace.count,
        corrections=trace.corrections,
        subsets_checked=trace.work.subsets,
        pairs_compared=trace.work.pairs,
        precision=_ratio(right, found) if judged else None,
        recall=_ratio(right, exact.count) if judged else None,
        false=found - right if judged else None,
        missed=exact.count - right if judged and exact.count is not None else None,
        seconds=trace.seconds,
    )


def audit_method(
    answer: Answer, exact: Solution, trace: Trace, settings: Settings, confirmations: list[Confirmation], budget: Budget
) -> MethodAudit:
    check_agreement(trace, exact)
    return MethodAudit(
        **_shared_fields(answer, exact, confirmations, budget),
        proposal=_proposal(trace, settings, exact),
        corrected=_corrected(trace, exact),
    )
