"""Long tables, which have a line for each cell."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ...model.table import find_column
from ...runtime.bits import Ints
from ..cells.doubts import some
from ..cells.values import folded, is_typed
from ..doubting import doubt
from ..grid import Entries, Grid, as_allele
from ..options import ReadOptions, as_list
from .names import column_names, split_names

JOINING = ("genotypes", "alleles", "states")
WIDEST_LOOKALIKE, LEAST_LINES = 4, 6


def _numbered(grid: Grid, column: int, what: str) -> tuple[Ints, list[str]]:
    """The names in a column in the order of their first lines, and each line's number among them."""
    cells, firsts, kinds = np.unique(grid.cells[:, column], return_index=True, return_inverse=True)
    numbers, names = np.zeros(len(cells), np.int64), dict[str, int]()
    for kind in np.argsort(firsts).tolist():
        if not (name := str(grid.texts[cells[kind]])):
            raise InputError(f"{grid.source}, {grid.unit} {grid.place(firsts[kind])}: the {what}'s name is empty")
        numbers[kind] = names.setdefault(name, len(names))
    seen: dict[str, str] = {}
    if alike := next((name for name in names if seen.setdefault(folded(name), name) != name), None):
        both = f"{seen[folded(alike)]!r:.40} and {alike!r:.40}"
        doubt("confusable-names", f"{grid.source}: {both} were read as two {what}s")
    return numbers[kinds], list(names)


def _settled(
    grid: Grid, keys: Ints, column: int, texts: list[str], joined: bool, hint: str
) -> tuple[Ints, NDArray[Any]]:
    """The distinct keys, each with its one cell. Several values for a key are `joined`, or else refused."""
    order = np.argsort(keys, kind="stable")
    distinct, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    cells = grid.cells[order, column].astype(np.int32)
    settled, new = cells[starts], dict[str, int]()
    differing = np.maximum.reduceat(cells, starts) > np.minimum.reduceat(cells, starts)
    for at in np.flatnonzero(counts > 1 if joined else differing).tolist():
        lines = order[starts[at] : starts[at] + counts[at]]
        own = grid.cells[lines, column].tolist()
        if joined:
            text = "/".join(sorted(as_allele(grid.texts[cell]) for cell in own))
            settled[at] = new.setdefault(text, len(texts) + len(new))
        elif other := next((line for line, cell in enumerate(own) if grid.values[cell] != grid.values[own[0]]), None):
            places = f"{grid.unit}s {grid.place(lines[0])} and {grid.place(lines[other])}"
            values = f"{grid.texts[own[0]]!r:.40} and {grid.texts[own[other]]!r:.40}"
            raise InputError(f"{grid.source}, {places}: {hint.format(values)}")
    texts += new
    return distinct, settled


def widened(grid: Grid, options: ReadOptions) -> Grid:
    """A further column may give each row's class."""
    names = column_names(grid)
    positions = {name: position for position, name in enumerate(names)}
    chosen = [find_column(name, positions, "--long") for name in split_names(as_list(options.get("long")), names)]
    if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
        raise InputError("--long takes two or three different columns: ROW,COLUMN or ROW,COLUMN,VALUE")
    (rows, labels), (columns, titles) = _numbered(grid, chosen[0], "row"), _numbered(grid, chosen[1], "column")
    given = str(options.get("class_column")).casefold()
    label = [at for at, name in enumerate(names) if name.casefold() == given and at not in chosen][:1]
    texts, shape = [*grid.texts, "0", "1"], (len(labels), len(titles) + len(label))
    keys, cells = rows * shape[1] + columns, np.full(len(rows), len(grid.texts) + 1)
    if len(chosen) == 3:
        hint = "one cell has the values {}; if those are alleles or states, give --cells genotypes or states"
        keys, cells = _settled(grid, keys, chosen[2], texts, options.get("cells") in JOINING, hint)
    for position in label:
        keys = np.append(keys, np.arange(1, len(labels) + 1) * shape[1] - 1)
        cells = np.append(cells, _settled(grid, rows, position, texts, False, "one row has the classes {}")[1])
    entries, absent = Entries(*np.divmod(keys, shape[1]), cells), len(grid.texts) * (len(chosen) == 2)
    unused = [name for at, name in enumerate(names) if at not in chosen + label]
    notes = [*grid.notes, f"long, from {len(grid.cells):,} {grid.unit}s", *[f"not used: {some(unused)}"] * bool(unused)]
    titles += [names[position] for position in label]
    known = {"names": titles, "labels": labels, "notes": notes, "gaps": grid.gaps}
    return Grid.of_entries(grid.source, shape, entries, texts, absent, **known)


def _keys_of_a_long_table(grid: Grid) -> tuple[int, int] | None:
    """Two columns of names that recur, and of which no pair does."""
    kinds = [np.unique(column, return_inverse=True) for column in grid.cells.T]
    named = [any(not is_typed(grid.values[cell]) for cell in cells.tolist() if grid.texts[cell]) for cells, _ in kinds]
    for one, other in combinations(range(len(kinds)), 2):
        (fewer, more), pairs = (
            sorted(len(kinds[at][0]) for at in (one, other)),
            kinds[one][1] * len(grid.cells) + kinds[other][1],
        )
        recurring = fewer >= 2 and 3 <= more <= 0.7 * len(grid.cells)
        if (
            recurring
            and (named[one] or named[other] or (fewer > 2 and (one, other) == (0, 1)))
            and len(np.unique(pairs)) == len(pairs)
        ):
            return one, other
    return None


def warn_if_long(grid: Grid, options: ReadOptions) -> None:
    plain = grid.labels is None and not grid.row_names and options.get("class_column") is None
    if not plain or len(grid.cells) < LEAST_LINES or not 2 <= grid.cells.shape[1] <= WIDEST_LOOKALIKE:
        return
    if len(np.unique(grid.cells[:, 0])) == len(grid.cells) and not is_typed(grid.values[grid.cells[0, 0]]):
        return  # each line has a name of its own
    if keys := _keys_of_a_long_table(grid):
        names = [name or f"x{at}" for at, name in enumerate(grid.names or [""] * grid.cells.shape[1], 1)]
        guess = ",".join([names[at] for at in (*keys, *(at for at in range(len(names)) if at not in keys))][:3])
        text = f"{grid.source}: it looks like a long table, with a {grid.unit} for each cell, but was read as it stands"
        doubt("long", f"{text}; if it is one, give --long {guess}", "--long")
