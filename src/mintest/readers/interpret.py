"""From a grid of cells to a Table, in steps that go one way."""

import numpy as np

from ..model.table import Spelling, Table
from .grid import Grid
from .options import ReadOptions
from .steps import account, cells, columns, pairs, rows
from .steps.reading import Reading, counted

STEPS = (
    cells.take_body,
    cells.give_roles,
    cells.code_cells,
    rows.name_rows,
    rows.leave_out_rows,
    columns.describe_cells,
    columns.leave_out_weak_columns,
    columns.make_columns,
    account.weigh_cells,
    pairs.read_classes,
    pairs.hold_against_a_row,
    pairs.cover_rows,
    account.name_few_values,
)


def _table(reading: Reading) -> Table:
    grid, names, roles, kept = reading.grid, reading.names, reading.roles, reading.columns
    size = counted(len(grid.cells), "row"), counted(len(kept), "column")
    spelling = grid.cells.astype(np.min_scalar_type(len(grid.texts)), copy=False), list(map(str, grid.texts))
    return Table(
        codes=np.array([column.codes for column in kept]).T.copy(),
        columns=tuple(column.name for column in kept),
        rows=reading.rows,
        classes=reading.classes,
        included=tuple(at for at, column in enumerate(kept) if column.name in reading.included),
        description=f"{grid.source}: {', '.join([*size, *reading.facts])}",
        _values=[column.values for column in kept],
        _aside=frozenset(names) - {column.name for column in kept},
        _states={at: column.states for at, column in enumerate(kept) if column.states is not None},
        _reach={at: column.reach for at, column in enumerate(kept) if column.reach is not None},
        _cuts={
            at: (names[each.position], each.threshold) for at, each in enumerate(kept) if each.threshold is not None
        },
        _spelling=Spelling(*spelling, names, [column.position for column in kept], roles.label, roles.identifier),
        _facts=tuple(reading.facts),
        _set_aside=reading.aside,
        _suspects={
            kind: {at: each[column.name] for at, column in enumerate(kept) if column.name in each}
            for kind, each in reading.suspects.items()
        },
        _reference=reading.reference,
        _options={name: value for name, value in reading.options.items() if not name.endswith("_file")}
        | reading.settings,
    )


def interpret(grid: Grid, options: ReadOptions) -> Table:
    reading = Reading(grid, options)
    for step in STEPS:
        step(reading)
    return _table(reading)
