"""The names of rows and columns."""

from collections.abc import Iterable

from ..cells.values import clean
from ..doubting import doubt
from ..grid import Grid


def kept_apart(names: list[str]) -> list[str]:
    """The names, with (2), (3), ... after repeats."""
    taken = set(names)
    if len(taken) == len(names):
        return names
    copies: dict[str, int] = {}
    result = []
    for name in names:
        unique = name
        while name in copies and unique in taken:
            copies[name] += 1
            unique = f"{name} ({copies[name]})"
        copies.setdefault(name, 1)
        taken.add(unique)
        result.append(unique)
    return result


def split_names(given: str | Iterable[str], known: Iterable[str]) -> list[str]:
    """Names given as a list or with commas. A name that itself holds a comma is taken whole."""
    items, whole = [given] if isinstance(given, str) else list(given), {name.casefold() for name in known}
    pieces = [[name] if name.casefold() in whole else name.split(",") for name in (clean(str(item)) for item in items)]
    return [name.strip() for piece in pieces for name in piece if name.strip()]


def row_names(grid: Grid, column: int | None) -> list[str]:
    """From this column, or else the format's own. A row that has none is numbered."""
    if column is None:
        given = grid.labels or [""] * len(grid.cells)
    else:
        given = [grid.texts[cell] for cell in grid.cells[:, column].tolist()]
    return kept_apart([str(name) or f"s{number}" for number, name in enumerate(given, 1)])


def column_names(grid: Grid) -> list[str]:
    given = [""] * grid.cells.shape[1] if grid.names is None else list(map(str, grid.names))
    taken = set(given)
    names = [name or f"{'column ' if f'x{at}' in taken else 'x'}{at}" for at, name in enumerate(given, 1)]
    unique = kept_apart(names)
    if renamed := [new for old, new in zip(names, unique, strict=True) if old != new]:
        doubt("repeated-names", f"{grid.source}: repeated column names were numbered, as in {renamed[0]!r}")
    return unique
