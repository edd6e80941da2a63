"""From a table to the exact answer: reduce it, put each part to an engine, and keep what is proven."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from ..engines.base import Bounds, Engine
from ..engines.methods.root import bound_at_root
from ..hitting.families.circuit import Circuit
from ..hitting.families.tally import CircuitTally, Tally
from ..hitting.finding.finders import first_test
from ..hitting.finding.trimming import trimmed, trimmed_in
from ..hitting.reducing.lower_bounds import Counting, counting_bound, packing, packing_bound
from ..hitting.reducing.problem import Problem
from ..hitting.reducing.reduce import reduce
from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.separation import Inseparable, Separator
from ..model.errors import DisagreementError, StoppedError
from ..model.question import Question
from ..runtime import bits
from ..runtime.bits import Ints, Words
from ..runtime.budget import GRACE_SECONDS, Budget, clock, progress
from . import guards

QUICK_WORK, QUICK_WORDS = 1_000_000, 8  # of local search for each word of columns; most small tables need no more
LISTED_CHOICES = 100  # of each factor


@dataclass
class Answer:
    """What is known so far. It is valid at every moment, so a time limit can cut in anywhere."""

    separator: Separator
    inseparable: Inseparable
    question: Question
    units: Ints
    engine: Engine
    counting: Counting
    problem: Problem | None = None
    bounds: list[Bounds] = field(default_factory=list)
    tallies: list[Tally] = field(default_factory=list)
    finished: bool = False
    stop: StoppedError | None = None  # what cut the work short
    seconds: float = 0.0
    rough_test: list[int] = field(default_factory=list)  # where the time ran out before there was a problem

    @property
    def prover(self) -> str:
        """Who to credit with the optimum."""
        provers = {bounds.prover for bounds in self.bounds} if self.engine.name == "search" else ()
        return next((name for name in ("cpsat", "elimination", "cores") if name in provers), self.engine.name)

    @property
    def counted(self) -> bool:
        """Whether some tests were counted without being listed."""
        return any(isinstance(tally, CircuitTally) for tally in self.tallies)

    @property
    def forced_cost(self) -> int:
        return sum(int(self.units[group[0]]) for group in self.problem.forced) if self.problem else 0

    @property
    def lower(self) -> int:
        return max(
            self.forced_cost + sum(bounds.lower for bounds in self.bounds), self.counting.bound * int(self.units.min())
        )

    @property
    def upper(self) -> int:
        if self.problem is None:
            return int(self.units[self.rough_test].sum())
        return self.forced_cost + sum(bounds.upper for bounds in self.bounds)

    @property
    def proven(self) -> bool:
        return self.problem is not None and self.lower == self.upper

    @property
    def longest(self) -> int:
        """How many columns of the one part a dead-end test may take."""
        assert self.problem is not None
        limit = self.question.max_length
        return (self.separator.columns if limit is None else min(limit, self.separator.columns)) - len(
            self.problem.forced
        )

    def __str__(self) -> str:
        what = "cost" if self.question.costs else "length"
        amount = self.question.costs.amount if self.question.costs else int
        if self.problem is None:
            return f"{self.engine.name}: reducing the table"
        if not self.proven:
            better = "; a proof is out of reach, so the time goes to better tests" * any(
                each.out_of_reach for each in self.bounds
            )
            return f"{self.engine.name}: {what} between {amount(self.lower)} and {amount(self.upper)}{better}"
        found = self.tallies[-1].count if self.tallies else 0
        return f"{self.engine.name}: {what} {amount(self.upper)} is proven; {found:,} tests so far"


def find_answer(
    separator: Separator,
    inseparable: Inseparable,
    question: Question,
    engine: Engine,
    budget: Budget,
    confirming: Problem | None = None,
) -> Answer:
    """Answer the question as far as the budget allows.

    An engine that is `confirming` a problem gets it ready reduced, but no lower bound: that is its to prove.
    """
    units = question.costs.units if question.costs else np.ones(separator.columns, np.int64)
    answer, start = Answer(separator, inseparable, question, units, engine, Counting(0, units[:0])), clock()
    answer.rough_test = list(range(separator.columns))
    progress.info("%s", answer)
    try:
        if not confirming:
            answer.counting = counting_bound(separator, inseparable, budget.with_grace())
        _start(
            answer, confirming or reduce(separator, units, budget, split=not question.dead_end), not confirming, budget
        )
        # A single part is minimised on the way to its tests. Several are all minimised before any is counted.
        if question.one or question.dead_end or len(answer.bounds) > 1:
            for bounds in answer.bounds:
                if not bounds.closed:
                    guards.minimise(engine, bounds, budget)
        if not question.one:
            for bounds in answer.bounds:
                _count(answer, bounds, budget)
                guards.check_distinct(engine, answer.tallies[-1])
        answer.finished = True
    except StoppedError as stop:
        answer.stop = stop
        if not confirming:
            _trim(answer)
    answer.seconds = clock() - start
    return answer


def _trim(answer: Answer) -> None:
    """Take a moment to rid a stopped run's test of needless columns, and for the root's bound."""
    separator, grace = answer.separator, Budget(GRACE_SECONDS)
    if answer.problem is None and (
        separator.listed is not None or separator.marks is not None
    ):  # only its reduction can do that in time
        with suppress(StoppedError):
            _start(answer, reduce(separator, answer.units, grace, split=not answer.question.dead_end), True, grace)
    if answer.problem is None:
        included = bits.set_of(separator.table.included, separator.columns)
        test = trimmed(separator.every_column, included, lambda each: separator.are_tests(each[None], grace)[0], grace)
        answer.rough_test = bits.members(test)
    for bounds in answer.bounds:
        with suppress(StoppedError):
            listed = bounds.part.source is not None and bounds.part.source.listed is not None
            if (bounds.part.sparse or listed) and not bounds.closed:
                bounds.offer(first_test(bounds.part, answer.units, grace)[None])
            elif not bounds.closed:
                bounds.offer(trimmed_in(bounds.part, bounds.best, grace)[None])
    for bounds in answer.bounds[::-1] if answer.engine.name == "search" else ():
        bound_at_root(bounds, grace)


def _start(answer: Answer, problem: Problem, with_lower_bounds: bool, budget: Budget) -> None:
    answer.bounds = [Bounds(part, bits.full_set(part.columns), int(part.costs.sum()), 0) for part in problem.parts]
    answer.problem = problem
    for bounds in answer.bounds:
        part = bounds.part
        packed = [] if part.tolerance else packing(part)
        bounds.disjoint = len(packed)
        if with_lower_bounds and packed:
            bounds.prove(packing_bound(part, packed))
        if with_lower_bounds and len(answer.bounds) == 1:
            bounds.prove(answer.counting.bound * int(answer.units.min()) - answer.forced_cost)
        bounds.offer(first_test(part, answer.units, budget)[None])
        bounds.improve(QUICK_WORK * min(QUICK_WORDS, bits.width_of(part.columns)), budget)


def _count(answer: Answer, bounds: Bounds, budget: Budget) -> None:
    sizes = answer.separator.columns, max(LISTED_CHOICES, answer.question.listed)

    def new_tally() -> Tally:
        return Tally(bounds.part, *sizes, answer.question.dead_end)

    answer.tallies.append(new_tally())
    if not answer.question.dead_end:
        bounds.tally = answer.tallies[-1]
        for tests in guards.cheapest_tests(answer.engine, bounds, budget):
            if isinstance(tests, Circuit):
                answer.tallies[-1] = CircuitTally(bounds.part, *sizes, tests)
            else:
                answer.tallies[-1].add(tests)
        return
    # From only some differences, the dead-end tests come out right once every minimal hitting set is a test.
    working = WorkingSet(bounds.part, len(bounds.part.differences))
    while answer.longest > 0:
        known = len(working.differences)
        candidates = answer.engine.dead_ends(bounds.part, answer.longest, budget)
        screened = (batch[working.screen(batch, budget)] for batch in candidates)
        for tests in guards.dead_end_tests(answer.engine, bounds, answer.longest, screened):
            answer.tallies[-1].add(tests)
            if len(working.differences) > known:
                break
        else:
            return
        bounds.part = working.as_part()
        answer.tallies[-1] = new_tally()


def enumerate_again(answer: Answer, tally: Tally, budget: Budget) -> Iterator[Words]:
    """The tests of a part whose tally could not keep them all."""
    part = tally.part
    bounds = next(bounds for bounds in answer.bounds if bounds.part is part)
    dead_end, found = answer.question.dead_end, 0
    if isinstance(tally, CircuitTally):
        batches: Iterator[Words | Circuit] = tally.circuit.batches()
    elif dead_end:
        batches = answer.engine.dead_ends(part, answer.longest, budget)
    else:
        batches = answer.engine.cheapest(replace(bounds, tally=None), budget)
    for sets in batches:
        assert not isinstance(sets, Circuit)
        found += len(sets)
        yield sets
    if found != tally.choices:
        raise DisagreementError(f"{answer.engine.name} counted {tally.choices:,} sets, but then listed {found:,}")
