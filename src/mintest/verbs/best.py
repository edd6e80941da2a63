"""`best`."""

from numbers import Integral
from typing import Unpack

from ..model.errors import InputError
from ..model.results import Curve
from ..readers import Source
from ..readers.options import ReadOptions
from ..report.profiles import write_profiles
from ..runtime.budget import limited, thread_count
from ..runtime.files import PathLike, check_destination
from .read_table import read_table


def best(
    table: Source,
    length: int,
    *,
    profiles: PathLike | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Curve:
    """For each length from 1 to `length`, the columns that leave the fewest required pairs together.

    The curve ends early at a test. At the time limit or on Ctrl-C, each point that is not proven carries its bound.
    `profiles` names a CSV file for each row's values on the last point's columns.
    """
    if not isinstance(length, Integral) or length < 1:
        raise InputError(f"--length takes a whole number from 1, not {length!r}")
    table, workers = read_table(table, **reading), thread_count(threads)
    if length < len(table.included):
        raise InputError(f"--length {length} has no room for the {len(table.included)} included columns")
    if profiles is not None:
        check_destination(profiles, table._path)
    from ..exact.curve import best_curve
    from ..hitting.rows.prepare import prepare

    with limited(time_limit) as budget:
        curve = best_curve(*prepare(table, budget.with_grace()), int(length), workers, budget)
    if profiles is not None:
        write_profiles(profiles, table, curve.curve[-1].test)
    return curve
