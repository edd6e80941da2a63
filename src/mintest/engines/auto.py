"""The `auto` engine: `search`, raced for the length by CP-SAT where a linear relaxation may help."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import suppress
from dataclasses import replace

from ..hitting.problem import Part
from ..model.errors import StoppedError
from ..runtime.bits import Words
from ..runtime.budget import POLL_SECONDS, Budget, in_background
from .base import Bounds, relaxation_suits
from .search.engine import SearchEngine

HEAD_START = 0.5  # seconds; most problems end before it is worth loading a solver


class AutoEngine:
    def __init__(self, workers: Executor | None) -> None:
        self._search = SearchEngine(workers)
        self._proven_by_cpsat: set[Part] = set()

    @property
    def name(self) -> str:
        """The engine that the answer rests on."""
        return "cpsat" if self._proven_by_cpsat else "search"

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        if not relaxation_suits(bounds.part):
            return self._search.minimise(bounds, budget)
        race, rival = budget.share(), replace(bounds)
        running = [in_background(lambda: self._search.minimise(bounds, race))]
        try:
            if not wait(running, min(HEAD_START, budget.remaining)).done:
                from .cpsat import CpSatEngine

                running.append(in_background(lambda: CpSatEngine(1).minimise(rival, race)))
            while not wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                pass
        finally:
            race.cancel()
        for racer in running:
            with suppress(StoppedError):
                racer.result()
        if rival.lower > bounds.lower:
            self._proven_by_cpsat.add(bounds.part)
        bounds.offer(rival.best[None])
        bounds.prove(rival.lower)
        if not bounds.closed:
            budget.check()
        return None

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        if relaxation_suits(bounds.part) and not bounds.closed:
            self.minimise(bounds, budget)
        yield from self._search.cheapest(bounds, budget)
        self._proven_by_cpsat.discard(bounds.part)  # the finished search would have met any cheaper test

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        return self._search.dead_ends(part, longest, budget)
