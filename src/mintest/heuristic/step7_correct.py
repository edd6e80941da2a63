"""Step 7, Theorem 5: a length is right if and only if tests of it exist and all are dead-end."""

from contextlib import suppress
from typing import Literal

from ..hitting.tally import Tally
from ..hitting.working_set import WorkingSet
from ..model.errors import DisagreementError, StoppedError
from ..model.results import Round
from .step5_refine import look_for_shorter
from .step6_build import build_tests
from .subsets import Work, tests_of_size
from .trace import Settings, Trace

PROPOSED_SETS = 100_000  # an estimate that is too high may propose billions


def correct(trace: Trace, local: WorkingSet, settings: Settings) -> None:
    """From the estimate, raise the length while there is no test and lower it while there is a shorter one."""
    assert trace.estimate is not None
    forced, work = len(local.part.forced), trace.work
    # Longer sets than this hold twins, and a shorter test can always be filled up to one without twins.
    size = max(0, min(trace.estimate - forced, local.part.columns))
    trace.corrections = abs(trace.estimate - forced - size)
    if trace.corrections:
        trace.proposed, trace.proposal_complete = _tally(trace, local, settings), True
    none_shorter = False
    while True:
        refinement = None
        if size and not none_shorter and (settings.route != "none" or settings.first_only):
            refinement = look_for_shorter(trace.separator, local, size, settings.route, work)
        outcome: Literal["lowered", "raised", "kept"] = "lowered"
        start, tally = work.subsets, _tally(trace, local, settings)
        if refinement is None or not refinement.found_shorter:
            trace.built, trace.length_proven = tally, none_shorter or refinement is not None or not size
            trace.proposed = trace.proposed or tally
            if build_tests(local, size, tally, work, settings.first_only):
                outcome = "kept" if tally.count else "raised"
                trace.proposal_complete |= trace.proposed is tally and not (settings.first_only and tally.count)
        found = 0 if outcome == "lowered" else tally.choices
        trace.rounds.append(
            Round(length=forced + size, refinement=refinement, sets=work.subsets - start, tests=found, outcome=outcome)
        )
        if outcome == "kept":
            trace.finished = trace.length_proven = True
            return
        trace.built = None
        if (size == local.part.columns) if outcome == "raised" else (none_shorter or not size):
            raise DisagreementError(f"the paper's method contradicts itself at the length {forced + size}")
        if outcome == "lowered" and not trace.corrections:
            _propose(trace, local, size, settings)
        size, none_shorter = (size + 1, True) if outcome == "raised" else (size - 1, False)
        trace.corrections += 1


def _tally(trace: Trace, local: WorkingSet, settings: Settings) -> Tally:
    return Tally(local.part, trace.separator.columns, settings.listed, dead_end=False)


def _propose(trace: Trace, local: WorkingSet, size: int, settings: Settings) -> None:
    """The tests of a length that is too high. Only an audit wants them, so they count as no work of the method."""
    trace.proposed = _tally(trace, local, settings)
    if settings.audited:
        with suppress(StoppedError):
            for tests in tests_of_size(local, size, Work(trace.work.budget.share(0.25))):
                trace.proposed.add(tests)
                if trace.proposed.choices >= PROPOSED_SETS:
                    return
            trace.proposal_complete = True
