"""Finding the table's columns in a file of samples. It may have one line, so the names decide its layout."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, NamedTuple, cast

from ...model.errors import InputError
from ...model.results import Doubt
from ...model.table import Table
from ...runtime.files import with_part
from ..cells.columns import Coder
from ..cells.doubts import some
from ..doubting import noting_doubts
from ..formats import read_file
from ..formats.objects import read_object
from ..grid import Grid
from ..layout.body import body_of
from ..layout.names import column_names, row_names
from ..options import ReadOptions, as_list
from ..unpacking import Content
from .sides import Side, side_of_grid, side_of_table, unescaped

_FORM = ("input_format", "encoding", "delimiter", "sheet", "skip_rows")
_LAYOUT = ("header", "transpose", "long", "split")


class Found(NamedTuple):
    side: Side
    source: str
    doubts: list[Doubt]


def _picked(options: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: options[name] for name in names if options.get(name) not in (None, [])}


def _reader(samples: Any) -> Callable[[ReadOptions], Grid]:
    if isinstance(samples, str | os.PathLike):
        path, sheet = with_part(samples)
        content = Content(path)
        return lambda options: read_file(content, options if sheet is None else options | {"sheet": sheet})
    if hasattr(samples, "items") and not hasattr(samples, "columns"):
        cells = dict(samples.items())
        if all(isinstance(cell, str) or not hasattr(cell, "__len__") for cell in cells.values()):
            samples = [cells]  # one sample
    samples = list(samples) if isinstance(samples, Iterator) else samples
    return lambda options: read_object(samples, options)


def _ways(options: Mapping[str, Any], has_calls: bool) -> Iterator[ReadOptions]:
    """The table's own options come first."""
    meaning = _picked(options, ("missing", "cells"))
    if has_calls and meaning.get("cells", "auto") == "auto":
        meaning["cells"] = "genotypes"  # a few samples do not show that two columns are one locus
    layouts = [_picked(options, _LAYOUT), {}, {"header": True}, {"header": True, "transpose": True}]
    ways = [meaning | form | layout for layout in layouts for form in (_picked(options, _FORM), {})]
    return (cast(ReadOptions, way) for at, way in enumerate(ways) if way not in ways[:at])


def _as_in_table(names: list[str], known: Collection[str]) -> list[str]:
    """Letter case may differ where that leaves no doubt."""
    spellings, times = {name.casefold(): name for name in known}, Counter(map(str.casefold, [*known, *names]))
    return [spellings.get(name.casefold(), name) if times[name.casefold()] == 2 else name for name in names]


def _naming_column(grid: Grid, names: list[str], own: Collection[str], title: str | None) -> int | None:
    """The one that names the table's rows, or else the first or the only one that is none of its `own`."""
    at = names.index(title) if grid.names and title in names else grid.identifier
    others = [place for place, name in enumerate(names) if unescaped(name) not in own]
    if at is None and grid.labels is None and (others[:1] == [0] or len(others) == 1):
        return others[0]
    return at


def find_samples(samples: Any, table: Table, wanted: Collection[str], own: Collection[str], title: str | None) -> Found:
    """In the first reading that has most of the `wanted` names."""
    if isinstance(samples, Table):
        return Found(side_of_table(samples), samples.account.path or "the samples", [])
    read, source, coding = _reader(samples), table.account.spelling, table.account.coding
    width = len(source.names) if source else len(table.columns)
    best, most, errors, seen = None, 0, list[InputError](), list[tuple[Grid, list[str]]]()
    for way in _ways(table.account.options, coding is not None and "genotypes" in coding.kinds.values()):
        with noting_doubts(quietly=True) as doubts:
            try:
                grid = read(way)
                grid = body_of(grid, way, Coder(grid, as_list(way.get("missing")), "auto", False).missing).filled()
            except InputError as error:
                errors.append(error)
                continue
            seen.append((grid, names := _as_in_table(column_names(grid), {*own, *wanted})))
        # Without a header, a column is known by its place alone, so none may be left out.
        count = sum(unescaped(name) in wanted for name in names) if grid.names or len(names) == width else 0
        if count > most:
            best, most = (grid, names, doubts), count
        if most >= min(len(wanted), len(names) - 1) and most:
            break
    if best is None and not seen:
        raise errors[0]
    if best is None:
        grid, names = seen[0]
        has = (
            f"its columns are {some(names)}"
            if grid.names
            else f"it has no header, and {len(names):,} columns for {width:,}"
        )
        raise InputError(f"{grid.source}: no column is named as one of {some(list(wanted))} ({has})")
    grid, names, doubts = best
    doubts = [each for each in doubts if each.kind != "header" or not grid.names]  # the names have settled it
    rows = row_names(grid, _naming_column(grid, names, own, title))
    return Found(side_of_grid(grid, names, rows), grid.source, doubts)
