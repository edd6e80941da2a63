"""What the method's last round needs, given the true length. No result rests on this."""

import random
from math import comb

from ..hitting.reducing.working_set import WorkingSet
from ..runtime.budget import Budget, clock
from .step5_refine import takes_theorem_2
from .subsets import FIRST_STRETCH, prefix_at, sets_before
from .theorem1_pairs import FOUND_ROOM, sweeper

SAMPLES = 48
SAMPLE_WORK = 400_000  # about a millisecond
SURELY_QUICK = 64 * FIRST_STRETCH
# Subsets in a second. A faster sweep skips nearly all of them, and then its time goes to rare stretches that no sample
# meets: the forecast is too low, by any factor.
STEADY_PACE = 10**9


def subsets_needed(free: int, size: int, first_only: bool) -> int:
    """At least so many: step 5 goes through all sets of its route, and step 6 through all of the true size."""
    refining = comb(free, size - 2 if takes_theorem_2(free, size, "auto") else size - 1) if size else 0
    return refining + (1 if first_only else comb(free, size))


def seconds_needed(local: WorkingSet, size: int, budget: Budget) -> float:
    """The time to sweep all sets of this size on one thread, from short sweeps that start at random sets."""
    columns, chance, pace = local.part.columns, random.Random(0), 0.0
    total, sweep = comb(columns, size), sweeper(local, FOUND_ROOM)
    if total <= SURELY_QUICK or size < 2:
        return 0.0
    for _ in range(SAMPLES):
        budget.check()
        start = prefix_at(chance.randrange(total), columns, size, size - 1)
        before, began = sets_before(start, columns, size), clock()
        done = sweep(start, prefix_at(total, columns, size, size - 1), SAMPLE_WORK)
        pace += (clock() - began) * min(10**300, total // max(1, sets_before(done.reached, columns, size) - before))
    return pace / SAMPLES


def is_dependable(columns: int, size: int, seconds: float) -> bool:
    """Whether a sweep's forecast may be shown, and not only serve as a lower bound."""
    return seconds < 1e200 and comb(columns, size) <= STEADY_PACE * seconds
