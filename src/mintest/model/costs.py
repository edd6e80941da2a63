"""Column costs, scaled to whole numbers so that they compare exactly."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, InvalidOperation

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .table import Table

LARGEST_TOTAL = 10**15  # JSON numbers and the solvers' objectives are exact up to here
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)  # the thread's own context rounds, by default to 28 digits


@dataclass(frozen=True)
class Costs:
    """Column j costs `units[j] * unit`."""

    units: NDArray[np.int64]
    unit: Decimal

    def amount(self, units: int) -> Decimal:
        return Decimal(format(EXACT.multiply(units, self.unit).normalize(EXACT), "f"))

    def of(self, columns: list[int]) -> Decimal:
        return self.amount(int(self.units[columns].sum()))


def parse_cost(value: object, place: str) -> Decimal:
    try:
        cost = Decimal(str(value).strip())
    except InvalidOperation:
        raise InputError(f"{place}: the cost {value!r} is not a number") from None
    if not cost.is_finite() or cost <= 0:
        raise InputError(f"{place}: a cost must be a positive number, not {value!r}")
    if abs(cost.adjusted()) > 15 or len(cost.normalize(EXACT).as_tuple().digits) > 15:
        raise InputError(f"{place}: the cost {value!r:.40} has more than 15 digits; round it")
    return cost


def scale_costs(table: Table, costs: Mapping[str, object], place: str = "costs") -> Costs:
    """The table's costs. Those of columns that were set aside when it was read are ignored."""
    by_position, parsed = dict[int, Decimal](), dict[str, Decimal]()
    for name, cost in costs.items():
        if name not in table._aside:
            position = table._positions[name] if name in table._positions else table.positions([name], place)[0]
            if position in by_position:
                raise InputError(f"{place}: {table.columns[position]} has two costs")
            if (text := str(cost)) not in parsed:
                parsed[text] = parse_cost(cost, f"{place}, column {name!r}")
            by_position[position] = parsed[text]
    if lacking := [name for position, name in enumerate(table.columns) if position not in by_position]:
        raise InputError(
            f"{place}: no cost is given for {', '.join(lacking[:5])}"
            + (f" and {len(lacking) - 5} more" if len(lacking) > 5 else "")
        )
    decimals = max(0, *(-int(cost.normalize(EXACT).as_tuple().exponent) for cost in parsed.values()))
    scaled = {cost: int(cost.scaleb(decimals, EXACT)) for cost in parsed.values()}
    whole = [scaled[by_position[position]] for position in range(len(table.columns))]
    if sum(whole) >= LARGEST_TOTAL:
        raise InputError(f"{place}: the costs add up to more than 15 digits, decimals included; round them")
    divisor = math.gcd(*whole)
    return Costs(np.array(whole, np.int64) // divisor, Decimal(divisor).scaleb(-decimals, EXACT))
