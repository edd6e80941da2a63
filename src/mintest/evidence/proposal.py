"""The method's proposal, judged.

It is all tests of the estimated length, so the exact answer tells nearly all of it.
"""

from contextlib import suppress
from dataclasses import replace

from ..engines.search.sampling import Count, count_tests
from ..heuristic.calibrated import calibrated_estimate
from ..heuristic.trace import Settings, Trace
from ..hitting.reducing.differences import absorb
from ..hitting.reducing.working_set import WorkingSet
from ..model.errors import StoppedError
from ..model.results import Claim, Proposal, Solution
from ..runtime.budget import Budget
from .claims import judge

EXAMPLES = 5
LONGEST_COUNTED = 128  # columns; a sample of a deeper tree tells nothing in the time
COUNTING_SECONDS = 2.0  # a count or its estimate takes a few tenths, unless the table is huge


def _too_long(trace: Trace, length: int, budget: Budget) -> Count | None:
    """How many tests the method would build at this length."""
    if trace.problem is None:
        return None
    part = trace.problem.part
    if not 0 < (size := length - len(part.forced)) <= part.columns:
        return Count(0, None)
    if size > LONGEST_COUNTED:
        return None
    with suppress(StoppedError):
        absorbed = replace(part, differences=absorb(part.differences))
        return count_tests(WorkingSet(absorbed, len(absorbed.differences)), size, Budget(COUNTING_SECONDS, budget))
    return None


def _false_tests(trace: Trace, length: int, test: list[int], exact: Solution, budget: Budget) -> list[Claim]:
    """A minimal test filled up with other free columns is among those that the method would build."""
    spare, more = [group[0] for group in trace.free if set(test).isdisjoint(group)], length - len(test)
    longer = [sorted(test + spare[start : start + more]) for start in range(min(EXAMPLES, len(spare) - more + 1))]
    with suppress(StoppedError):
        return judge(trace.separator, longer, exact, budget) if longer else []
    return []


def judge_proposal(
    trace: Trace, settings: Settings, exact: Solution, test: list[int], budget: Budget
) -> Proposal | None:
    """`test` is the best one known."""
    if trace.estimate is None or trace.whole is None:
        return None
    error = None if exact.status == "stopped" else trace.estimate - exact.length
    counted, examples = None, []
    if trace.estimate < exact.lower_bound:
        counted = Count(0, None)
    elif error == 0:
        counted = None if exact.count is None else Count(exact.count, None)
    elif trace.estimate > exact.length:
        counted, examples = (
            _too_long(trace, trace.estimate, budget),
            _false_tests(trace, trace.estimate, test, exact, budget.with_grace()),
        )
    wrong = trace.estimate < exact.lower_bound or trace.estimate > exact.length
    count = counted.known if counted else exact.found if error == 0 else len(examples)
    calibrated = {}
    with suppress(StoppedError):
        calibrated["calibrated"] = calibrated_estimate(
            trace.separator, Budget(COUNTING_SECONDS + 2 * exact.seconds["solve"], budget)
        )
    return Proposal(
        reading=str(settings.estimate),
        estimate=trace.estimate,
        estimates=trace.estimates,
        local_estimates=trace.local_estimates,
        calibrated=calibrated.get("calibrated"),
        betas=trace.whole.betas(max(trace.estimate, exact.length) + 2),
        pairs=trace.whole.pairs,
        length_error=error,
        status="complete" if counted and counted.estimate is None else "stopped",
        count=max(count, len(examples)),
        estimated_count=counted.estimate if counted else None,
        precision=1.0 if error == 0 else 0.0 if wrong and (count or examples) else None,
        recall=1.0 if error == 0 else 0.0 if wrong else None,
        false=0 if error == 0 else max(count, len(examples)) if wrong else None,
        missed=0 if error == 0 else exact.count if wrong else None,
        false_examples=examples,
        missed_examples=exact.tests[:EXAMPLES] if error else [],
        deduced=error != 0 or trace.count is None,
    )
