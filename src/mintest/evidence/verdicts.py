"""A claim and the exact answer make a verdict."""

from contextlib import suppress
from typing import Any

from ..exact.answer import Answer
from ..heuristic.trace import Trace
from ..model.errors import DisagreementError, StoppedError
from ..model.results import Claim, Corrected, Solution
from ..runtime.budget import Budget

EXAMPLES = 5


def _ratio(part: int, whole: int | None) -> float | None:
    return part / whole if whole else None


def audit_claims(answer: Answer, exact: Solution, claims: list[Claim]) -> dict[str, Any]:
    """The fields that an audit of claims has of its own."""
    question = answer.question
    distinct = {claim.test: claim for claim in claims}
    longest = len(answer.separator.table.columns) if question.max_length is None else question.max_length
    right = {test for test, claim in distinct.items() if not claim.refuted and len(test) <= longest}
    judged = question.dead_end or all(distinct[test].verdict == "minimal" for test in right)
    return {
        "claims": claims,
        "precision": _ratio(len(right), len(distinct)) if judged else None,
        "recall": _ratio(len(right), exact.count),
        "missed": None if exact.count is None else exact.count - len(right),
        "missed_examples": [test for test in exact.tests if test not in right and exact.status != "stopped"][:EXAMPLES],
    }


def check_agreement(trace: Trace, exact: Solution, budget: Budget) -> None:
    """Run to its end the method is exact, so where it has proven something, that must be the engine's answer."""
    if trace.length is None or trace.built is None:
        return
    if not exact.lower_bound <= trace.length <= exact.length:
        raise DisagreementError(
            f"the paper's method proves the length {trace.length}, but {exact.engine} gives {exact.length}"
        )
    if None not in (trace.count, exact.count) and trace.count != exact.count:
        raise DisagreementError(f"the paper's method counts {trace.count} tests, but {exact.engine} {exact.count}")
    with suppress(StoppedError):
        if not trace.separator.are_tests(next(trace.blocks_of(trace.built)), budget.with_grace()).all():
            raise DisagreementError("the paper's method built a set that the table shows not to be a test")


def corrected(
    trace: Trace, exact: Solution, subsets_needed: int | None = None, seconds_needed: float | None = None
) -> Corrected:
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
        subsets_needed=subsets_needed,
        seconds_needed=seconds_needed,
    )
