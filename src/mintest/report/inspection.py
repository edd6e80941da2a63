"""A table's reading as an `Inspection`, and its groups as a file."""

from collections import Counter, defaultdict

import numpy as np

from ..hitting.rows.groups import inseparable_groups
from ..hitting.rows.listed import separator_of
from ..model.results import Inspection, Spelled
from ..model.table import MISSING, Table, given_rows
from ..runtime.budget import Budget
from ..runtime.files import PathLike
from .sheets import Name, write_sheet

CORNER_ROWS, CORNER_COLUMNS = 5, 8
MOST_VALUES, MOST_SPELLINGS = 100, 10


def _values(table: Table, rows: int) -> tuple[list[Spelled], Spelled, int]:
    """The commonest values, the gaps, and the number of values."""
    if (listed := table.cells.listed) is not None:
        amounts = {"0": rows * listed.width - len(listed.members), "1": len(listed.members)}
        shown = [Spelled(value=value, count=count, spellings=[]) for value, count in amounts.items() if count]
        return shown, Spelled(value="?", count=0, spellings=[]), len(shown)
    counts, spellings, source = (
        Counter[str | None](),
        defaultdict[str | None, dict[str, None]](dict),
        table.account.spelling,
    )
    for column, codes in enumerate(np.asfortranarray(table.codes[:rows]).T):
        cells = None if source is None or column in table.account.cuts else source.cells[:, source.positions[column]]
        _, firsts, times = np.unique(codes if cells is None else cells, return_index=True, return_counts=True)
        for row, count in zip(firsts.tolist(), times.tolist(), strict=True):
            value = None if codes[row] == MISSING else table.cells.text(row, column)
            counts[value] += count
            if source and cells is not None and len(spellings[value]) < MOST_SPELLINGS:
                spellings[value][source.texts[cells[row]]] = None
    gaps = Spelled(value="?", count=counts.pop(None, 0), spellings=list(spellings[None]))
    common = counts.most_common(MOST_VALUES)
    return (
        [Spelled(value=str(each), count=count, spellings=list(spellings[each])) for each, count in common],
        gaps,
        len(counts),
    )


def inspection_of(table: Table, budget: Budget) -> Inspection:
    separator, rows = separator_of(table), given_rows(table)
    (values, gaps, distinct), groups = _values(table, rows), inseparable_groups(separator, budget)
    shown = range(min(CORNER_COLUMNS, len(table.columns)))
    corner = [[table.rows[row], *(table.cells.text(row, at) for at in shown)] for row in range(min(CORNER_ROWS, rows))]
    return Inspection(
        source=table.description.removesuffix(", ".join(["", *table.account.facts])).rpartition(": ")[0],
        input_format=table.account.format,
        layout=list(table.account.facts),
        rows=rows,
        columns=len(table.columns),
        corner=[["", *table.names(shown)], *corner],
        distinct_values=distinct,
        values=values,
        gaps=gaps,
        set_aside=dict(table.account.set_aside),
        doubts=list(table.account.doubts),
        inseparable_pairs=separator.inseparable(budget).count,
        groups=None if groups is None else [[table.rows[row] for row in group if row < rows] for group in groups],
        cover=table.account.covering,
    )


def write_groups(path: PathLike, groups: list[list[str]]) -> None:
    rows = [(str(number), Name(row)) for number, group in enumerate(groups, 1) for row in group]
    write_sheet(path, [("group", "row"), *rows])
