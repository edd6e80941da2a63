"""The rows: their names, and those that are left out."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.table import find_row
from ..cells.columns import Categories, Coder
from ..cells.detect import is_stray, looks_like_calls
from ..cells.doubts import flags, may_hold_names
from ..cells.oddities import Oddities
from ..cells.values import is_typed, value_of
from ..doubting import doubt
from ..layout.margins import TOTAL
from ..layout.names import row_names, split_names
from ..limits import SAMPLE_COLUMNS
from ..side_files.names import read_names
from .cells import coded
from .reading import Coded, Reading, counted

MOST_CODES, LEAST_SHARING = 6, 3  # two columns share small numbers by chance
_MARKER = re.compile(r"(gene|marker|snp|locus|probeset)[ _.]?(id|name)?", re.IGNORECASE)


def _are_markers(columns: Coded) -> bool:
    return all(
        each.boolean
        or each.kind in ("genotypes", "alleles", "results")
        or (each.kind == "states" and not any(map(is_stray, each.texts)))
        for _, each in columns.values()
    )


def _share_few_codes(columns: Coded, rows: int) -> bool:
    """Whether nearly all cells have one of a few values, each of which is in several columns."""
    spread = Counter[object]()
    for categories, times in Counter(each for _, each in columns.values()).items():
        spread.update(dict.fromkeys(categories.values[: 4 * MOST_CODES], times))
    codes = {value for value, times in spread.most_common(MOST_CODES) if times > 1}
    allowed, strays = min(max(3, rows * len(columns) // 50), rows * len(columns) // 6), 0
    if len(columns) < LEAST_SHARING or not 2 <= len(codes) < rows:
        return False
    for cells, categories in columns.values():
        if odd := [code for code, value in enumerate(categories.values) if value not in codes]:
            strays += int(np.isin(cells, odd).sum())
            if strays > allowed:
                return False
    return True


def _first_column_holds_names(reading: Reading) -> bool:
    """It does if it has no name, or if it tells the rows apart and no other column is like it."""
    grid, roles, others = reading.grid, reading.roles, {at: each for at, each in reading.coded.items() if at}
    if 0 not in reading.coded or 0 in roles.included or not others or grid.labels is not None:
        return False
    if grid.row_names or (grid.names is not None and not grid.names[0]):
        return True
    if grid.row_names is not None or roles.identifier is not None or len(reading.coded[0][1].texts) < len(grid.cells):
        return False
    if _differs_from(reading.coded[0][1], others, reading):
        return True
    if reading.cells == "genotypes" and looks_like_calls(reading.coded[0][1].texts):
        return False
    # No option about the cells, as a doubt may advise one, must lose the names that are found without it.
    sample = list(reading.coded)[:SAMPLE_COLUMNS]
    said = reading.cells != "auto" or reading.options.get("missing")
    plain = coded(grid, Coder(grid, [], "auto", False), sample, "auto") if said else {}
    return bool(plain) and _differs_from(plain.pop(0)[1], plain, reading)


def _differs_from(first: Categories, others: Coded, reading: Reading) -> bool:
    grid = reading.grid
    if len(first.meanings) < len(grid.cells) or first.boolean or not may_hold_names(first):
        return False
    wordy = 2 * sum(not is_typed(value_of(text)) for text in first.texts) > len(first.texts)
    if wordy and (reading.options.get("positive") or reading.cells == "presence" or TOTAL.fullmatch(grid.row(-1)[0])):
        return True

    def are_unlike(columns: Coded) -> bool:
        return _are_markers(columns) or (wordy and _share_few_codes(columns, len(grid.cells)))

    return are_unlike(others) or (wordy and are_unlike(_without_odd(others)))


def _without_odd(columns: Coded) -> Coded:
    odd = set(Oddities(columns).columns)
    return {position: each for position, each in columns.items() if position not in odd}


def _warn_if_markers_are_rows(reading: Reading) -> None:
    title, options = reading.names[0], reading.options
    asked = (
        options.get("transpose") or options.get("cover") or options.get("against") or reading.roles.label is not None
    )
    if _MARKER.fullmatch(title) and not asked and _are_markers(reading.coded):
        text = f"its rows are named under {title!r}, so the samples seem to be its columns; if so, give --transpose"
        doubt("markers-as-rows", f"{reading.grid.source}: {text}", "--transpose")


def name_rows(reading: Reading) -> None:
    grid, roles = reading.grid, reading.roles
    if _first_column_holds_names(reading):
        del reading.coded[0]
        roles.identifier = 0 if roles.identifier is None else roles.identifier
    if roles.identifier is not None:
        reading.set_aside("the row names", [roles.identifier])
    if roles.identifier == 0 and reading.listed is None:
        _warn_if_markers_are_rows(reading)
    reading.rows = row_names(grid, roles.identifier)
    if grid.labels is None:
        where = "the first column" if roles.identifier == 0 else reading.names[roles.identifier or 0]
        named = "no row names" if roles.identifier is None else f"row names in {where}"
        reading.facts += ["no header" if grid.names is None else "header", named]


def leave_out_rows(reading: Reading) -> None:
    """The others keep their names, and their cells are read as if those rows had never been there."""
    given, path, rows = reading.options.get("exclude_rows"), reading.options.get("exclude_rows_file"), reading.rows
    if not given and path is None:
        return
    named = [(name, "--exclude-rows") for name in split_names(given or (), rows)]
    positions = {name: row for row, name in enumerate(rows)}
    out = sorted({find_row(name, positions, place) for name, place in named + (read_names(path, rows) if path else [])})
    kept = np.delete(np.arange(len(rows)), out)
    if not len(kept):
        raise InputError(f"{reading.grid.source}: --exclude-rows leaves no row")
    if reading.listed is not None:
        reading.listed = reading.listed.take(kept)
    else:
        reading.grid = replace(reading.grid, cells=reading.grid.cells[kept])
        reading.coded = coded(reading.grid, reading.coder, list(reading.coded), reading.cells)
    reading.rows, reading.settings["exclude_rows"] = [rows[row] for row in kept.tolist()], [rows[row] for row in out]
    reading.facts.append(f"{counted(len(out), 'row')} left out")
    reading.aside["rows that are excluded"] = reading.settings["exclude_rows"]


def doubt_totals(reading: Reading) -> None:
    """Of a file's last row that is called a total, does not hold the sums, and has not been excluded."""
    if reading.options.get("transpose"):
        is_read = len(reading.names) - 1 in reading.coded
        label, name, option = reading.names[-1] * is_read, reading.names[-1], "--exclude"
    else:
        cells = reading.grid.row(-1) if reading.listed is None and reading.grid.labels is None else reading.rows[-1:]
        label, name, option = next(filter(None, cells), ""), "".join(reading.rows[-1:]), "--exclude-rows"
    if TOTAL.fullmatch(label):
        text = f"the last row, {label!r}, was read as data; if it is a summary, give {flags(option, [name])}"
        doubt("totals", f"{reading.grid.source}: {text}", option)
