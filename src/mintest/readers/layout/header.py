"""Is the first row a header?"""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from ...model.errors import InputError
from ..cells.values import BOOLEAN, Value, is_typed
from ..doubting import doubt
from ..grid import Grid
from ..limits import SAMPLE_COLUMNS, SAMPLE_ROWS


def _numbers_the_columns(first: list[Value], bodies: list[set[Value]]) -> bool:
    for names in (first, first[1:]):
        for start in (0, 1):
            if len(names) > 1 and names == list(range(start, start + len(names))) and names[-1] not in BOOLEAN:
                others = set().union(*bodies[len(first) - len(names) :])
                if others <= BOOLEAN or (len(names) > 3 and names[-1] not in others):
                    return True
    return False


def _vote(cell: Value, body: set[Value], rows: int) -> str:
    """What one column says of its first cell: `name`, `data`, `new` (unseen, so perhaps a name) or `none`."""
    if cell in body or (is_typed(cell) and (cell in BOOLEAN or not body <= BOOLEAN) and any(map(is_typed, body))):
        return "data"
    if body and all(map(is_typed, body)):
        return "name" if not is_typed(cell) else "new"
    return "new" if len(body) < rows else "none"


def has_header(grid: Grid, missing: Collection[Value], named: Collection[str]) -> bool:
    """Decide by each column's first cell against the cells below. `named` are column names that the user has given."""
    texts = grid.row(0)
    if any(name in map(str.casefold, texts) and not re.fullmatch(r"x\d+", name) for name in map(str.casefold, named)):
        return True
    cells = grid.cells[:SAMPLE_ROWS, :SAMPLE_COLUMNS]
    first = [grid.values[cell] for cell in cells[0].tolist()]
    bodies = [{grid.values[cell] for cell in np.unique(column).tolist()}.difference(missing) for column in cells[1:].T]
    known = [cell for cell in first if cell not in missing]
    if len(cells) == 1:
        return bool(known) and not any(map(is_typed, known))
    if _numbers_the_columns(first, bodies):
        return True
    votes = Counter(
        _vote(cell, body, len(cells) - 1) for cell, body in zip(first, bodies, strict=True) if cell not in missing
    )
    distinct = len(set(known)) == len(known)
    for_header = votes["name"] + (votes["new"] if distinct else 0)
    if votes["name"] and for_header > votes["data"]:
        return True
    if not votes["data"] and distinct and known and (votes["new"] or not any(map(is_typed, known))):
        if votes["new"] < 2 and texts[0]:
            doubt(
                "header",
                f"{grid.source}: the first row was taken as a header; if it is data, give --no-header",
                "--no-header",
            )
        return True
    if distinct and for_header >= max(1, votes["data"]):
        shown = ", ".join(texts[:4]) + ", ..." * (len(texts) > 4)
        raise InputError(f"{grid.source}: the first row ({shown}) could be names or data; give --header or --no-header")
    return False
