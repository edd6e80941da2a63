"""Core-guided search (OLL): the bound rises by one set of literals at a time, of which every test makes one true.

Throughout, a test costs `lower` plus the weights of its true literals. At first those are the columns. A core takes its
least weight from each of its literals and adds it to the bound, and "at least k of this core" gets that weight for
every k from 2. Once all weighted literals can be false together, the bound is met, and by exactly those models.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain

from pysat.card import ITotalizer

from ...hitting.reducing.problem import Needs
from ...model.errors import DisagreementError
from ...model.proof_steps import Core, Literal
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.signals import off_main_thread
from ..solvers.encodings import at_least
from ..solvers.sat_solver import SatSolver, Steps

TRIAL_PROPAGATIONS = 300  # for doing without a literal of a core; more makes the cores no better, and all slower
CORE_WORK, CLAUSE_WORK = 100_000, 6000
FIRST_PATIENCE = 1 << 29  # about a fifth of a second


class Attempt:
    """Column c is variable c + 1."""

    def __init__(self, problem: Needs, seed: int) -> None:
        self._problem, self.columns = problem, len(problem.costs)
        self.solver, self._chance = SatSolver(), random.Random(seed)
        self.test: Words | None = None  # a cheapest one
        self.lower, self.cores = 0, list[Core]()
        self.clauses: list[list[int]] = []  # all that the solver was given
        self._last = self.columns
        self._weights = dict(enumerate(problem.costs.tolist(), 1))  # of the literals that have one left
        self._meanings: dict[int, Literal] = {variable: (variable - 1, 1) for variable in self._weights}
        self._sums: dict[int, tuple[ITotalizer, int]] = {}  # by core, with the weight of its outputs
        self._waiting: list[tuple[int, list[int], int]] = []  # cores whose sums are not yet built

    def _add(self, clauses: list[list[int]]) -> Steps[None]:
        self.clauses += clauses
        yield from self.solver.add(clauses)

    def _take(self, core: list[int]) -> None:
        weight = min(map(self._weights.__getitem__, core))
        for variable in core:
            self._weights[variable] -= weight
            if not self._weights[variable]:
                del self._weights[variable]
        self._waiting.append((self.columns + len(self.cores), core, weight))
        self.cores.append([self._meanings[variable] for variable in core])
        self.lower += weight

    def _activate(self, source: int, least: int) -> Iterator[list[int]]:
        """Weigh "at least so many of this core". It is false as long as one less is, so it can wait until then."""
        total, weight = self._sums[source]
        if least <= len(total.lits) and (least > len(total.rhs) or total.rhs[least - 1] not in self._meanings):
            if least > len(total.rhs):
                known = len(total.cnf.clauses)
                total.increase(ubound=least - 1, top_id=self._last)
                self._last = max(self._last, total.top_id)
                yield from total.cnf.clauses[known:]
            self._weights[total.rhs[least - 1]], self._meanings[total.rhs[least - 1]] = weight, (source, least)

    def _relax(self) -> Iterator[list[int]]:
        """Build the waiting sums. Putting that off until no core is left keeps the cores small and disjoint."""
        while self._waiting:
            source, core, weight = self._waiting.pop()
            yield core
            if len(core) > 1:
                total = ITotalizer(core, ubound=1, top_id=self._last)
                self._sums[source], self._last = (total, weight), total.top_id
                yield from total.cnf.clauses
                yield from self._activate(source, 2)
            for inner, least in map(self._meanings.__getitem__, core):
                if inner in self._sums:
                    yield from self._activate(inner, least + 1)

    def _start(self) -> Steps[None]:
        """Differences are cores. Those that meet the fewest others go first, which packs the most."""
        clauses = bits.member_lists(self._problem.differences, start=1)
        for clause, need in zip(clauses, self._problem.needs.tolist(), strict=True):
            if need > 1:
                counter, self._last = at_least(clause, need, self._last)
                yield from self._add(counter)
                yield CLAUSE_WORK * len(counter)
        yield from self._add(clauses)
        degree = Counter(chain.from_iterable(clauses))
        for clause in sorted(clauses, key=lambda clause: sum(map(degree.__getitem__, clause)) + self._chance.random()):
            if all(map(self._weights.__contains__, clause)):
                self._take(clause)
        yield CORE_WORK * len(self.cores) // 10 + 300 * degree.total()

    def _shrunk(self, assumed: list[int]) -> Steps[list[int]]:
        kept = 0
        while kept < len(assumed) > 1:
            rest = assumed[:kept] + assumed[kept + 1 :]
            if (yield from self.solver.solve(rest, propagations=TRIAL_PROPAGATIONS)) is False:
                assumed = list(filter(set(self.solver.core()).__contains__, rest))
            else:
                kept += 1
        return [-literal for literal in assumed]

    def solve(self) -> Steps[None]:
        """Go on until there is a `test`. Heavy literals are assumed false first, so that few cores split a weight."""
        yield from self._start()
        heavy = max(self._weights.values(), default=0) // 2
        while True:
            assumed = [-variable for variable, weight in self._weights.items() if weight > heavy]
            if not (yield from self.solver.solve(assumed)):
                if not (core := (yield from self._shrunk(self.solver.core()))):
                    raise DisagreementError("the SAT solver finds no test at all")
                self._take(core)
                yield CORE_WORK + 150 * len(self._weights)
            elif self._waiting:
                yield from self._add(off_main_thread(lambda: list(self._relax())))
            elif len(assumed) < len(self._weights):
                heavy = max(weight for weight in self._weights.values() if weight <= heavy) // 2
            else:
                self.test = bits.pack(self.solver.model(self.columns))
                return

    def keep_to_bound(self) -> Steps[None]:
        """Leave only the models that cost `lower`."""
        yield from self._add(off_main_thread(lambda: list(self._relax())))
        yield from self._add([[-variable] for variable in self._weights])


def raise_bound(problem: Needs, enough: Callable[[Attempt], bool], seed: int = 0) -> Steps[Attempt]:
    """An attempt that has a test, or whose bound is `enough`. That is asked whenever an attempt's bound has risen.

    How long the last cores take varies widely with the first ones. So an attempt that stalls is begun anew.
    """
    patience = FIRST_PATIENCE
    while True:
        attempt, seed, reached, spent, since = Attempt(problem, seed), seed + 1, -1, 0, 0
        for work in attempt.solve():
            spent += work
            if attempt.lower > reached:
                reached, since = attempt.lower, spent
                if attempt.cores and enough(attempt):
                    return attempt
            yield work
            if attempt.cores and spent - since > max(patience, since):
                break
        else:
            return attempt
        patience += patience // 3


def models_at_bound(attempt: Attempt) -> Iterator[int | Words]:
    """The work, and each cheapest test. This is for a distance, which the counter does not take."""
    yield from attempt.keep_to_bound()
    yield from (solver := SatSolver()).add(attempt.clauses)
    while (yield from solver.solve([])):
        solver.block(model := solver.model(attempt.columns))
        yield bits.pack(model[None])
