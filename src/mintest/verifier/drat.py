"""Checking a certificate. This file trusts the table's reader, NumPy and `rup.py`, and nothing else.

Variable v stands for group v of twin columns. Suppose that some test is shorter than the stated length, or as long
and not listed. Its groups then satisfy every pair clause, the counter and every blocking clause. So if the proof
refutes that formula, and the listed tests are tests, the answer is right.
"""

import hashlib
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.table import MISSING, Table
from .rejection import Rejected, require

FORMAT = 1
ANSWER, FORMULA, PROOF = "certificate.json", "formula.cnf", "proof.drat"

Clause = list[int]


def digest(table: Table) -> str:
    content = hashlib.sha256(json.dumps([table.columns, list(table.rows), table.included]).encode())
    for array in (table.codes, table.classes):
        content.update(b"-" if array is None else np.ascontiguousarray(array, "<i4").tobytes())
    return content.hexdigest()


def separating(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.bool_]:
    return (first != second) & (first != MISSING) & (second != MISSING)


def labels_of(table: Table) -> NDArray[Any]:
    """Two rows must be told apart if `separating` holds for their labels."""
    return np.arange(len(table.rows)) if table.classes is None else table.classes


def pair_clause(table: Table, firsts: list[int], pair: list[int]) -> Clause:
    """The groups that separate two rows. `firsts` holds one column of each group."""
    return (np.flatnonzero(separating(table.codes[pair[0], firsts], table.codes[pair[1], firsts])) + 1).tolist()


def at_most(variables: int, most: int) -> Iterator[Clause]:
    """Sinz's sequential counter: register (v, j) is true if at least j of the variables 1..v are."""

    def register(variable: int, reached: int) -> int:
        return variables + (variable - 1) * most + reached

    if most < 0:
        yield []
    for variable in range(1, variables + 1) if 0 <= most < variables else ():
        if most:
            yield [-variable, register(variable, 1)]
        if variable > 1 or not most:
            yield [-variable, -register(variable - 1, most)] if most else [-variable]
        for reached in range(1, most + 1) if variable > 1 else ():
            yield [-register(variable - 1, reached), register(variable, reached)]
            if reached > 1:
                yield [-variable, -register(variable - 1, reached - 1), register(variable, reached)]


def other_clauses(
    table: Table, groups: list[list[int]], length: int, tests: list[list[int]], complete: bool
) -> list[Clause]:
    """All but the pair clauses: the included columns, the counter, and a blocking clause for each listed test."""
    included = [[number] for number, group in enumerate(groups, 1) if group[0] in table.included]
    blocking = [[-number for number in test] for test in tests] if complete else []
    return [*included, *at_most(len(groups), length if complete else length - 1), *blocking]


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
                alike and not {first, other} & set(table.included),
                f"{table.columns[first]} and {table.columns[other]} are not twins",
            )
    return groups


def _check_tests(table: Table, firsts: list[int], tests: list[list[int]]) -> None:
    """No two rows that must and can be told apart agree on a listed test."""
    rows = np.column_stack([table.codes, labels_of(table)]).astype(np.int64)
    _, distinct = np.unique(table.codes if table.classes is None else rows, axis=0, return_index=True)
    codes, labels = rows[distinct, :-1], rows[distinct, -1]
    gapless, spans = (codes != MISSING).all(axis=0), codes.max(axis=0) + 1
    for test in tests:
        columns = [firsts[number - 1] for number in test]
        names = ", ".join(table.names(sorted(columns)))
        require(set(table.included) <= set(columns), f"the listed test {names} lacks an included column")
        cells = np.zeros(len(codes), np.int64)  # rows in different cells are separated
        for column in filter(gapless.__getitem__, columns):
            cells = (np.unique(cells, return_inverse=True)[1] if cells.max() >> 32 else cells) * spans[column] + codes[
                :, column
            ]
        order = np.lexsort([labels, cells])
        for cell in np.unique(cells[order][1:][(np.diff(cells[order]) == 0) & (np.diff(labels[order]) != 0)]):
            inside = np.flatnonzero(cells == cell)
            for row in inside:
                together = inside[
                    separating(labels[inside], labels[row])
                    & ~separating(codes[inside][:, columns], codes[row, columns]).any(axis=1)
                ]
                for other in together[separating(codes[together], codes[row]).any(axis=1)]:
                    first, second = table.rows[distinct[row]], table.rows[distinct[other]]
                    raise Rejected(f"{names} is not a test: rows {first} and {second} agree on it")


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
            clauses[-1] and separating(*labels[pair]), f"rows {' and '.join(names)} need not or cannot be told apart"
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
    from .rup import check_refutation  # compiled, which `export` need not wait for

    check_refutation(clauses, (folder / PROOF).read_bytes())


def dimacs(clauses: list[Clause], variables: int = 0) -> str:
    variables = max([variables, *(abs(literal) for clause in clauses for literal in clause)])
    return f"p cnf {variables} {len(clauses)}\n" + "".join(
        " ".join(map(str, [*clause, 0])) + "\n" for clause in clauses
    )


def check_certificate(table: Table, folder: Path, answer: dict[str, Any]) -> None:
    """Raise `Rejected` unless the files prove `answer` for this table."""
    require(answer["table"] == digest(table), "the table is not the one that was certified")
    groups, length, count = _check_groups(table, answer["groups"]), answer["length"], answer["count"]
    firsts, number_of = (
        [group[0] for group in groups],
        {group[0]: number for number, group in enumerate(answer["groups"], 1)},
    )
    require(type(length) is int and (count is None or type(count) is int), "its length or count is not a whole number")
    require(
        all(name in number_of for test in answer["tests"] for name in test),
        "a listed test names a column that heads no group",
    )
    tests = [sorted({number_of[name] for name in test}) for test in answer["tests"]]
    require(
        tests and all(len(test) == length for test in tests), f"the listed tests do not have the stated length {length}"
    )
    require(len(set(map(tuple, tests))) == len(tests), "a test is listed twice")
    _check_tests(table, firsts, tests)
    total = sum(math.prod(len(groups[number - 1]) for number in test) for test in tests)
    require(count in (None, total), f"the stated count is {count}, but the list holds {total} tests")
    clauses = _check_pairs(table, firsts, answer["pairs"])
    _check_proof(folder, clauses + other_clauses(table, groups, length, tests, count is not None), len(clauses))
