"""Orange's three header rows: the names, the types, and flags such as class, meta and ignore."""

import re
import warnings

import numpy as np

from ...model.errors import InputError, TableWarning
from ..cells.values import DeclaredText, TypedText
from ..grid import Grid, Records

EXPECTED = (
    "an Orange table has its columns' names in row 1, their types (d, c, s or t) in row 2, and their flags in row 3"
)
_TYPES = frozenset({"d", "discrete", "c", "continuous", "s", "string", "text", "t", "time", "basket"})
_FLAGS = frozenset({"class", "c", "meta", "m", "ignore", "i", "weight", "w", "multiclass"})


def _flags(text: str) -> set[str]:
    """Without annotations, which are written key=value."""
    return {word for word in re.split(r"(?<!\\) ", text) if word and "=" not in word and not word.startswith("-")}


def read_layout(records: Records) -> Grid | None:
    """None if it is not Orange's. A discrete type may be given as the list of its values."""
    if len(records.lines) < 3:
        return None
    texts = records.numbering.texts()
    names, types, third = ([texts[cell] for cell in records.row(record)] for record in range(3))
    flagged = records.lines[2] == records.lines[1] + 1  # a row with no flag is blank, and so is not among the records
    flags = list(map(_flags, third)) if flagged else []
    if (
        len(types) > len(names)
        or not all(kind in _TYPES or " " in kind or not kind for kind in types)
        or not set().union(*flags) <= _FLAGS
    ):
        return None
    sure = any(len(flag) > 1 for each in flags for flag in each) or {"discrete", "continuous"} & set(types)
    plain = (
        _TYPES.intersection(types)
        and (not flagged or len(third) < len(names) or "" in third)
        and len(types) == len(names) > 1
    )
    first = 2 + flagged
    if not (
        sure
        or (
            plain
            and not any(
                texts[records.row(record)[0]] == types[0] for record in range(first, min(len(records.lines), 200))
            )
        )
    ):
        return None
    cells = np.zeros((len(records.lines) - first, len(names)), np.int32)
    for row, record in enumerate(range(first, len(records.lines))):
        if records.filled[record] > len(names):
            raise InputError(
                f"{records.place(record)}: {records.filled[record]} cells, but the header has {len(names)}"
            )
        cells[row, : records.filled[record]] = records.row(record)
    for column, kind in enumerate(types):
        if kind in ("d", "discrete") or " " in kind:
            present, cells[:, column] = np.unique(cells[:, column], return_inverse=True)
            cells[:, column] += len(texts)
            for text in [texts[cell] for cell in present.tolist()]:
                texts.append(
                    DeclaredText(text)
                    if text in kind.split() and " " in kind
                    else text
                    if text == "NA"
                    else TypedText(text)
                )
    classes = [column for column, each in enumerate(flags) if each & {"class", "c", "multiclass"}]
    if len(classes) > 1:
        warnings.warn(
            f"{records.source}: several columns are flagged as the class; give --class-column to choose one",
            TableWarning,
            2,
        )
    aside = {column for column, each in enumerate(flags) if each} | {
        column for column, kind in enumerate(types) if kind in ("s", "string", "text")
    }
    metas = [
        column
        for column in sorted(aside)
        if types[column : column + 1] in (["s"], ["string"]) and len(np.unique(cells[:, column])) == len(cells)
    ]
    return Grid(
        records.source,
        cells,
        texts,
        names=names,
        row_names=False,
        aside=frozenset(aside),
        label=classes[0] if len(classes) == 1 else None,
        identifier=metas[0] if metas else None,
        gaps=("~", "."),
        notes=["Orange"],
    )
