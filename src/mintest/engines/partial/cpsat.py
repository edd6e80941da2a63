"""A tolerance for CP-SAT: a variable for each difference says that it is not hit, and their weights have a limit."""

from collections.abc import Iterator

import numpy as np

from ...hitting.reducing.problem import Part
from ...hitting.rows.leftover import Pairs, merged
from ...model.errors import InputError
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..base import Bounds
from ..solvers.cpsat_calls import add_sum, clause_model, enumerate_models, plain_parameters

LEARNED, TEACHERS = 200, 8  # so many pairs come from each of so many false candidates
FIRST_MODELS = 16


class TolerantCpSat:
    name = "cpsat"

    def __init__(self) -> None:
        self._pairs = np.zeros((0, 2), np.int64)  # those that have refuted a candidate

    def _candidates(self, bounds: Bounds, cost: int, most: int, budget: Budget) -> tuple[Words, bool]:
        part, table = bounds.part, bounds.part.source
        assert table is not None
        differences = part.project(table.differences(self._pairs), table.columns)
        differences, weights = merged(Pairs(differences, table.repeats[self._pairs].prod(axis=1)))
        holders = dict(enumerate(bits.member_lists(differences), part.columns))
        clauses = [[*columns, unhit] for unhit, columns in holders.items()]
        # Without these a set would come once for each way to call a hit difference unhit.
        clauses += [[-column - 1, -unhit - 1] for unhit, columns in holders.items() for column in columns]
        model = clause_model(part.columns + len(holders), clauses)
        add_sum(model, list(holders), weights.tolist(), [0, part.tolerance])
        add_sum(model, list(range(part.columns)), part.costs.tolist(), [bounds.lower, cost])
        found, finished = enumerate_models(
            model, plain_parameters(relaxation=False), part.columns, most, 1 << 62, budget
        )
        return bits.pack(found), finished

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        while not bounds.closed:
            cost = (bounds.lower + bounds.upper - 1) // 2 if bounds.part.weighted else bounds.lower
            tests = next(filter(len, self._tests_of(bounds, cost, budget)), None)
            bounds.prove(cost + 1) if tests is None else bounds.offer(tests)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        self.minimise(bounds, budget)
        yield from self._tests_of(bounds, bounds.upper, budget)

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        raise InputError("--tolerance does not go with --dead-end")

    def _tests_of(self, bounds: Bounds, cost: int, budget: Budget) -> Iterator[Words]:
        """All that cost from the lower bound up to so much."""
        part, table, seen = bounds.part, bounds.part.source, set[bytes]()
        assert table is not None
        finished = False
        while not finished:
            sets, finished = self._candidates(bounds, cost, FIRST_MODELS + 3 * len(seen), budget)
            sets = sets[np.array([each.tobytes() not in seen for each in sets], bool)]
            lifted = part.lift(sets, table.columns)
            passed = table.are_tests(lifted, budget)
            lessons = [table.missed(false, part.tolerance + LEARNED, budget) for false in lifted[~passed][:TEACHERS]]
            self._pairs = np.unique(np.sort(np.concatenate([self._pairs, *lessons])), axis=0)
            seen.update(each.tobytes() for each in sets[passed])
            yield sets[passed]
