"""Which pairs of rows must differ. Every answer to that becomes classes, so nothing after the reader knows another."""

import functools
from decimal import Decimal

import numpy as np

from ...model.errors import InputError
from ...model.table import MISSING, find_row
from ..cells.absence import has_initials, showing
from ..cells.columns import Categories
from ..cells.doubts import confusable, flags, some
from ..cells.kinds import Alphabet
from ..cells.results import sign_of
from ..cells.values import clean, value_of
from ..doubting import doubt
from ..layout.names import kept_apart
from .reading import Column, Reading

ZEROS = "(zeros)"  # the row that `--cover` adds


def _class_named(name: str, categories: Categories) -> int:
    """A number may be spelled in any of its ways."""
    if (value := value_of(clean(name))) in categories.meanings and name not in categories.meanings:
        return categories.meanings.index(value)
    return find_row(name, {str(each): code for code, each in enumerate(categories.values)}, "--against", "class")


def read_classes(reading: Reading) -> None:
    if (label := reading.roles.label) is None:
        return
    column, kind = np.ascontiguousarray(reading.grid.cells[:, label]), "text" if reading.cells == "text" else "plain"
    labels, categories = reading.coder.code(column, reading.coder.present(column), kind, Alphabet(), is_class=True)
    if alike := confusable(categories):
        doubt(
            "confusable-classes",
            "classes that differ only in case or spelling were kept apart: '{}' and '{}'".format(*alike),
        )
    if len(unknown := np.flatnonzero(labels == MISSING)):
        first = reading.rows[unknown[0]]
        doubt("no-class", f"rows with no class need no separating: {len(unknown):,}, the first is {first}")
    reading.classes = labels.astype(np.int64)
    reading.set_aside("the classes", [label])
    place = 0 if reading.grid.labels is not None else 2
    reading.facts.insert(place, f"{len(categories.values):,} classes in {reading.names[label]}")
    if (name := reading.options.get("against")) is not None:
        code = _class_named(str(name), categories)
        reading.classes = np.where(labels == MISSING, MISSING, labels != code).astype(np.int64)
        reading.settings["against"] = str(categories.values[code])
        reading.facts.append(f"against the class {categories.values[code]}")


def hold_against_a_row(reading: Reading) -> None:
    if (name := reading.options.get("against")) is None or reading.roles.label is not None:
        return
    if name in reading.settings.get("exclude_rows", ()):
        raise InputError(f"--against: the row {name} is left out")
    unnamed = reading.roles.identifier is None and reading.grid.labels is None
    place = "--against (if a column holds the rows' names, give --id-column)" if unnamed else "--against"
    reading.reference = find_row(str(name), {name: row for row, name in enumerate(reading.rows)}, place)
    reading.classes = (np.arange(len(reading.rows)) != reading.reference).astype(np.int64)
    reading.settings["against"] = reading.rows[reading.reference]
    reading.facts.append(f"against the row {reading.settings['against']}")


def _is_yes(categories: Categories) -> bool:
    return categories.boolean or all(sign_of(str(value)) for value in categories.values)


def cover_rows(reading: Reading) -> None:
    """Each cell becomes 1 if it shows something, and all rows are held against one more, of zeros."""
    options = reading.options
    if not (options.get("cover") or (reading.grid.covering and options.get("against") is None)):
        return
    columns, full, show = [], [], functools.cache(showing)
    initials = has_initials(reading.coded[column.position][1] for column in reading.columns)
    for column in reading.columns:
        resolution = reading.resolutions.get(column.position, Decimal(0))
        shows = show(reading.coded[column.position][1], resolution, initials)
        codes = np.array([*shows, False], np.int8).take(np.append(column.codes, column.codes.dtype.type(MISSING)))
        columns.append(Column(column.name, column.position, codes, [0, 1]))
        if codes[:-1].all() and not _is_yes(reading.coded[column.position][1]) and len(reading.rows) > 1:
            full += [column.name] * (column.name not in reading.suspects.get("odd", ()))
    whole = {**reading.suspects, "covers-all": full}  # the doubtful codes are gone, so their columns stand for them
    reading.suspects = {kind: {name: [] for name in names} for kind, names in whole.items()}
    if full:
        notes = 2 * len(full) < len(columns)
        advice = f"If it holds notes, give {flags('--exclude', full)}" if notes else "Name what counts with --positive"
        text = f"a column has no 0, false or no, and so covers every row: {some(full)}. {advice}"
        doubt("covers-all", text, "--exclude" if notes else "--positive")
    reading.columns = columns
    add_row_of_zeros(reading)


def add_row_of_zeros(reading: Reading) -> None:
    known = np.ones(len(reading.rows), bool) if reading.classes is None else reading.classes != MISSING
    reading.reference = len(reading.rows)
    reading.classes, reading.settings["cover"] = np.append(np.where(known, 1, MISSING), 0), True
    reading.rows = kept_apart([*reading.rows, ZEROS]) if ZEROS in reading.rows else [*reading.rows, ZEROS]
    reading.facts.append("to be covered")
