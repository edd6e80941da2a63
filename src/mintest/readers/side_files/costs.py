"""The costs of columns as people have them, from a mapping or a file. What is changed or passed over is said."""

import os
import warnings
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ...model.costs import EXACT, LARGEST_TOTAL, Costs, decimals_of, parse_cost, scale_costs
from ...model.errors import InputError, TableWarning
from ...model.table import Table, with_account
from ...runtime.files import with_part
from ..cells.doubts import some
from ..decoding import decode, read_bytes
from ..doubting import doubt, noting_doubts
from ..formats.delimited import read_delimited
from ..formats.workbook import WORKBOOK_MARKS, read_sheet
from ..xml import has_root
from .cost_lists import listed_costs
from .junit import read_junit

CostSource = str | os.PathLike[str] | Mapping[str, Any]
KEPT_DIGITS = 8  # of the median cost, where costs must be rounded


def _from_file(given: str, known: set[str]) -> tuple[str, dict[str, Decimal]]:
    """After a colon comes a workbook's sheet, or the column of a text file. A sheet's column follows another."""
    path, part = with_part(given)
    source, data = read_bytes(path)
    if data.startswith(WORKBOOK_MARKS):
        sheet, _, column = (part or "").partition(":")
        records = read_sheet(source, data, sheet or None, advice=f"name one after the file, as in {source}:SHEET")[0]
        return source, listed_costs(records, known, column or None)
    if has_root(text := decode(source, data, None), "testsuites", "testsuite", "testcase"):
        return source, read_junit(source, text, known)
    return source, listed_costs(read_delimited(source, text, None)[0], known, part)


def _of_columns(table: Table, given: dict[str, Decimal], source: str) -> dict[str, Decimal]:
    """A name that the table lacks is passed over, unless a column has no cost: then it may be a slip."""
    own, others = set(table.columns), [name for name in given if name not in table.account.aside]
    found, strangers = (
        {name: given[name] for name in others if name in own},
        [name for name in others if name not in own],
    )
    folded = {name.casefold() for name in table.columns}
    for name in [name for name in strangers if name.strip().casefold() in folded]:
        if (column := table.columns[table.positions([name], source)[0]]) in found:
            raise InputError(f"{source}: {column} has two costs")
        found[column] = given[name]
        strangers.remove(name)
    if lacking := [name for name in table.columns if name not in found]:
        unknown = f"; and no column is named {some([repr(name) for name in strangers])}" * bool(strangers)
        raise InputError(f"{source}: no cost is given for {some(lacking)}{unknown}")
    if strangers:
        text = f"{source}: costs of names that the table lacks were passed over: {some(strangers)}"
        warnings.warn(text, TableWarning, 5)
    return found


def _usable(costs: dict[str, Decimal], source: str) -> dict[str, Decimal]:
    """Positive, and with a sum of at most 15 digits."""
    if not (positive := sorted(filter(None, costs.values()))):
        raise InputError(f"{source}: every cost is 0")
    fitting = len(str(LARGEST_TOTAL)) - 3 - sum(positive, Decimal(0)).adjusted()
    decimals = max(0, min(fitting, max(-int(cost.as_tuple().exponent) for cost in costs.values())))
    needed = max(map(decimals_of, set(positive)))
    if sum(int(cost.scaleb(needed, EXACT)) for cost in positive) >= LARGEST_TOTAL or positive[0].adjusted() < -15:
        decimals = max(0, min(fitting, 15, KEPT_DIGITS - 1 - positive[len(positive) // 2].adjusted()))
        costs = {name: cost.quantize(Decimal(1).scaleb(-decimals), context=EXACT) for name, cost in costs.items()}
        doubt("rounded-costs", f"{source}: the costs were rounded to {decimals} decimals, so that their sum is exact")
    least = Decimal(1).scaleb(-min(15, decimals))
    if zeros := [name for name, cost in costs.items() if not cost]:
        advice = "If they are free, give --include"
        doubt("zero-costs", f"{source}: a cost of 0 counts as {least:f}, for {some(zeros)}. {advice}", "--include")
    return {name: cost or least for name, cost in costs.items()}


def with_costs(table: Table, costs: CostSource | None) -> tuple[Table, Costs | None]:
    """The table also has the doubts about its costs."""
    if costs is None:
        return table, None
    with noting_doubts() as doubts:
        if isinstance(costs, str | os.PathLike):
            source, given = _from_file(os.fspath(costs), {*table.columns, *table.account.aside})
        else:
            kept = ((str(name), cost) for name, cost in costs.items() if str(name) not in table.account.aside)
            source, given = "costs", {name: parse_cost(cost, f"costs, column {name!r}") for name, cost in kept}
        usable = _usable(_of_columns(table, given, source), source)
    return with_account(table, doubts=(*table.account.doubts, *doubts)), scale_costs(table, usable, source)
