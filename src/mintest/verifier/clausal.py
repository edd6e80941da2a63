"""Checking a clausal certificate: the formula is rebuilt from the table, and its proof replayed.

Variable v stands for group v of twin columns. Suppose that some test is shorter than the stated length, or as long
and not listed. Its groups then satisfy every pair clause, the counter and every blocking clause. So if the proof
refutes that formula, and the listed tests are tests, the answer is right.
"""

import math
from collections.abc import Iterator
from itertools import chain, zip_longest
from pathlib import Path

import numpy as np

from ..model.table import MISSING, Table
from ..runtime.budget import Budget
from .folder import FORMULA, PROOF, opened
from .formulas import Clause, other_clauses, pair_clause
from .rejection import require, spelled
from .rows import check_tests, distinct_rows, labels_of
from .rup import check_refutation
from .schema import DratForm
from .statement import sets_of


def _check_groups(table: Table, named: list[list[str]]) -> list[list[int]]:
    """Each column is in one group, and the columns of a group split the rows of known class alike."""
    position = {name: number for number, name in enumerate(table.columns)}
    require(
        sorted(name for group in named for name in group) == sorted(position),
        "its groups are not the table's columns, each once",
    )
    groups = [[position[name] for name in group] for group in named]
    for first, *others in groups:
        for other in others:
            one, two = table.cells.of_columns([first, other])[labels_of(table) != MISSING].T
            combined = len(np.unique(np.column_stack([one, two]), axis=0))
            alike = (
                np.array_equal(one == MISSING, two == MISSING)
                and len(np.unique(one)) == len(np.unique(two)) == combined
            )
            require(
                alike and not {first, other} & {*table.cells.overlapping} and not {first, other} & set(table.included),
                f"{table.columns[first]} and {table.columns[other]} are not twins",
            )
    return groups


def _check_pairs(table: Table, firsts: list[int], pairs: list[tuple[str, str]]) -> Iterator[Clause]:
    position, labels = {name: number for number, name in enumerate(table.rows)}, labels_of(table)
    for number, names in enumerate(pairs, 1):
        require(all(name in position for name in names), f"pair {number} does not name two rows of the table")
        pair = [position[name] for name in names]
        clause = pair_clause(table, firsts, pair)
        require(
            clause and MISSING not in labels[pair] and labels[pair[0]] != labels[pair[1]],
            f"rows {' and '.join(names)} need not or cannot be told apart",
        )
        yield clause


def _check_formula(folder: Path, rebuilt: Iterator[Clause], pair_count: int) -> list[Clause]:
    """The counter is built only as far as the file goes, since a short statement can ask for a huge one."""
    clauses: list[Clause] = []
    with opened(folder, FORMULA) as file:
        stored = (line.split() for line in file if line.strip() and line[:1] not in (b"c", b"p"))
        for number, (written, clause) in enumerate(zip_longest(stored, rebuilt), 1):
            more = "fewer" if written is None else "more"
            require(None not in (written, clause), f"{FORMULA} has {more} clauses than the answer accounts for")
            origin = "its named pair of rows" if number <= pair_count else "the stated length and list of tests"
            spelling = [b"%d" % literal for literal in (*clause, 0)]
            require(written == spelling, f"clause {number} of {FORMULA} does not follow from {origin}")
            clauses.append(clause)
    return clauses


def check_clausal(table: Table, folder: Path, answer: DratForm, length: int, count: int | None, budget: Budget) -> None:
    """Raise `Rejected` unless the files prove the length and the count for this table."""
    groups = _check_groups(table, answer.groups)
    firsts, number_of = [group[0] for group in groups], {group[0]: at for at, group in enumerate(answer.groups)}
    require(
        all(name in number_of for test in answer.tests for name in test),
        "a listed test names a column that heads no group",
    )
    tests = [sorted(number_of[name] for name in test) for test in answer.tests]
    require(all(len(test) == length for test in tests), f"the listed tests do not have the stated length {length}")
    sets, included = sets_of(tests, len(groups)), {at for at, first in enumerate(firsts) if first in table.included}
    require(all(map(included.issubset, tests)), "a listed test lacks an included column")
    check_tests(table, distinct_rows(table), [([[first] for first in firsts], sets)], 1, budget)
    total = sum(math.prod(len(groups[at]) for at in test) for test in tests)
    require(count in (None, total), f"the stated count is {spelled(count)}, but the list holds {spelled(total)} tests")
    others = other_clauses(table, groups, length, [[at + 1 for at in test] for test in tests], count is not None)
    clauses = _check_formula(folder, chain(_check_pairs(table, firsts, answer.pairs), others), len(answer.pairs))
    with opened(folder, PROOF) as file:
        check_refutation([each for clause in clauses for each in (*clause, 0)], file.read(), budget)
