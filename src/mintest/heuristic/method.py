"""The method from end to end."""

import time
from contextlib import suppress

import numpy as np

from ..hitting.separation import Inseparable, Separator
from ..hitting.working_set import WorkingSet
from ..model.errors import StoppedError
from ..runtime.budget import Budget, progress
from .calibrated import calibrated_estimate
from .step1_sort import sort_rows
from .step2_mandatory import find_mandatory
from .step3_blocks import local_problem, split_blocks
from .step4_estimate import READINGS, count_columns, largest_blocks
from .step7_correct import correct
from .subsets import Work
from .theorem3_twins import free_groups
from .trace import Settings, Trace


class _Progress:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace

    def __str__(self) -> str:
        return (
            f"the paper's method: {self._trace.work.subsets:,} subsets checked, {self._trace.corrections} corrections"
        )


def run_method(separator: Separator, inseparable: Inseparable, settings: Settings, budget: Budget) -> Trace:
    """Run the method as far as the budget allows."""
    trace = Trace(separator, Work(budget, settings.most_subsets), first_only=settings.first_only)
    start = time.perf_counter()
    progress.info("%s", _Progress(trace))
    with suppress(StoppedError):
        mandatory = _estimate(trace, inseparable, settings, budget)
        trace.free = free_groups(separator, mandatory)
        part = local_problem(separator, mandatory, trace.free, budget)
        correct(trace, WorkingSet(part, len(part.differences)), settings)
    trace.seconds = time.perf_counter() - start
    return trace


def _estimate(trace: Trace, inseparable: Inseparable, settings: Settings, budget: Budget) -> list[int]:
    """Steps 1 to 4; returns the mandatory columns. The whole form comes first, since it needs no other step."""
    separator, chosen = trace.separator, str(settings.estimate)
    columns = list(range(separator.columns))
    budget.check()
    trace.whole = count_columns(separator, np.arange(len(separator.planes)), columns, inseparable.among_distinct)
    trace.estimates = {reading: trace.whole.estimate(reading) for reading in READINGS}
    trace.estimate = int(chosen) if chosen.isdecimal() else trace.estimates.get(chosen)
    budget.check()
    trace.order = sort_rows(separator)
    trace.mandatory = find_mandatory(separator, trace.order, budget)
    trace.work.pairs += sum(trace.mandatory.compared)
    mandatory = trace.mandatory.columns
    trace.blocks = split_blocks(separator, mandatory)
    trace.local_rows = largest_blocks(separator.labels, trace.blocks)
    trace.local = count_columns(separator, trace.local_rows, sorted(set(columns).difference(mandatory)))
    trace.local_estimates = {reading: len(mandatory) + trace.local.estimate(reading) for reading in READINGS}
    if chosen == "calibrated":
        trace.estimate = calibrated_estimate(separator, budget)
    elif trace.estimate is None:
        trace.estimate = trace.local_estimates[chosen.removesuffix("-local")]
    return mandatory
