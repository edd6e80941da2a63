"""Whether some columns are a test, with the rows or the column that show it."""

from ..model.costs import Costs
from ..model.results import Check, Pair
from ..runtime import bits
from .separation import Separator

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
