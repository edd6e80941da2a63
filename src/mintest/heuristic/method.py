"""The method from end to end."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.separation import Inseparable, Separator
from ..model.errors import StoppedError
from ..runtime.budget import Budget, Progress, clock, progress
from .calibrated import calibrated_estimate
from .step1_sort import sort_rows
from .step2_mandatory import find_mandatory
from .step3_blocks import local_problem, split_blocks
from .step4_estimate import READINGS, count_columns, largest_blocks
from .step7_correct import correct
from .subsets import Work
from .theorem3_twins import free_groups
from .trace import Settings, Trace


class _Progress(Progress):
    def __init__(self, trace: Trace, needed: int = 0) -> None:
        super().__init__("", trace.work.budget)
        self._trace, self._needed = trace, needed

    def __str__(self) -> str:
        trace = self._trace
        self.label = f"the paper's method: {trace.work.subsets:,} subsets checked, {trace.corrections} corrections"
        self.done = min(trace.work.subsets, self._needed) / self._needed if self._needed else 0
        return super().__str__() if self._needed else self.label


def begin_method(separator: Separator, inseparable: Inseparable, settings: Settings, budget: Budget) -> Trace:
    """Steps 1 to 4, as far as the budget allows."""
    trace, start = Trace(separator, Work(budget, settings.most_subsets), first_only=settings.first_only), clock()
    progress.info("%s", _Progress(trace))
    with suppress(StoppedError):
        if separator.table.cells.are_vast:
            raise StoppedError  # the method looks at every cell
        mandatory = _estimate(trace, inseparable, settings, budget)
        trace.free = free_groups(separator, mandatory)
        part = local_problem(separator, mandatory, trace.free, budget)
        trace.problem = WorkingSet(part, len(part.differences))
    trace.seconds = clock() - start
    return trace


def finish_method(trace: Trace, settings: Settings, threads: int, subsets_needed: int = 0) -> Trace:
    """Steps 5 to 7, as far as the budget of the trace's work allows."""
    progress.info("%s", _Progress(trace, subsets_needed))
    start = clock()
    with suppress(StoppedError), ThreadPoolExecutor(threads) as pool:
        trace.work.workers = pool if threads > 1 else None
        if trace.problem is not None:
            correct(trace, trace.problem, settings)
    trace.seconds += clock() - start
    return trace


def run_method(
    separator: Separator, inseparable: Inseparable, settings: Settings, budget: Budget, threads: int = 1
) -> Trace:
    return finish_method(begin_method(separator, inseparable, settings, budget), settings, threads)


def _estimate(trace: Trace, inseparable: Inseparable, settings: Settings, budget: Budget) -> list[int]:
    """Steps 1 to 4; returns the mandatory columns. The whole form comes first, since it needs no other step."""
    separator, chosen = trace.separator, str(settings.estimate)
    columns = list(range(separator.columns))
    budget.check()
    trace.whole = count_columns(separator, np.arange(separator.rows), columns, inseparable.among_distinct)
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
