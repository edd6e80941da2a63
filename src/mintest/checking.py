"""Checking one set of columns against the table, with the rows or the column that show the verdict."""

from decimal import Decimal

from . import bits
from .costs import Costs
from .hitting.separation import Separator
from .result import Check, Claim, Pair

CANDIDATE_WITNESSES = 256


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


def judge(check: Check, optimum: Decimal | None, best: Decimal, dead_end_suffices: bool = False) -> Claim:
    """The verdict on a claimed test, given the proven optimum, if any, and the size of the best test known."""
    size = Decimal(len(check.test)) if check.cost is None else check.cost
    excess = size - optimum if check.is_test and optimum is not None else None
    if not check.is_test:
        return Claim(
            test=check.test,
            verdict="not-a-test",
            witness=check.unseparated or check.lacking[0],
            excess=None,
            refuted=True,
        )
    if not check.is_dead_end:
        return Claim(test=check.test, verdict="redundant", witness=check.removable, excess=excess, refuted=True)
    verdict = "minimal" if excess == 0 else "dead-end"
    return Claim(
        test=check.test, verdict=verdict, witness=None, excess=excess, refuted=size > best and not dead_end_suffices
    )
