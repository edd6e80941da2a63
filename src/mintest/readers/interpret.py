"""From a grid of cells to a Table, in steps that go one way."""

import numpy as np

from ..model.account import Account, Spelling
from ..model.cells import Cells
from ..model.table import Table
from .grid import Grid
from .options import ReadOptions
from .steps import account, cells, columns, listed, meanings, pairs, rows
from .steps.reading import Reading, counted

STEPS = (
    cells.code_cells,
    rows.name_rows,
    rows.leave_out_rows,
    rows.doubt_totals,
    cells.note_coding,
    meanings.make_boolean,
    columns.describe_cells,
    columns.leave_out_weak_columns,
    columns.make_columns,
    account.weigh_cells,
    pairs.read_classes,
    pairs.hold_against_a_row,
    pairs.cover_rows,
    account.name_few_values,
)
LISTED_STEPS = (
    listed.list_cells,
    rows.name_rows,
    rows.leave_out_rows,
    rows.doubt_totals,
    columns.describe_cells,
    pairs.add_row_of_zeros,
    listed.count_cells,
)


def cells_of(reading: Reading) -> Cells:
    if reading.listed is not None:
        return Cells(reading.listed)
    return Cells(
        np.array([column.codes for column in reading.columns]).T.copy(),
        [column.values for column in reading.columns],
        {at: column.states for at, column in enumerate(reading.columns) if column.states is not None},
        {at: column.reach for at, column in enumerate(reading.columns) if column.reach is not None},
    )


def _spelling(reading: Reading) -> Spelling:
    grid, roles, positions = reading.grid, reading.roles, [column.position for column in reading.columns]
    spelled = grid.cells.astype(np.min_scalar_type(len(grid.texts)), copy=False)
    return Spelling(spelled, list(map(str, grid.texts)), reading.names, positions, roles.label, roles.identifier)


def _account(reading: Reading) -> Account:
    names, kept = reading.names, reading.columns
    return Account(
        options={name: each for name, each in reading.options.items() if not name.endswith("_file")} | reading.settings,
        facts=tuple(reading.facts),
        spelling=_spelling(reading) if reading.listed is None else None,
        coding=reading.coding,
        cuts={at: (names[each.position], each.threshold) for at, each in enumerate(kept) if each.threshold is not None},
        reference=reading.reference,
        aside=frozenset(names) - {column.name for column in kept},
        set_aside=reading.aside,
        suspects={
            kind: {at: each[column.name] for at, column in enumerate(kept) if column.name in each}
            for kind, each in reading.suspects.items()
        },
    )


def interpret(grid: Grid, options: ReadOptions) -> Table:
    reading = Reading(grid, options)
    cells.take_body(reading)
    cells.give_roles(reading)
    for step in STEPS if reading.grid.entries is None else LISTED_STEPS:
        step(reading)
    kept, given = reading.columns, len(reading.rows) - bool(reading.settings.get("cover"))
    size = counted(given, "row"), counted(len(kept), "column")
    return Table(
        cells=cells_of(reading),
        columns=tuple(column.name for column in kept),
        rows=reading.rows,
        classes=reading.classes,
        included=tuple(at for at, column in enumerate(kept) if column.name in reading.included),
        description=f"{grid.source}: {', '.join([*size, *reading.facts])}",
        account=_account(reading),
    )
