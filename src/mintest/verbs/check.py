"""`check`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from ..model.results import Check
from ..readers import Source
from ..readers.layout.names import split_names
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, read_costs
from ..runtime.budget import Budget
from .read_table import read_table


def check(
    table: Source, test: str | Iterable[str], *, costs: CostSource | None = None, **reading: Unpack[ReadOptions]
) -> Check:
    """Whether the named columns are a test, and a dead-end one."""
    table = read_table(table, **reading)
    columns = table.positions(split_names(test, table.columns), "--test")
    scaled = None if costs is None else read_costs(table, costs)
    from ..hitting.prepare import prepare
    from ..hitting.witnesses import check_columns

    return check_columns(prepare(table, Budget())[0], columns, scaled)
