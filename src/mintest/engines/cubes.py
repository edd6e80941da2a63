"""What the two solver engines have in common: splitting a problem into cubes that a solver finishes quickly.

A cube fixes some columns in and some out. A solver gets a limited number of conflicts for it; if that is not
enough, the cube is split on its smallest difference. Each cube gets a fresh, small formula.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..hitting.differences import absorb
from ..hitting.local_search import LocalSearch
from ..hitting.problem import Part
from ..hitting.working_set import WorkingSet
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.budget import Budget
from .agenda import thread_pool, work_through
from .base import Bounds
from .start import improve

FIRST_CONFLICTS = 1_500
CONFLICTS = 60_000
FIRST_CUBES = 48
MORE_CUBES = 6
MODELS = 2_000
START_LITERALS = 200_000
LOCAL_WORK = 2e7


@dataclass(frozen=True)
class Cube:
    chosen: Words
    allowed: Words
    known: Words  # its tests that an attempt at a larger cube has already reported
    conflicts: int = CONFLICTS


@dataclass(frozen=True)
class Formula:
    """Hit every clause with variables that cost at most `bound`. Variable v is the part's column `columns[v]`."""

    columns: Ints
    costs: Ints
    clauses: list[list[int]]
    bound: int


Attempt = tuple[Cube, Words, bool]  # the cube, its models, and whether these are all


def working_set(part: Part, literals: int) -> WorkingSet:
    return WorkingSet(part, 1 + int(np.searchsorted(np.cumsum(bits.sizes(part.differences)), literals)))


def clause_lists(rows: Flags) -> list[list[int]]:
    variables, ends = np.nonzero(rows)[1].tolist(), np.cumsum(rows.sum(axis=1)).tolist()
    return [variables[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def _unhit(differences: Words, cube: Cube) -> Words:
    return absorb(bits.disjoint_from(differences, cube.chosen) & cube.allowed)


def _by_coverage(unhit: Words, columns: int) -> Ints:
    """All columns; first those that hit the most, and the smallest, differences."""
    head = unhit[: max(64, (1 << 16) // columns)]
    size = bits.sizes(head)
    return np.argsort(-(0.5 ** (size - size[:1])[:, None] * bits.unpack(head, columns)).sum(axis=0), kind="stable")


def formulate(differences: Words, costs: Ints, cube: Cube, bound: int) -> Formula:
    """The cube's formula. Disjoint differences come first among the variables, so a counter sees that they add up."""
    unhit = _unhit(differences, cube)
    group = np.full(len(costs), len(costs))
    for number, disjoint in enumerate(bits.disjoint_sets(unhit[unhit.any(axis=1)])):
        group[disjoint] = number
    order = _by_coverage(unhit, len(costs))
    order = order[bits.unpack(cube.allowed, len(costs))[order]]
    columns = order[np.argsort(group[order], kind="stable")]
    clauses = clause_lists(bits.unpack(unhit, len(costs))[:, columns])
    return Formula(columns, costs[columns], clauses, bound - int(costs[bits.members(cube.chosen)].sum()))


def split(differences: Words, columns: int, cube: Cube) -> list[Cube]:
    """Cubes that share out this one's tests, found by splitting the largest until there are enough."""
    wanted = FIRST_CUBES if cube.conflicts == FIRST_CONFLICTS else MORE_CUBES
    cubes, whole = deque([replace(cube, conflicts=CONFLICTS)]), list[Cube]()
    while cubes and len(cubes) + len(whole) < wanted:
        parent = cubes.popleft()
        unhit = _unhit(differences, parent)
        if not len(unhit):
            whole.append(parent)
            continue
        order, allowed, known = _by_coverage(unhit, columns), parent.allowed, parent.known
        for column in order[bits.unpack(unhit[0], columns)[order]].tolist():
            single, inside = bits.set_of([column], columns), bits.holds(known, column)
            allowed = allowed & ~single
            cubes.append(Cube(parent.chosen | single, allowed, known[inside]))
            known = known[~inside]
    return [*whole, *cubes][::-1]


def root_cube(part: Part) -> Cube:
    everything = bits.full_set(part.columns)
    return Cube(np.zeros_like(everything), everything, bits.no_sets(len(everything)), FIRST_CONFLICTS)


def unreported(cube: Cube, tests: Words) -> Words:
    """The distinct tests that the cube does not know yet."""
    both = np.concatenate([cube.known, tests])
    return both[bits.distinct(both)[0][len(cube.known) :]]


class CubeEngine(ABC):
    """An engine that needs from its solver only the models of a formula."""

    def __init__(self, threads: int) -> None:
        self._workers = thread_pool(threads)

    @abstractmethod
    def models(self, formula: Formula, most: int, conflicts: int, budget: Budget) -> tuple[Flags, bool]:
        """Up to `most` models, and whether every other model holds one of them."""

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        improve(bounds, LocalSearch(bounds.part), LOCAL_WORK, budget)
        working = working_set(bounds.part, START_LITERALS)
        while not bounds.closed:
            cheaper = next(self._tests_within(working, bounds.upper - 1, 1, budget), None)
            if cheaper is None:
                bounds.prove(bounds.upper)
            else:
                bounds.offer(cheaper)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        if not bounds.closed:
            self.minimise(bounds, budget)
        for tests in self._tests_within(working_set(bounds.part, START_LITERALS), bounds.upper, MODELS, budget):
            bounds.offer(tests)
            yield tests

    def _attempt(self, differences: Words, costs: Ints, cube: Cube, bound: int, most: int, budget: Budget) -> Attempt:
        formula = formulate(differences, costs, cube, bound)
        if formula.bound < 0 or [] in formula.clauses:
            return cube, cube.known[:0], True
        if not formula.clauses:
            return cube, cube.chosen[None], True
        models, finished = self.models(formula, most, cube.conflicts, budget)
        flags = np.zeros((len(models), len(costs)), bool)
        flags[:, formula.columns] = models
        return cube, bits.pack(flags) | cube.chosen, finished

    def _tests_within(self, working: WorkingSet, bound: int, most: int, budget: Budget) -> Iterator[Words]:
        """Batches, never empty, of the tests that cost at most `bound`."""
        part, cubes, own = working.part, [root_cube(working.part)], budget.share()

        def prepare(cube: Cube) -> Callable[[], Attempt]:
            return partial(self._attempt, working.differences, part.costs, cube, bound, most, own)

        try:
            for cube, models, finished in work_through(cubes, prepare, self._workers, budget):
                passed = working.screen(models, budget)
                tests = unreported(cube, models[passed])
                cube = replace(cube, known=np.concatenate([cube.known, tests]))
                if not passed.all() and (not finished or (bits.sizes(models[~passed]) < bound).any()):
                    cubes.append(cube)  # again, with the differences that the false models have taught
                elif not finished:
                    cubes += split(working.differences, part.columns, cube)
                if len(tests):
                    yield tests
        finally:
            own.cancel()
