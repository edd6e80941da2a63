"""The clauses of a clausal certificate, and their DIMACS form."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ..model.table import Table

Clause = list[int]


def pair_clause(table: Table, firsts: list[int], pair: list[int]) -> Clause:
    """The groups that separate two rows. `firsts` holds one column of each group."""
    return (np.flatnonzero(table.separates(np.array(pair[:1]), np.array(pair[1:]), firsts)[0]) + 1).tolist()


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
) -> Iterator[Clause]:
    """All but the pair clauses: the included columns, the counter, and a blocking clause for each listed test."""
    included = [[number] for number, group in enumerate(groups, 1) if group[0] in table.included]
    blocking = [[-number for number in test] for test in tests] if complete else []
    return chain(included, at_most(len(groups), length if complete else length - 1), blocking)


def dimacs(clauses: list[Clause], variables: int = 0) -> str:
    variables = max([variables, *(abs(literal) for clause in clauses for literal in clause)])
    return f"p cnf {variables} {len(clauses)}\n" + "".join(
        " ".join(map(str, [*clause, 0])) + "\n" for clause in clauses
    )
