"""The `auto` engine: part by part, the search, the cores, or both against each other. They share bounds and tests.

Every choice goes by counted work, so that none depends on the clock or the threads.
"""

import math
from collections.abc import Iterator

from ..hitting.families.circuit import Circuit
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget
from .base import Bounds
from .cores.leading import close_by_cores, cores_come_first, cores_of, suits_cores
from .search.engine import SearchEngine

BEYOND_SEARCH = 200  # columns in a test
PATIENCE = 1 << 30  # cores that came first call in the search after a third of a second in vain
FIRST_COUNTING = 1 << 34  # and after six seconds of counting
# Beside the search, the cores start with a share that costs a dense table next to nothing. It grows with each bound
# that they prove before the search does, and shrinks with each that they do not.
FIRST_SHARE, MOST_SHARE, SHARE_STEP = 1 / 24, 8.0, 4
START_WORK, LITERAL_WORK = 1 << 22, 2000  # what must be saved up before a start is worth while
# Once a small part has listed many sets for a while, counting gets as much as listing.
FEW_LITERALS, MANY_SETS, LONG_LISTING = 200_000, 20_000, 1 << 29


class _Cores:
    """The cores as the search's rival."""

    def __init__(self, bounds: Bounds, counting: bool, budget: Budget) -> None:
        self._bounds, self._counting, self._budget, self._listed = bounds, counting, budget, 0
        self._share = 1.0 if bounds.core_run and cores_come_first(bounds) else FIRST_SHARE
        self._saved, self._work = 0.0, 0

    def follow(self, work: int, listed: int) -> None:
        bounds, before = self._bounds, self._bounds.lower
        self._listed, self._work = self._listed + listed, self._work + work
        if self._listed > MANY_SETS and self._work > LONG_LISTING and bounds.part.literals < FEW_LITERALS:
            self._share = max(1, self._share)
        self._saved += self._share * work
        started = bounds.core_run or (
            self._saved > START_WORK and self._saved > LITERAL_WORK * bounds.part.literals and suits_cores(bounds)
        )
        if started and self._saved > 0:
            self._saved -= cores_of(bounds).advance(self._saved, self._counting, self._budget)
            if bounds.lower > before:
                self._share = min(MOST_SHARE, self._share * SHARE_STEP)

    def lose_a_round(self) -> None:
        if self._bounds.core_run:
            self._share = max(FIRST_SHARE / SHARE_STEP, self._share / SHARE_STEP)

    @property
    def has_counted(self) -> bool:
        return self._counting and self._bounds.circuit is not None


class AutoEngine(SearchEngine):
    def _rival(self, bounds: Bounds, counting: bool, budget: Budget) -> _Cores | None:
        return _Cores(bounds, counting and bounds.tally is not None, budget) if bounds.part.table is None else None

    def _lead(self, bounds: Bounds, budget: Budget) -> bool:
        """Returns whether the search can be of any use."""
        helps = bits.sizes(bounds.best) <= BEYOND_SEARCH
        close_by_cores(bounds, self._threads, budget, PATIENCE if helps else math.inf)
        return bool(bits.sizes(bounds.best) <= BEYOND_SEARCH)

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        if cores_come_first(bounds):
            self._lead(bounds, budget)
        super().minimise(bounds, budget)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        if cores_come_first(bounds) and bounds.tally:
            helps = self._lead(bounds, budget)
            if bounds.closed:
                cores_of(bounds).advance(FIRST_COUNTING if helps else math.inf, True, budget)
        if bounds.circuit is None:
            yield from super().cheapest(bounds, budget)
        if bounds.circuit is not None:
            yield bounds.circuit
