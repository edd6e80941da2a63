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
MOST_DECIMALS = 400  # more than any floating-point number has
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

    @property
    def total(self) -> Decimal:
        return self.amount(int(self.units.sum()))


def parse_cost(value: object, place: str) -> Decimal:
    try:
        cost = Decimal(str(value).strip())
    except InvalidOperation:
        raise InputError(f"{place}: the cost {value!r:.60} is not a number") from None
    if not cost.is_finite() or cost < 0:
        raise InputError(f"{place}: a cost must be a positive number, not {value!r:.60}")
    if cost.adjusted() > 15 or -int(cost.as_tuple().exponent) > MOST_DECIMALS:
        raise InputError(f"{place}: the cost {value!r:.40} has more than 15 digits; round it")
    return cost


def decimals_of(cost: Decimal) -> int:
    return max(0, -int(cost.normalize(EXACT).as_tuple().exponent))


def scale_costs(table: Table, costs: Mapping[str, object], place: str) -> Costs:
    """From a positive cost for each of the table's columns."""
    texts = [str(costs[name]) for name in table.columns]
    parsed = {text: parse_cost(text, place) for text in set(texts)}
    if not all(parsed.values()):
        raise InputError(f"{place}: a cost must be a positive number, not 0")
    decimals = max(map(decimals_of, parsed.values()))
    scaled = {text: int(cost.scaleb(decimals, EXACT)) for text, cost in parsed.items()}
    whole = [scaled[text] for text in texts]
    if sum(whole) >= LARGEST_TOTAL:
        raise InputError(f"{place}: the costs add up to more than 15 digits, decimals included; round them")
    divisor = math.gcd(*whole)
    return Costs(np.array(whole, np.int64) // divisor, Decimal(divisor).scaleb(-decimals, EXACT))
