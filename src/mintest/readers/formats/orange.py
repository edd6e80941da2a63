"""Orange's three header rows: the names, the types, and flags such as class, meta and ignore."""

import re

import numpy as np

from ...model.errors import InputError
from ..cells.values import DeclaredText, TypedText
from ..doubting import doubt
from ..grid import Grid, Records

EXPECTED = (
    "an Orange table has its columns' names in row 1, their types (d, c, s or t) in row 2, and their flags in row 3"
)
MOST_TITLES = 5  # short lines above the header
_TYPES = frozenset({"d", "discrete", "c", "continuous", "s", "string", "text", "t", "time", "basket"})
_FLAGS = frozenset({"class", "c", "meta", "m", "ignore", "i", "weight", "w", "multiclass"})


def _flags(text: str) -> set[str]:
    """Without annotations, which are written key=value."""
    return {word for word in re.split(r"(?<!\\) ", text) if word and "=" not in word and not word.startswith("-")}


def _only_flags(names: list[str], row: list[str]) -> bool:
    flags = set().union(*map(_flags, row))
    return (
        len(row) <= len(names)
        and flags <= _FLAGS
        and ("" in row or len(row) < len(names) or max(map(len, flags), default=0) > 1)
        and bool(flags)
    )


def _header_at(records: Records, texts: list[str], top: int) -> tuple[list[str], list[str], list[set[str]]] | None:
    """The names, types and flags, if they begin at this record. A discrete type may be the list of its values."""
    names, types, third = ([texts[cell] for cell in records.row(record)] for record in range(top, top + 3))
    flags, blank = list(map(_flags, third)), records.lines[top + 2] > records.lines[top + 1] + 1
    if records.lines[top + 1] == records.lines[top] + 2 and _only_flags(names, types):
        return names, [], list(map(_flags, types))  # a row with no type is blank too
    if not set().union(*flags) <= _FLAGS:
        if not blank:
            return None
        flags = []  # a row with no flag is blank, and so is not among the records
    if len(types) > len(names) or not all(kind in _TYPES or " " in kind or not kind for kind in types):
        return None
    if any(len(flag) > 1 for each in flags for flag in each) or {"discrete", "continuous"} & set(types):
        return None if top and not _TYPES.intersection(types) else (names, types, flags)
    plain = (
        _TYPES.intersection(types)
        and (not flags or len(third) < len(names) or "" in third)
        and len(types) == len(names) > 1
    )
    sparse = blank or 2 * sum(map(bool, third)) <= len(names)  # no row of data looks like that
    body = range(0) if sparse and set(types) <= _TYPES else range(top + 2 + bool(flags), min(len(records.lines), 200))
    return (
        (names, types, flags)
        if plain and not top and all(texts[records.row(at)[0]] != types[0] for at in body)
        else None
    )


def read_layout(records: Records) -> Grid | None:
    """None if it is not Orange's."""
    texts = records.numbering.texts() if len(records.lines) >= 3 else []
    for top in range(min(MOST_TITLES + 1, len(records.lines) - 2)):
        if (header := _header_at(records, texts, top)) or records.filled[top] > 2:
            break
    else:
        return None
    if not header:
        return None
    names, types, flags = header
    body = [
        at
        for at in range(top + 1 + bool(types) + bool(flags), len(records.lines))
        if texts[records.row(at)[0]] != "```"
    ]
    cells = np.zeros((len(body), len(names)), np.int32)
    for row, record in enumerate(body):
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
        doubt(
            "class",
            f"{records.source}: several columns are flagged as the class; give --class-column to choose one",
            "--class-column",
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
