"""`check`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from ..model.question import Question
from ..model.results import Check
from ..readers import Source
from ..readers.layout.names import split_names
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, read_costs
from ..report.profiles import write_profiles
from ..runtime.budget import Budget
from ..runtime.files import PathLike, check_destination
from .read_table import read_table


def check(
    table: Source,
    test: str | Iterable[str],
    *,
    costs: CostSource | None = None,
    distance: int = 1,
    tolerance: int | str = 0,
    profiles: PathLike | None = None,
    **reading: Unpack[ReadOptions],
) -> Check:
    """Whether the named columns are a test, and a dead-end one, and which distance they achieve."""
    table, question = read_table(table, **reading), Question(distance=distance, tolerance=tolerance)
    columns = table.positions(split_names(test, table.columns), "--test")
    scaled = None if costs is None else read_costs(table, costs)
    if profiles is not None:
        check_destination(profiles, table._path, costs if isinstance(costs, str) else None)
    from ..hitting.rows.prepare import prepare
    from ..hitting.rows.witnesses import check_fully

    budget = Budget(None)
    result = check_fully(prepare(table, budget, question)[0], columns, scaled, budget)
    if profiles is not None:
        write_profiles(profiles, table, result.test)
    return result
