"""Taking the header off a grid, so that its cells are data and nothing else."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ..cells.values import MergedText, Value
from ..grid import Grid
from ..limits import MAX_COLUMNS, MAX_ROWS
from ..options import ReadOptions, as_list, stored_settings
from .header import has_header
from .loci import join_loci
from .long import warn_if_long, widened
from .margins import without_second_header, without_second_header_of_long
from .names import split_names

# The options that a cover takes while its cells stay listed. Any other needs them all.
_FOR_LISTS = {
    "cover",
    "transpose",
    "strict",
    "long",
    "split",
    "missing",
    "positive",
    "input_format",
    "encoding",
    "delimiter",
    "sheet",
}
_FOR_LISTS |= {f"{name}{form}" for name in ("include", "exclude", "exclude_rows") for form in ("", "_file")}
SPELLED_CELLS = 10_000_000  # a smaller table keeps values other than 1, for its doubts and its profiles


def _stays_listed(grid: Grid, options: ReadOptions) -> bool:
    given = stored_settings(options).keys() - ({"header", "skip_rows"} if grid.labels else set())
    if grid.entries is None or not (grid.covering or options.get("cover")) or given - _FOR_LISTS:
        return False
    said = options.get("missing") or options.get("positive")
    if (said and grid.cells.size <= SPELLED_CELLS) or (options.get("positive") and grid.texts[grid.cells.flat[0]]):
        return False  # an absent 0 could be positive
    ones = np.array([value == 1 for value in grid.values])
    return grid.cells.size > SPELLED_CELLS or bool(ones[grid.entries.cells].all())


def _checked(grid: Grid) -> Grid:
    if not grid.cells.size and not (grid.covering and grid.cells.shape[1]):
        raise InputError(f"{grid.source}: the table is empty")
    for count, limit, what in zip(grid.cells.shape, (MAX_ROWS + 1, MAX_COLUMNS), ("rows", "columns"), strict=True):
        if count > limit:
            raise InputError(f"{grid.source}: {count:,} {what} are past the limit of {limit - (what == 'rows'):,}")
    return grid


def body_of(grid: Grid, options: ReadOptions, missing: Collection[Value]) -> Grid:
    """The grid of the data cells, with `names` if it has any."""
    long = bool(options.get("long"))
    grid = _checked(grid.transposed() if options.get("transpose") and not long else grid)
    if grid.bare or (not long and _stays_listed(grid, options)):
        return grid
    grid = grid.filled()
    header = options.get("header")
    if grid.names is None and header is None:
        keys = split_names(as_list(options.get("long")), grid.row(0))
        grid = without_second_header_of_long(grid, keys, missing) if long else without_second_header(grid, missing)
        named = [str(name) for name in (options.get("class_column"), options.get("id_column")) if name is not None]
        header = has_header(grid, missing, named + keys) if grid.header is None else grid.header
    if grid.names is None and header:
        grid = grid.with_first_row_as_names()
    if not len(grid.cells) and not grid.covering:
        raise InputError(f"{grid.source}: there is a header but no row; if that line is data, give --no-header")
    if merged := {cell: text.origin for cell, text in enumerate(grid.texts) if isinstance(text, MergedText)}:
        filled = np.arange(len(grid.texts), dtype=np.int32)
        filled[list(merged)] = list(merged.values())
        grid = replace(grid, cells=filled[grid.cells])
    if long:
        wide = widened(grid, options)
        wide = _checked(wide.transposed() if options.get("transpose") else wide)
        return wide if _stays_listed(wide, options) else wide.filled()
    warn_if_long(grid, options)
    grid = join_loci(grid, options.get("cells", "auto"))
    if merged and grid.names:
        grid = replace(
            grid, names=[grid.texts[name.origin] if isinstance(name, MergedText) else name for name in grid.names]
        )
    return grid
