"""`check`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from ..model.errors import InputError
from ..model.question import Question
from ..model.results import Check
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, with_costs
from ..readers.side_files.names import named_test
from ..report.profiles import Sheets
from ..runtime.budget import Budget
from ..runtime.files import PathLike
from .read_table import read_table


def check(
    table: Source,
    test: str | PathLike | Iterable[str] | None = None,
    *,
    test_file: PathLike | None = None,
    costs: CostSource | None = None,
    distance: int = 1,
    tolerance: int | str = 0,
    profiles: PathLike | None = None,
    **reading: Unpack[ReadOptions],
) -> Check:
    """Whether the named columns are a test, and a dead-end one, and which distance they achieve.

    `test_file` has their names, one or several on a line.
    """
    question = Question(distance=distance, tolerance=tolerance)
    table, scaled = with_costs(read_table(table, **reading), costs)
    if (named := named_test(table.columns, test, test_file)) is None:
        raise InputError("name the columns with --test, or a file of them with --test-file")
    columns = sorted({table.positions([name], place)[0] for name, place in named})
    sheets = Sheets(profiles, None, table, costs, test_file, test)
    from ..hitting.rows.prepare import prepare
    from ..hitting.rows.witnesses import check_fully

    budget = Budget(None)
    result = check_fully(prepare(table, budget, question)[0], columns, scaled, budget)
    sheets.write(lambda: result.test)
    return result
