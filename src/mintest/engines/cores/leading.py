"""Which parts suit the cores, and giving such a part to them and to local search alone."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from ...hitting.finding.finders import Finder
from ...hitting.reducing.problem import Part
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..base import Bounds
from ..start import finder_of

if TYPE_CHECKING:
    from .run import CoreRun

MOST_LITERALS = 2_000_000  # a solver takes a second to read them
MANY_DISJOINT = 24  # differences. Each is a core for nothing, and a level of the search's tree
MOST_STEPS = 32  # of local search in one portion
PORTION = 1 << 26  # of work, between two looks at each other's bounds


def suits_cores(bounds: Bounds) -> bool:
    part = bounds.part
    return part.table is None and len(part.differences) <= MOST_LITERALS and part.literals <= MOST_LITERALS


def cores_come_first(bounds: Bounds) -> bool:
    return bounds.disjoint >= MANY_DISJOINT and suits_cores(bounds)


def cores_of(bounds: Bounds) -> CoreRun:
    from .run import CoreRun

    if bounds.core_run is None:
        bounds.core_run = CoreRun(bounds)
    return bounds.core_run


def _descend(finder: Finder | None, part: Part, best: Words, budget: Budget) -> Words:
    for _ in range(MOST_STEPS):
        if finder is None or (test := finder.find(int(part.cost_of(best[None])[0]) - 1, PORTION / 2, budget)) is None:
            break
        best = test
    return best


def close_by_cores(bounds: Bounds, threads: int, budget: Budget, patience: float = math.inf) -> None:
    """Until the bounds are closed, or so much work has moved neither.

    Local search has a thread of its own if there is one. Its tests are taken only between portions, so that nothing
    depends on that.
    """
    run, idle = cores_of(bounds), 0
    run.advance(PORTION, False, budget)
    while not bounds.closed and idle < patience:
        before, finder = (bounds.lower, bounds.upper), finder_of(bounds, budget)

        descend = partial(_descend, finder, bounds.part, bounds.best, budget)
        beside = budget.crew.start(descend) if threads > 1 else None
        idle += run.advance(PORTION, False, budget)
        bounds.offer((beside.result() if beside else descend())[None])
        idle *= before == (bounds.lower, bounds.upper)
