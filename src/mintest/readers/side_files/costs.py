"""The costs of columns, from a mapping or a file."""

import os
from collections.abc import Mapping
from typing import Any

from ...model.costs import Costs, parse_cost, scale_costs
from ...model.errors import InputError
from ...model.table import Table
from ..cells.values import value_of
from ..decoding import decode, read_bytes
from ..formats.delimited import read_delimited
from ..formats.workbook import WORKBOOK_MARKS

CostSource = str | os.PathLike[str] | Mapping[str, Any]


def read_costs(table: Table, costs: CostSource) -> Costs:
    """Costs from a mapping, or from a file with a column's name and its cost on each line."""
    if not isinstance(costs, str | os.PathLike):
        return scale_costs(table, {str(name): cost for name, cost in costs.items()})
    source, data = read_bytes(os.fspath(costs))
    if data.startswith(WORKBOOK_MARKS):
        from ..formats.workbook import read_sheet

        records = read_sheet(source, data, None)[0]
    else:
        records = read_delimited(source, decode(source, data, None), None)[0]
    texts, known = records.numbering.texts(), {*table.columns, *table._aside}
    given: dict[str, object] = {}
    for record in range(len(records.lines)):
        row, place = [texts[cell] for cell in records.row(record)], records.place(record)
        row = row[next(at for at, text in enumerate(row) if text) :]
        row = row[::-1] if len(row) == 2 and row[1] in known and row[0] not in known else row
        is_heading = not given and (len(row) != 2 or isinstance(value_of(row[1]), str))
        if row[0] not in known and (is_heading or row[0].startswith("#")):
            continue
        if len(row) != 2:
            raise InputError(
                f"{place}: expected a column's name and its cost, but found {len(row)} cell{'s' * (len(row) > 1)}"
            )
        if row[0] not in known:
            row[0] = table.columns[table.positions(row[:1], place)[0]]
        if row[0] in given:
            raise InputError(f"{place}: {row[0]} has a cost already")
        value = value_of(row[1])
        given[row[0]] = parse_cost(row[1] if isinstance(value, str) else str(value), place)
    return scale_costs(table, given, source)
