"""Checking sets of columns against the table, with the rows or the column that show the verdict."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import partial

import numpy as np

from . import bits
from .costs import Costs
from .errors import DisagreementError
from .hitting.separation import Separator
from .result import Check, Claim, Pair, Solution

CANDIDATE_WITNESSES = 256
BATCH = 4096


def _first_missed(separator: Separator, columns: list[int]) -> Pair | None:
    """A pair that the columns leave together; of a few, the first in table order."""
    pairs = separator.missed(bits.set_of(columns, separator.columns), CANDIDATE_WITNESSES)
    return separator.name_pair(pairs[min(range(len(pairs)), key=lambda at: pairs[at].tolist())]) if len(pairs) else None


def check_columns(separator: Separator, columns: list[int], costs: Costs | None = None) -> Check:
    """An included column must be there, and is never called removable."""
    table = separator.table
    unseparated = _first_missed(separator, columns)
    lacking = table.names(sorted(set(table.included).difference(columns)))
    is_test = unseparated is None and not lacking
    alone = {
        table.columns[column]: _first_missed(separator, [other for other in columns if other != column])
        for column in columns
        if is_test and column not in table.included
    }
    removable = next((name for name, pair in alone.items() if pair is None), None)
    return Check(
        test=table.names(columns),
        is_test=is_test,
        is_dead_end=is_test and removable is None,
        unseparated=unseparated,
        removable=removable,
        witnesses={name: pair for name, pair in alone.items() if pair},
        lacking=lacking,
        cost=costs.of(columns) if costs else None,
    )


def _removable(separator: Separator, tests: list[list[int]]) -> list[int | None]:
    """For each test, the first column that it can do without."""
    drops = [
        (number, column)
        for number, test in enumerate(tests)
        for column in test
        if column not in separator.table.included
    ]
    shortened = [set(tests[number]) - {column} for number, column in drops]
    needless = dict(
        drop for drop, passes in reversed(list(zip(drops, _are_tests(separator, shortened), strict=True))) if passes
    )
    return [needless.get(number) for number in range(len(tests))]


def _are_tests(separator: Separator, candidates: Sequence[Collection[int]]) -> list[bool]:
    passed: list[bool] = []
    for start in range(0, len(candidates), BATCH):
        sets = np.array([bits.set_of(columns, separator.columns) for columns in candidates[start : start + BATCH]])
        passed += separator.are_tests(sets).tolist()
    return passed


def judge(
    separator: Separator,
    claimed: list[list[int]],
    exact: Solution,
    costs: Costs | None = None,
    dead_end_suffices: bool = False,
) -> list[Claim]:
    """The verdict on each claimed test, by the exact answer or as much of it as is proven."""
    table = separator.table
    best, bound = (exact.cost, exact.cost_lower_bound) if costs else (exact.length, exact.lower_bound)
    assert best is not None and bound is not None
    passed = _are_tests(separator, claimed)
    sizes = {
        number: costs.of(columns) if costs else Decimal(len(columns))
        for number, columns in enumerate(claimed)
        if passed[number] and set(table.included).issubset(columns)
    }
    least = min([best, *sizes.values()])
    if least < bound:
        raise DisagreementError(f"a claimed test of size {least} is valid, but {exact.engine} proved the bound {bound}")
    doubtful = [number for number, size in sizes.items() if size > bound]  # a test at the bound is dead-end
    removable = dict(zip(doubtful, _removable(separator, [claimed[number] for number in doubtful]), strict=True))

    def verdict(number: int, columns: list[int]) -> Claim:
        claim = partial(Claim, test=table.names(columns))
        if number not in sizes:
            check = check_columns(separator, columns)
            return claim(verdict="not-a-test", witness=check.unseparated or check.lacking[0], excess=None, refuted=True)
        excess = sizes[number] - bound if least == bound else None
        if (column := removable.get(number)) is not None:
            return claim(verdict="redundant", witness=table.columns[column], excess=excess, refuted=True)
        refuted = sizes[number] > least and not dead_end_suffices
        return claim(verdict="minimal" if excess == 0 else "dead-end", witness=None, excess=excess, refuted=refuted)

    return [verdict(number, columns) for number, columns in enumerate(claimed)]
