"""What every question about a table starts with."""

import warnings

from ..model.errors import InputError, TableWarning
from ..model.table import Table
from ..runtime.budget import Budget
from .separation import Inseparable, Separator

NAMED = 3


def prepare(table: Table, budget: Budget, distance: int = 1) -> tuple[Separator, Inseparable]:
    """Pack the table, and warn of its inseparable pairs or, if it was read as strict, refuse them."""
    separator = Separator(table, distance)
    inseparable = separator.inseparable(budget)
    if count := inseparable.count:
        named = ", ".join(f"({first}, {second})" for first, second in inseparable.examples[:NAMED])
        pairs = f"no column separates {count:,} pair{'s' * (count > 1)} of rows: {named}{', ...' * (count > NAMED)}"
        if table._options.get("strict"):
            raise InputError(f"{pairs}; without --strict they are left out")
        warnings.warn(f"{pairs}; {'they are' if count > 1 else 'it is'} left out", TableWarning, 3)
    return separator, inseparable
