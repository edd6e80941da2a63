"""Making a certificate: the formula that `verifier` will rebuild, and a DRAT refutation of it."""

import json
from pathlib import Path

import numpy as np

from ..engines.cubes import Cube, formulate
from ..engines.glucose import Glucose
from ..exact.answer import Answer
from ..exact.listing import factors_of, family_of
from ..hitting.differences import gather
from ..hitting.family import Family
from ..hitting.separation import Separator
from ..hitting.twins import same_partition
from ..model.errors import DisagreementError, InputError
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget, progress
from ..runtime.files import write_text
from ..verifier import drat as verifier
from ..version import __version__

MOST_TESTS = 2_000_000
START_PAIRS = 5_000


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
        differences, np.ones(columns, np.int64), Cube(firsts & ~firsts, firsts, differences[:0]), 0
    ).columns
    group_of = {group[0]: group for group in groups}
    return [group_of[first] for first in order.tolist()]


def _listed_tests(answer: Answer, firsts: list[int]) -> list[list[int]]:
    """The minimal tests on the groups' first columns. The engines merge more twins than a verifier can see."""
    family, heads = family_of(answer, factors_of(answer, first_only=False)), set(firsts)
    twins = {first: tuple(column for column in group if column in heads) for first, group in family.twins.items()}
    family = Family(family.factors, {first: group for first, group in twins.items() if len(group) > 1})
    if family.count() > MOST_TESTS or not all(tally.whole for tally in answer.tallies):
        raise InputError(
            f"the list has more than {MOST_TESTS:,} tests even with twins merged; certify the length alone, with --one"
        )
    return [bits.members(test) for block in family.blocks() for test in block]


def _refute(
    separator: Separator, firsts: list[int], pairs: list[list[int]], others: list[list[int]], budget: Budget
) -> str:
    """The proof. Pairs that it turns out to need are appended to `pairs`."""
    if [] in others:
        return "0\n"
    table, added, solver = separator.table, 0, Glucose(budget, with_proof=True)
    solver.add(others)
    while True:
        solver.add(verifier.pair_clause(table, firsts, pair) for pair in pairs[added:])
        added = len(pairs)
        if solver.step() is False:
            return solver.proof()
        columns = np.array(firsts)[solver.model(len(firsts))]
        missed = separator.missed(bits.set_of(columns, separator.columns), 1000, budget)
        if not len(missed):
            raise DisagreementError(
                f"the SAT solver found the test {', '.join(table.names(columns))}, which the answer lacks"
            )
        pairs += separator.origin[missed[np.argsort(bits.sizes(separator.differences(missed)))[:16]]].tolist()


def write_certificate(answer: Answer, length: int, count: int | None, folder: Path, budget: Budget) -> None:
    separator, table = answer.separator, answer.separator.table
    progress.info("%s", f"length {length} is proven; writing its proof")
    differences = gather(separator, budget)[0][:START_PAIRS]
    groups = _groups(separator, differences)
    firsts = [group[0] for group in groups]
    tests, number_of = _listed_tests(answer, firsts), {first: number for number, first in enumerate(firsts, 1)}
    numbered = [sorted(number_of[column] for column in test) for test in tests]
    others = verifier.other_clauses(table, groups, length, numbered, count is not None)
    pairs: list[list[int]] = []
    for difference in differences:
        budget.check()
        pairs += separator.origin[separator.missed(separator.every_column & ~difference, 1, budget)].tolist()
    proof = _refute(separator, firsts, pairs, others, budget)
    stated = {
        "format": verifier.FORMAT,
        "mintest": __version__,
        "settings": {
            name: value for name, value in table._options.items() if value or (name == "header" and value is False)
        },
        "table": verifier.digest(table),
        "length": length,
        "count": count,
        "groups": [table.names(group) for group in groups],
        "tests": [table.names(test) for test in tests],
        "pairs": [[table.rows[row] for row in pair] for pair in pairs],
    }
    names = "".join(f"c {number} {json.dumps(table.names(group))}\n" for number, group in enumerate(groups, 1))
    clauses = [verifier.pair_clause(table, firsts, pair) for pair in pairs] + others
    write_text(folder / verifier.FORMULA, names + verifier.dimacs(clauses, len(groups)))
    write_text(folder / verifier.PROOF, proof)
    fields = ",\n".join(
        f" {json.dumps(name)}: {json.dumps(value, ensure_ascii=False)}" for name, value in stated.items()
    )
    write_text(folder / verifier.ANSWER, f"{{\n{fields}\n}}\n")
