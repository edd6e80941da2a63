"""The verdict on claimed tests, by the table and the exact answer."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import partial

import numpy as np

from ..hitting.rows.leftover import gains_after
from ..hitting.rows.separation import Separator
from ..hitting.rows.witnesses import check_columns, needed_for
from ..model.costs import EXACT, Costs
from ..model.errors import DisagreementError
from ..model.results import Claim, Solution
from ..readers.side_files.claims import Claims
from ..runtime import bits
from ..runtime.budget import Budget, log

BATCH = 4096


def as_meant(separator: Separator, claims: Claims) -> list[list[int]]:
    """A name on each line is one test, unless some of those columns is a test alone."""
    if not claims.may_be_one:
        return claims.tests
    columns, (pairs, gains) = sorted(test[0] for test in claims.tests), gains_after(separator, [], Budget(None))
    if any(_are_tests(separator, [[column] for column in columns if gains[column] == pairs], Budget(None))):
        return claims.tests
    log.warning("the %s lines of the claims each name one column, and were read as one test", f"{len(columns):,}")
    return [columns]


def _removable(separator: Separator, tests: list[list[int]], budget: Budget) -> list[int | None]:
    """For each test, the first column that it can do without."""
    needed = [needed_for(separator, test, budget) for test in tests]
    spare = [[column for column in test if column not in separator.table.included] for test in tests]
    drops = [
        (number, column)
        for number, (columns, known) in enumerate(zip(spare, needed, strict=True))
        for column in (columns if known is None else [each for each in columns if each not in known][:1])
    ]
    shortened = [set(tests[number]) - {column} for number, column in drops]
    needless = dict(
        drop
        for drop, passes in reversed(list(zip(drops, _are_tests(separator, shortened, budget), strict=True)))
        if passes
    )
    return [needless.get(number) for number in range(len(tests))]


def _are_tests(separator: Separator, candidates: Sequence[Collection[int]], budget: Budget) -> list[bool]:
    passed: list[bool] = []
    for start in range(0, len(candidates), BATCH):
        sets = np.array([bits.set_of(columns, separator.columns) for columns in candidates[start : start + BATCH]])
        passed += separator.are_tests(sets, budget).tolist()
    return passed


def judge(
    separator: Separator,
    claimed: list[list[int]],
    exact: Solution,
    budget: Budget,
    costs: Costs | None = None,
    dead_end_suffices: bool = False,
) -> list[Claim]:
    """The verdict on each claimed test, by the exact answer or as much of it as is proven."""
    table = separator.table
    best, bound = (exact.cost, exact.cost_lower_bound) if costs else (exact.length, exact.lower_bound)
    assert best is not None and bound is not None
    passed = _are_tests(separator, claimed, budget)
    sizes = {
        number: costs.of(columns) if costs else Decimal(len(columns))
        for number, columns in enumerate(claimed)
        if passed[number] and set(table.included).issubset(columns)
    }
    least = min([best, *sizes.values()])
    if least < bound:
        raise DisagreementError(f"a claimed test of size {least} is valid, but {exact.engine} proved the bound {bound}")
    doubtful = [number for number, size in sizes.items() if size > bound]  # a test at the bound is dead-end
    removable = dict(
        zip(doubtful, _removable(separator, [claimed[number] for number in doubtful], budget), strict=True)
    )

    def verdict(number: int, columns: list[int]) -> Claim:
        claim = partial(Claim, test=table.names(columns))
        if number not in sizes:
            check = check_columns(separator, columns, None, budget)
            return claim(verdict="not-a-test", witness=check.unseparated or check.lacking[0], excess=None, refuted=True)
        excess = EXACT.subtract(sizes[number], bound) if least == bound else None
        if (column := removable.get(number)) is not None:
            return claim(verdict="redundant", witness=table.columns[column], excess=excess, refuted=True)
        refuted = sizes[number] > least and not dead_end_suffices
        return claim(verdict="minimal" if excess == 0 else "dead-end", witness=None, excess=excess, refuted=refuted)

    return [verdict(number, columns) for number, columns in enumerate(claimed)]
