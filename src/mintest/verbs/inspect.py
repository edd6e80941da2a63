"""`inspect`."""

from typing import Unpack

from ..model.errors import InputError
from ..model.results import Inspection
from ..readers import Source
from ..readers.options import ReadOptions
from ..report.sheets import SHEETS
from ..runtime.budget import Budget
from ..runtime.files import PathLike, check_destination
from .read_table import read_table


def inspect(table: Source, *, groups: PathLike | None = None, **reading: Unpack[ReadOptions]) -> Inspection:
    """How the table is read, with every doubt. `groups` names a sheet for the rows that no column separates."""
    table = read_table(table, **reading)
    check_destination(groups, SHEETS, table.account.path)
    from ..report.inspection import inspection_of, write_groups

    result = inspection_of(table, Budget(None))
    if groups is not None:
        if result.groups is None:
            raise InputError(
                f"--groups: {result.inseparable_pairs:,} inseparable pairs are too many; try --exclude-rows"
            )
        write_groups(groups, result.groups)
    return result
