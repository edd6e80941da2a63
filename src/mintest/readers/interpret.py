"""From a grid of cells to a Table: names, roles of the columns, and categories."""

import warnings

import numpy as np

from ..model.errors import InputError, TableWarning
from ..model.table import MISSING, Table, find_column
from .cells.columns import Coder, warn_about
from .cells.values import DEFAULT_MISSING, clean, value_of
from .grid import Grid
from .layout.header import has_header
from .layout.margins import without_second_header
from .layout.names import column_names, kept_apart, split_names
from .limits import MAX_COLUMNS
from .options import ReadOptions


def interpret(grid: Grid, options: ReadOptions) -> Table:
    if options.get("transpose"):
        grid = grid.transposed()
    if not grid.cells.size:
        raise InputError(f"{grid.source}: the table is empty")
    if grid.cells.shape[1] > MAX_COLUMNS:
        raise InputError(f"{grid.source}: {grid.cells.shape[1]:,} columns are past the limit of {MAX_COLUMNS:,}")
    given_missing = options.get("missing", ())
    tokens = [str(token) for token in ([given_missing] if isinstance(given_missing, str) else given_missing)]
    missing = {value_of(clean(token)) for token in (*DEFAULT_MISSING, *tokens)}
    roles = {"--class-column": options.get("class_column"), "--id-column": options.get("id_column")}
    header = options.get("header")
    if header is None:
        grid = without_second_header(grid, missing)
        named = [str(name) for name in roles.values() if name is not None]
        header = has_header(grid, missing, named) if grid.header is None else grid.header
    body, names = grid.cells[int(header) :], column_names(grid, header)
    if not len(body):
        raise InputError(f"{grid.source}: there is a header but no row; if that line is data, give --no-header")

    positions = {name: position for position, name in enumerate(names)}
    label, identifier = (None if name is None else find_column(name, positions, role) for role, name in roles.items())
    included, excluded = (
        {find_column(name, positions, role) for name in split_names(given, names)}
        for role, given in (("--include", options.get("include", ())), ("--exclude", options.get("exclude", ())))
    )
    if label is not None and label == identifier:
        raise InputError(f"{names[label]} cannot be both the class column and the id column")
    coder = Coder(grid, missing)
    aside = excluded | {label, identifier}
    coded = {position: coder.code(body[:, position]) for position in range(len(names)) if position not in aside}

    unnamed_first = header and not grid.row(0)[0]
    if 0 in coded and 0 not in included and len(coded) > 1:
        differing = len(coded[0][1].values) == len(body) and not coded[0][1].boolean
        alone = differing and all(categories.boolean for position, (_, categories) in coded.items() if position)
        if grid.row_names or unnamed_first or (alone and grid.row_names is None and identifier is None):
            del coded[0]
            identifier = 0 if identifier is None else identifier
    if clash := included - coded.keys():
        raise InputError(f"--include: {names[min(clash)]} is also excluded, or is the class or id column")
    if not coded:
        raise InputError(f"{grid.source}: no column is left to choose from")

    given_rows = [""] * len(body) if identifier is None else [grid.texts[cell] for cell in body[:, identifier].tolist()]
    rows = kept_apart([name or f"s{number}" for number, name in enumerate(given_rows, 1)])
    columns = [names[position] for position in coded]
    warn_about(columns, list(coded.values()), rows)
    facts = [f"{len(rows):,} row{'s' * (len(rows) > 1)}", f"{len(columns):,} column{'s' * (len(columns) > 1)}"]
    facts.append("header" if header else "no header")
    facts.append(
        "no row names"
        if identifier is None
        else "row names in the first column"
        if identifier == 0
        else f"row names in {names[identifier]}"
    )
    classes = None
    if label is not None:
        labels, categories = coder.code(body[:, label])
        classes = labels.astype(np.int64)
        facts.append(f"{len(categories.values):,} classes in {names[label]}")
        if categories.confusable:
            warnings.warn(
                "classes that differ only in case or spelling were kept apart: '{}' and '{}'".format(
                    *categories.confusable
                ),
                TableWarning,
                2,
            )
        if len(unknown := np.flatnonzero(classes == MISSING)):
            warnings.warn(
                f"rows with no class need no separating: {len(unknown):,}, the first is {rows[unknown[0]]}",
                TableWarning,
                2,
            )
    return Table(
        codes=np.array([codes for codes, _ in coded.values()]).T.copy(),
        columns=tuple(columns),
        rows=rows,
        classes=classes,
        included=tuple(number for number, position in enumerate(coded) if position in included),
        description=f"{grid.source}: {', '.join(facts + ['transposed'] * bool(options.get('transpose')) + grid.notes)}",
        _values=[categories.values for _, categories in coded.values()],
        _aside=frozenset(names) - set(columns),
        _options={
            **options,
            "include": [names[position] for position in sorted(included)],
            "exclude": [names[position] for position in sorted(excluded)],
            "missing": tokens,
        },
    )
