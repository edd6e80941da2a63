"""A clausal proof: the formula that the verifier will rebuild, and a DRAT refutation of it."""

import json
import math
from typing import Any, NamedTuple

import numpy as np

from ..engines.methods.cores import has_long_tests
from ..engines.solvers.cubes import Cube, formulate
from ..engines.solvers.sat import SatEngine
from ..engines.solvers.sat_solver import ProvingSolver, finish
from ..exact.answer import Answer
from ..exact.listing import factors_of, family_of
from ..hitting.families.family import Family
from ..hitting.reducing.differences import gather
from ..hitting.reducing.twins import same_partition
from ..hitting.rows.separation import Separator
from ..model.errors import DisagreementError, InputError
from ..model.question import Question
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget, progress
from ..verifier import formulas
from .confirmation import FORECAST_SECONDS

MOST_TESTS = 2_000_000
START_PAIRS = 5_000
EASY_WORK = 1 << 23  # what the search does in a few milliseconds needs no forecast
ONE_FORMULA = 4  # times slower than the cubes that a forecast is made for


def _groups(separator: Separator, differences: Words) -> list[list[int]]:
    """All columns, twins together, in the order that suits the counter."""
    columns = separator.columns
    groups = [
        list(group)
        for group in same_partition(separator, sorted(set(range(columns)).difference(separator.table.included)))
    ]
    groups += [[column] for column in sorted(set(range(columns)).difference(*groups))]
    firsts = bits.set_of([group[0] for group in groups], columns)
    order = formulate(
        differences, 1, np.ones(columns, np.int64), Cube(firsts & ~firsts, firsts, differences[:0]), 0
    ).columns
    group_of = {group[0]: group for group in groups}
    return [group_of[first] for first in order.tolist()]


def _listed_tests(answer: Answer, firsts: list[int]) -> list[list[int]]:
    """The minimal tests on the groups' first columns. The engines merge more twins than a verifier can see."""
    family, heads = family_of(answer, factors_of(answer, first_only=False)), set(firsts)
    twins = {first: tuple(column for column in group if column in heads) for first, group in family.twins.items()}
    family = Family(family.factors, {first: group for first, group in twins.items() if len(group) > 1})
    if family.count() > MOST_TESTS or not all(tally.whole for tally in answer.tallies):
        raise InputError(f"the list has more than {MOST_TESTS:,} tests with twins merged, too many for a DRAT proof")
    return [bits.members(test) for block in family.blocks() for test in block]


def _refute(
    separator: Separator, firsts: list[int], pairs: list[list[int]], others: list[list[int]], budget: Budget
) -> str:
    """The proof. Pairs that it turns out to need are appended to `pairs`."""
    if [] in others:
        return "0\n"
    table, added, solver = separator.table, 0, ProvingSolver()
    finish(solver.add(others), budget)
    while True:
        finish(solver.add(formulas.pair_clause(table, firsts, pair) for pair in pairs[added:]), budget)
        added = len(pairs)
        if not finish(solver.solve([]), budget):
            return solver.proof()
        columns = np.array(firsts)[solver.model(len(firsts))]
        missed = separator.missed(bits.set_of(columns, separator.columns), 1000, budget)
        if not len(missed):
            raise DisagreementError(
                f"the SAT solver found the test {', '.join(table.names(columns))}, which the answer lacks"
            )
        pairs += separator.origin[missed[np.argsort(bits.sizes(separator.differences(missed)))[:16]]].tolist()


class Clausal(NamedTuple):
    statement: dict[str, Any]
    formula: str
    proof: str


def check_question(question: Question) -> None:
    if question.costs or question.distance > 1:
        raise InputError(
            f"a DRAT proof does not cover {'costs' if question.costs else '--distance'}; a tree proof does"
        )


def within_reach(answer: Answer, budget: Budget) -> bool:
    check_question(answer.question)
    if answer.separator.table.cells.are_vast or any(
        bounds.cores and has_long_tests(bounds) for bounds in answer.bounds
    ):  # one counter cannot refute those
        return False
    engine, below = SatEngine(1), answer.question.one
    searched = (bounds for bounds in answer.bounds if bounds.effort["work"] > EASY_WORK)
    paces = [(engine.forecast(each, each.upper - below, Budget(FORECAST_SECONDS, budget)), each) for each in searched]
    return ONE_FORMULA * sum(pace * each.effort["work"] for pace, each in paces if pace < math.inf) < budget.remaining


def clausal_proof(answer: Answer, length: int, count: int | None, budget: Budget) -> Clausal:
    separator, table = answer.separator, answer.separator.table
    progress.info("%s", f"length {length} is proven; writing its DRAT proof")
    gathered = gather(separator, budget)
    differences, named = gathered.differences[:START_PAIRS], gathered.pairs[:START_PAIRS]
    groups = _groups(separator, differences)
    firsts = [group[0] for group in groups]
    tests, number_of = _listed_tests(answer, firsts), {first: number for number, first in enumerate(firsts, 1)}
    numbered = [sorted(number_of[column] for column in test) for test in tests]
    others = list(formulas.other_clauses(table, groups, length, numbered, count is not None))
    pairs = separator.origin[named[named[:, 0] >= 0]].tolist()
    proof = budget.run(lambda: _refute(separator, firsts, pairs, others, budget))
    statement = {
        "groups": [table.names(group) for group in groups],
        "tests": [table.names(test) for test in tests],
        "pairs": [[table.rows[row] for row in pair] for pair in pairs],
    }
    names = "".join(f"c {number} {json.dumps(table.names(group))}\n" for number, group in enumerate(groups, 1))
    clauses = [formulas.pair_clause(table, firsts, pair) for pair in pairs] + others
    return Clausal(statement, names + formulas.dimacs(clauses, len(groups)), proof)
