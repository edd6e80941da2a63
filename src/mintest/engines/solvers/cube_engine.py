"""What the two solver engines have in common: working through cubes that a solver finishes quickly."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ...hitting.families.circuit import Circuit
from ...hitting.reducing.problem import Part
from ...hitting.reducing.working_set import WorkingSet
from ...model.errors import StoppedError
from ...runtime import bits
from ...runtime.bits import Flags, Words
from ...runtime.budget import Budget
from ...runtime.crew import Threads
from ..agenda import Agenda
from ..base import Bounds
from . import probing
from .cubes import FIRST_CONFLICTS, Attempt, Cube, Formula, formulate, root_cube, split, subsets, unreported

MODELS = 2_000
START_LITERALS = 200_000
LOCAL_WORK = 2e7


def working_set(part: Part, literals: int) -> WorkingSet:
    return WorkingSet(part, 1 + int(np.searchsorted(np.cumsum(bits.sizes(part.differences)), literals)))


# A solver that is stuck on a cube of so few subsets is merely trying them all. It does that several times faster on
# cubes of the size that it finishes at once, since each has its own order of variables and fewer clauses.
BRUTE_CUBE, BRUTE_PROBLEM, CUBE_FACTOR = 10**6, 10**13, 4
MANY_MODELS = 100  # with these in its first attempt, a solver's time goes to the models, whatever the cubes
FORECAST_PATHS = 8


class CubeEngine(ABC):
    """An engine that needs from its solver only the models of a formula."""

    name: str

    def __init__(self, threads: int) -> None:
        self._workers = Threads(threads)
        self._measured_by_linear: bool | None = None
        self.in_one_pass = False  # whether to list at once, which refutes shorter tests too but proves nothing early
        self.covered_work = 0  # what the search would spend on the cubes that are done

    def measure_by(self, linear: bool) -> None:
        """Keep `covered_work`, with this kernel of the search. That adds about a hundredth to the solver's time."""
        self._measured_by_linear = linear

    @abstractmethod
    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        """Up to `most` models, and whether every other model holds one of them."""

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        bounds.improve(LOCAL_WORK, budget)
        working = working_set(bounds.part, START_LITERALS)
        while not bounds.closed:
            cheaper = next(self._tests_within(working, bounds.upper - 1, 1, budget), None)
            if cheaper is None:
                bounds.prove(bounds.upper)
            else:
                bounds.offer(cheaper)

    @abstractmethod
    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]: ...

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        if self.in_one_pass and not bounds.part.weighted:
            bounds.improve(LOCAL_WORK, budget)
            length, held = bounds.upper, []
            for tests in self._tests_within(working_set(bounds.part, START_LITERALS), length, MODELS, budget):
                held.append(tests)
                bounds.offer(tests)
                if bounds.upper < length:
                    break
            else:
                bounds.prove(length)
                yield from held
                return
        if not bounds.closed:
            self.minimise(bounds, budget)
        for tests in self._tests_within(working_set(bounds.part, START_LITERALS), bounds.upper, MODELS, budget):
            bounds.offer(tests)
            yield tests

    def _attempt(self, differences: Words, part: Part, cube: Cube, bound: int, most: int, budget: Budget) -> Attempt:
        formula = formulate(differences, part.distance, part.costs, cube, bound)
        if formula.bound < 0 or any(map(operator.lt, map(len, formula.clauses), formula.needs)):
            return cube, cube.known[:0], True
        if not formula.clauses:
            return cube, cube.chosen[None], True
        models, finished = self.models(formula, most, cube.conflicts, budget)
        flags = np.zeros((len(models), part.columns), bool)
        flags[:, formula.columns] = models
        return cube, bits.pack(flags) | cube.chosen, finished

    def _easy_cubes(
        self, differences: Words, part: Part, bound: int, budget: Budget
    ) -> Iterator[tuple[Cube, float] | None]:
        attempt = partial(self._attempt, differences, part, bound=bound, most=probing.MODELS, budget=budget)
        return probing.easy_cubes(attempt, differences, part, bound)

    def forecast(self, bounds: Bounds, bound: int, budget: Budget) -> float:
        """The seconds on one thread for a unit of the search's work; infinite if the budget gave no clue.

        That ratio varies far less from cube to cube than either of the two does.
        """
        differences, seconds, work = working_set(bounds.part, START_LITERALS).differences, 0.0, 0
        with suppress(StoppedError):
            for cube, taken in filter(
                None, islice(self._easy_cubes(differences, bounds.part, bound, budget), FORECAST_PATHS)
            ):
                seconds, work = (
                    seconds + taken,
                    work + probing.search_work(differences, bounds.part, cube, bound, bounds.linear),
                )
        return seconds / work if work else math.inf

    def _largest_cube(self, differences: Words, part: Part, bound: int, budget: Budget) -> float:
        """The number of subsets above which a cube is split untried."""
        if subsets(part, root_cube(part), bound) > BRUTE_PROBLEM:
            return math.inf
        found = islice(self._easy_cubes(differences, part, bound, budget), 3)
        sizes = sorted(subsets(part, each[0], bound) if each else math.inf for each in found)
        return CUBE_FACTOR * sizes[1] if sizes[1] < BRUTE_CUBE else math.inf

    def _attempts(
        self, cubes: list[Cube], attempt: Callable[[Cube, Budget], Callable[[], Attempt]], budget: Budget
    ) -> Iterator[Attempt]:
        """Work through cubes, to which the caller may add. Those under way are called off when the caller leaves."""
        own = budget.share()
        try:
            yield from Agenda(self._workers, budget).results(cubes, lambda cube: attempt(cube, own))
        finally:
            own.cancel()

    def _tests_within(self, working: WorkingSet, bound: int, most: int, budget: Budget) -> Iterator[Words]:
        """Batches, never empty, of the tests that cost at most `bound`."""
        part, cubes, largest = working.part, [root_cube(working.part)], math.inf

        def prepare(cube: Cube, own: Budget) -> Callable[[], Attempt]:
            while subsets(part, cube, bound) > largest and len(parts := split(working.differences, part, cube, 2)) > 1:
                cube = parts.pop()
                cubes.extend(parts)
            return partial(self._attempt, working.differences, part, cube, bound, most, own)

        for cube, models, finished in self._attempts(cubes, prepare, budget):
            passed = working.screen(models, budget)
            tests = unreported(cube, models[passed])
            cube = replace(cube, known=np.concatenate([cube.known, tests]))
            if not passed.all() and (not finished or (bits.sizes(models[~passed]) < bound).any()):
                cubes.append(cube)  # again, with the differences that the false models have taught
            elif finished and self._measured_by_linear is not None and cube.conflicts != FIRST_CONFLICTS:
                self.covered_work += probing.search_work(
                    working.differences, part, cube, bound, self._measured_by_linear
                )
            elif not finished:
                if not cube.chosen.any() and len(models) < MANY_MODELS:
                    largest = self._largest_cube(working.differences, part, bound, budget)
                cubes += split(working.differences, part, cube)
            if len(tests):
                yield tests
