"""The steps for a cover whose source lists its cells. No step looks at the cells that are absent."""

from decimal import Decimal

import numpy as np

from ...model.errors import InputError
from ...model.lists import Lists
from ..cells.absence import has_initials, showing
from ..cells.kinds import Alphabet
from ..cells.positive import Positives
from ..options import as_list
from .meanings import tell_of_positives
from .reading import Column, Reading, counted


def list_cells(reading: Reading) -> None:
    """All entries get their meaning as the cells of one column would."""
    grid, coder, candidates = reading.grid, reading.coder, filter(reading.roles.is_candidate, range(len(reading.names)))
    assert grid.entries is not None
    present = coder.present(grid.entries.cells)
    codes, categories = coder.code(grid.entries.cells, present, "plain", Alphabet())
    if given := as_list(reading.options.get("positive")):
        ones, shown = (positives := Positives(given)).of(categories), np.zeros(len(grid.texts), bool)
        shown[present] = np.array([*map(bool, ones.meanings), False])[ones.codes]
        shows = shown[grid.entries.cells]
        tell_of_positives(reading, positives, categories.texts)
    else:
        shows = np.array([*showing(categories, Decimal(0), has_initials([categories])), False])[codes]
    if not (kept := list(candidates)):
        raise InputError(f"{grid.source}: no column is left to choose from")
    reading.listed = Lists.of(grid.entries.rows[shows], grid.entries.columns[shows], *grid.cells.shape).select(kept)
    reading.columns = [Column(reading.names[position], position, codes[:0], [0, 1]) for position in kept]
    reading.included = {reading.names[position] for position in reading.roles.included}
    reading.settings["include"] = [column.name for column in reading.columns if column.name in reading.included]


def count_cells(reading: Reading) -> None:
    """The row of zeros has none."""
    listed = reading.listed
    assert listed is not None
    reading.listed = Lists(np.append(listed.starts, listed.starts[-1]), listed.members, listed.width)
    reading.facts.append(f"{counted(len(listed.members), 'cell')} showing")
