"""Step 7, Theorem 5: a length is right if and only if tests of it exist and all are dead-end."""

from typing import Literal

from ..hitting.families.tally import Tally
from ..hitting.reducing.working_set import WorkingSet
from ..model.errors import DisagreementError
from ..model.results import Round
from .step5_refine import look_for_shorter
from .step6_build import build_tests
from .trace import Settings, Trace


def correct(trace: Trace, local: WorkingSet, settings: Settings) -> None:
    """From the estimate, raise the length while there is no test and lower it while there is a shorter one."""
    assert trace.estimate is not None
    forced, work = len(local.part.forced), trace.work
    # Longer sets than this hold twins, and a shorter test can always be filled up to one without twins.
    size = max(0, min(trace.estimate - forced, local.part.columns))
    trace.corrections = abs(trace.estimate - forced - size)
    none_shorter = False
    while True:
        refinement = None
        if size and not none_shorter and (settings.route != "none" or settings.first_only):
            refinement = look_for_shorter(trace.separator, local, size, settings.route, work)
        outcome: Literal["lowered", "raised", "kept"] = "lowered"
        start, tally = work.subsets, _tally(trace, local, settings)
        if refinement is None or not refinement.found_shorter:
            trace.built, trace.length_proven = tally, none_shorter or refinement is not None or not size
            if build_tests(local, size, tally, work, settings.first_only):
                outcome = "kept" if tally.count else "raised"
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
        size, none_shorter = (size + 1, True) if outcome == "raised" else (size - 1, False)
        trace.corrections += 1


def _tally(trace: Trace, local: WorkingSet, settings: Settings) -> Tally:
    return Tally(local.part, trace.separator.columns, settings.listed, dead_end=False)
