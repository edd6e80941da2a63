"""Checking a clausal certificate: the formula is rebuilt from the table, and its proof replayed.

Variable v stands for group v of twin columns. Suppose that some test is shorter than the stated length, or as long
and not listed. Its groups then satisfy every pair clause, the counter and every blocking clause. So if the proof
refutes that formula, and the listed tests are tests, the answer is right.
"""

import math
from pathlib import Path
from typing import Any

import numpy as np

from ..model.table import MISSING, Table
from ..runtime.budget import Budget
from .formulas import Clause, other_clauses, pair_clause
from .rejection import require
from .rows import check_tests, distinct_rows, labels_of
from .rup import check_refutation
from .statement import as_words

FORMULA, PROOF = "formula.cnf", "proof.drat"


def _check_groups(table: Table, named: list[list[str]]) -> list[list[int]]:
    """Each column is in one group, and the columns of a group split the rows of known class alike."""
    position = {name: number for number, name in enumerate(table.columns)}
    require(
        all(named) and sorted(name for group in named for name in group) == sorted(position),
        "its groups are not the table's columns, each once",
    )
    groups = [[position[name] for name in group] for group in named]
    for first, *others in groups:
        for other in others:
            one, two = table.codes[:, [first, other]][labels_of(table) != MISSING].T
            combined = len(np.unique(np.column_stack([one, two]), axis=0))
            alike = (
                np.array_equal(one == MISSING, two == MISSING)
                and len(np.unique(one)) == len(np.unique(two)) == combined
            )
            require(
                alike
                and not {first, other} & {*table._states, *table._reach}
                and not {first, other} & set(table.included),
                f"{table.columns[first]} and {table.columns[other]} are not twins",
            )
    return groups


def _check_pairs(table: Table, firsts: list[int], pairs: list[list[str]]) -> list[Clause]:
    position, labels, clauses = {name: number for number, name in enumerate(table.rows)}, labels_of(table), []
    for number, names in enumerate(pairs, 1):
        require(
            len(names) == 2 and all(name in position for name in names),
            f"pair {number} does not name two rows of the table",
        )
        pair = [position[name] for name in names]
        clauses.append(pair_clause(table, firsts, pair))
        require(
            clauses[-1] and MISSING not in labels[pair] and labels[pair[0]] != labels[pair[1]],
            f"rows {' and '.join(names)} need not or cannot be told apart",
        )
    return clauses


def _check_proof(folder: Path, clauses: list[Clause], pair_count: int) -> None:
    text = (folder / FORMULA).read_text("utf-8")
    stored = [list(map(int, line.split())) for line in text.splitlines() if line.strip() and line[0] not in "cp"]
    for number, (written, rebuilt) in enumerate(zip(stored, clauses, strict=False), 1):
        origin = "its named pair of rows" if number <= pair_count else "the stated length and list of tests"
        require(written == [*rebuilt, 0], f"clause {number} of {FORMULA} does not follow from {origin}")
    require(
        len(stored) == len(clauses), f"{FORMULA} has {len(stored)} clauses, but the answer accounts for {len(clauses)}"
    )
    check_refutation(clauses, (folder / PROOF).read_bytes())


def check_clausal(table: Table, folder: Path, answer: dict[str, Any], length: int, count: int | None) -> None:
    """Raise `Rejected` unless the files prove the length and the count for this table."""
    groups = _check_groups(table, answer["groups"])
    firsts, number_of = (
        [group[0] for group in groups],
        {group[0]: number for number, group in enumerate(answer["groups"], 1)},
    )
    require(
        all(name in number_of for test in answer["tests"] for name in test),
        "a listed test names a column that heads no group",
    )
    tests = [sorted({number_of[name] for name in test}) for test in answer["tests"]]
    require(
        tests and all(len(test) == length for test in tests), f"the listed tests do not have the stated length {length}"
    )
    require(len(set(map(tuple, tests))) == len(tests), "a test is listed twice")
    flags = np.zeros((len(tests), len(groups)), bool)
    for row, test in zip(flags, tests, strict=True):
        row[np.array(test, int) - 1] = True
    included = [number for number, first in enumerate(firsts) if first in table.included]
    require(flags[:, included].all(), "a listed test lacks an included column")
    check_tests(table, distinct_rows(table), [([[first] for first in firsts], as_words(flags))], 1, Budget())
    total = sum(math.prod(len(groups[number - 1]) for number in test) for test in tests)
    require(count in (None, total), f"the stated count is {count}, but the list holds {total} tests")
    clauses = _check_pairs(table, firsts, answer["pairs"])
    _check_proof(folder, clauses + other_clauses(table, groups, length, tests, count is not None), len(clauses))
