"""`best`."""

from decimal import Decimal
from numbers import Integral
from typing import Unpack

from ..model.costs import parse_cost
from ..model.errors import InputError
from ..model.results import Curve
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, with_costs
from ..report.profiles import Sheets
from ..runtime.budget import limited, thread_count
from ..runtime.files import PathLike
from .read_table import read_table


def best(
    table: Source,
    length: int | None = None,
    *,
    costs: CostSource | None = None,
    budget: float | str | Decimal | None = None,
    profiles: PathLike | None = None,
    names: PathLike | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Curve:
    """The columns that leave the fewest required pairs together: for each length up to `length`, or with `costs`, for
    each tenth of a `budget`.

    A curve of lengths ends early at a test. At the time limit or on Ctrl-C, each point that is not proven carries its
    bound. `profiles` names a file for each row's values on the last point's columns, and `names` one for those columns.
    """
    if (costs is None) != (budget is None) or (length is None) == (budget is None):
        raise InputError("give either --length, or --costs with --budget")
    if length is not None and (not isinstance(length, Integral) or length < 1):
        raise InputError(f"--length takes a whole number from 1, not {length!r}")
    amount = parse_cost(1 if budget is None else budget, "--budget")
    (table, scaled), workers = with_costs(read_table(table, **reading), costs), thread_count(threads)
    if length is not None and length < len(table.included):
        raise InputError(f"--length {length} has no room for the {len(table.included)} included columns")
    if scaled and amount < (least := scaled.of(list(table.included))):
        raise InputError(f"--budget {budget} does not pay for the included columns, which cost {least}")
    sheets = Sheets(profiles, names, table, costs)
    from ..exact.curves.budgets import budget_curve
    from ..exact.curves.lengths import best_curve
    from ..hitting.rows.prepare import prepare

    with limited(time_limit) as time:
        rows = prepare(table, time.with_grace())
        curve = (
            budget_curve(*rows, scaled, amount, workers, time)
            if scaled
            else best_curve(*rows, int(length or 0), workers, time)
        )
    sheets.write(lambda: curve.curve[-1].test)
    return curve
