"""Long tables, which have a line for each cell."""

import shlex
from collections import defaultdict
from dataclasses import replace
from itertools import chain, combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ...model.lists import Lists
from ...model.table import find_column
from ...runtime.bits import Ints
from ..cells.detect import alphabet_of, looks_like_calls
from ..cells.doubts import flags, some
from ..cells.kinds import NO_CALLS, Alphabet, call_of
from ..cells.values import clean, folded, is_typed
from ..doubting import doubt
from ..grid import Entries, Grid, Numbering, as_allele
from ..limits import check_entries
from ..options import ReadOptions, as_list
from .names import column_names, split_names

JOINING = ("genotypes", "alleles", "states")
LIST_MARKS = "|;, "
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


def _of_replicates(calls: list[str], alphabet: Alphabet) -> str | None:
    """A call beats a no-call. None if the calls disagree."""
    known = {call: text for text in calls if (call := call_of(text, alphabet)) is not None}
    return None if len(known) > 1 else next(iter(known.values()), calls[0])


def _settled(grid: Grid, keys: Ints, column: int, texts: list[str], kind: str, hint: str) -> tuple[Ints, NDArray[Any]]:
    """The distinct keys, each with its one cell. Several for a key are replicates or alleles, or else refused."""
    order = np.argsort(keys, kind="stable")
    distinct, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    cells = grid.cells[order, column].astype(np.int32)
    settled, new, clashes = cells[starts], dict[str, int](), []
    differing = np.maximum.reduceat(cells, starts) > np.minimum.reduceat(cells, starts)
    spelled = frozenset(grid.texts[cell] for cell in np.unique(cells).tolist() if len(distinct) < len(keys))
    whole = kind in ("auto", "genotypes") and 2 * sum(looks_like_calls([text]) for text in spelled) > sum(
        text.lower() not in NO_CALLS for text in spelled
    )
    alphabet, joined = alphabet_of([spelled]), kind in JOINING and not whole
    for at in np.flatnonzero(counts > 1 if joined else differing).tolist():
        lines = order[starts[at] : starts[at] + counts[at]]
        own = grid.cells[lines, column].tolist()
        if joined or whole:
            calls = [grid.texts[cell] for cell in own]
            text = _of_replicates(calls, alphabet) if whole else "/".join(sorted(map(as_allele, calls)))
            clashes += [f"{grid.unit}s {' and '.join(str(grid.place(line)) for line in lines[:3])}"] * (text is None)
            settled[at] = new.setdefault(text or "", len(texts) + len(new))
        elif other := next((line for line, cell in enumerate(own) if grid.values[cell] != grid.values[own[0]]), None):
            places = f"{grid.unit}s {grid.place(lines[0])} and {grid.place(lines[other])}"
            values = f"{grid.texts[own[0]]!r:.40} and {grid.texts[own[other]]!r:.40}"
            raise InputError(f"{grid.source}, {places}: {hint.format(values)}")
    if clashes:
        doubt("replicates", f"{grid.source}: repeated calls that disagree were read as gaps: {some(clashes)}")
    texts += new
    return distinct, settled


def _split(grid: Grid, column: int, mark: str) -> tuple[Grid, Ints]:
    """A line for each name that a cell lists, and the line that each comes from."""
    numbering, cells = Numbering(), np.unique(grid.cells[:, column], return_inverse=True)
    parts = [
        [numbering[name] for name in map(clean, grid.texts[cell].split(mark)) if name] for cell in cells[0].tolist()
    ]
    sizes = np.array(list(map(len, parts)), np.int64)
    check_entries(grid.source, 0, 0, int(sizes[cells[1]].sum()))
    listed = Lists.of_sizes(sizes, np.fromiter(chain(*parts), np.int64), len(numbering)).take(cells[1])
    lines, places = (
        grid.cells[listed.holders].astype(np.int32),
        None if grid.lines is None else grid.lines[listed.holders],
    )
    lines[:, column] = len(grid.texts) + listed.members
    return replace(grid, cells=lines, texts=[*grid.texts, *numbering], lines=places), listed.holders


def _warn_if_lists(source: str, titles: list[str]) -> None:
    """A mark parts names if one of the parts also stands alone, or in another place."""
    for mark in LIST_MARKS:
        places = defaultdict[str, set[int]](set)
        for parts in (list(map(str.strip, title.split(mark))) for title in titles):
            for at, part in enumerate(parts):
                places[part].add(at if len(parts) > 1 else -1)
        listing = [title for title in titles if mark in title]
        recurring = [title for title in listing if any(len(places[part.strip()]) > 1 for part in title.split(mark))]
        if 2 * len(recurring) > len(listing):
            text = f"cells seem to list several columns, as {recurring[0]!r:.60}; if they do, give"
            return doubt("lists", f"{source}: {text} {flags('--split', [mark])}", "--split")
    return None


def widened(grid: Grid, options: ReadOptions) -> Grid:
    """A further column may give each row's class."""
    names = column_names(grid)
    positions = {name: position for position, name in enumerate(names)}
    chosen = [find_column(name, positions, "--long") for name in split_names(as_list(options.get("long")), names)]
    if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
        raise InputError("--long takes two or three different columns: ROW,COLUMN or ROW,COLUMN,VALUE")
    (rows, labels), split, mark = _numbered(grid, chosen[0], "row"), grid, options.get("split")
    origins = np.arange(len(rows))
    if mark is not None:
        split, origins = _split(grid, chosen[1], mark)
    columns, titles = _numbered(split, chosen[1], "column")
    if mark is None:
        _warn_if_lists(grid.source, titles)
    given = str(options.get("class_column")).casefold()
    label = [at for at, name in enumerate(names) if name.casefold() == given and at not in chosen][:1]
    texts, shape = [*split.texts, "0", "1"], (len(labels), len(titles) + len(label))
    keys, cells = rows[origins] * shape[1] + columns, np.full(len(columns), len(split.texts) + 1)
    if len(chosen) == 3 and len(keys):
        hint = "one cell has the values {}; if those are alleles or states, give --cells genotypes or states"
        keys, cells = _settled(split, keys, chosen[2], texts, options.get("cells", "auto"), hint)
    for position in label:
        keys = np.append(keys, np.arange(1, len(labels) + 1) * shape[1] - 1)
        cells = np.append(cells, _settled(grid, rows, position, texts, "plain", "one row has the classes {}")[1])
    entries, absent = Entries(*np.divmod(keys, shape[1]), cells), len(split.texts) * (len(chosen) == 2)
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


def _follows(grid: Grid, column: int, key: int) -> bool:
    """Whether the key tells the column's cell, as a name tells its code."""
    return len(np.unique(grid.cells[:, [key, column]], axis=0)) == len(np.unique(grid.cells[:, key]))


def warn_if_long(grid: Grid, options: ReadOptions) -> None:
    plain = grid.labels is None and not grid.row_names and options.get("class_column") is None
    if not plain or len(grid.cells) < LEAST_LINES or not 2 <= grid.cells.shape[1] <= WIDEST_LOOKALIKE:
        return
    if len(np.unique(grid.cells[:, 0])) == len(grid.cells) and not is_typed(grid.values[grid.cells[0, 0]]):
        return  # each line has a name of its own
    if keys := _keys_of_a_long_table(grid):
        names = [name or f"x{at}" for at, name in enumerate(grid.names or [""] * grid.cells.shape[1], 1)]
        measured = [at for at in range(len(names)) if not any(_follows(grid, at, key) for key in keys)]
        guess = shlex.quote(",".join([names[at] for at in (*keys, *measured)][:3]))
        text = f"{grid.source}: it looks like a long table, with a {grid.unit} for each cell, but was read as it stands"
        doubt("long", f"{text}; if it is one, give --long {guess}", "--long")
