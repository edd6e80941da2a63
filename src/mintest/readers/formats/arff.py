"""Weka's ARFF, dense and sparse."""

import re

import numpy as np

from ...model.errors import InputError
from ..grid import Grid, Numbering
from ..limits import check_size
from .delimited import lines_of

_QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*" """.strip()
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.+)", re.IGNORECASE)
_PIECE = re.compile(rf"{_QUOTED}|[^,'\"%]+|.")
_WEIGHT = re.compile(r",\s*\{[0-9.\s]+\}$")
_START = re.compile(r"@(relation|attribute)\s", re.IGNORECASE)


def is_arff(text: str) -> bool:
    first = next((line for line in lines_of(text) if line.strip() and not line.lstrip().startswith("%")), "")
    return bool(_START.match(first.lstrip()))


def _unquoted(text: str) -> str:
    text = text.strip()
    return re.sub(r"\\(.)", r"\1", text[1:-1]) if re.fullmatch(_QUOTED, text) else text


def _fields(line: str) -> list[str]:
    """Split at the commas outside quotes, up to a comment."""
    if not re.search("['\"%]", line):
        return line.split(",")
    fields = [""]
    for piece in _PIECE.findall(line):
        if piece == "%":
            break
        if piece == ",":
            fields.append("")
        else:
            fields[-1] += piece
    return fields


def _sparse_row(line: str, defaults: list[str], place: str) -> list[str]:
    row = defaults.copy()
    for entry in filter(str.strip, _fields(line[1:].rpartition("}")[0])):
        index, *value = entry.split(None, 1)
        if not value or not index.isdecimal() or len(index) > 9 or int(index) >= len(row):
            raise InputError(f"{place}: {entry.strip()!r} is not an attribute's number and a value")
        row[int(index)] = _unquoted(value[0])
    return row


def read_arff(source: str, text: str) -> Grid:
    names: list[str] = []
    defaults: list[str] = []  # what a sparse row leaves out: zero, or the first nominal value
    numbering, rows, in_data = Numbering(), [], False
    for number, raw in enumerate(lines_of(text), 1):
        line, place = _WEIGHT.sub("", raw.strip()), f"{source}, line {number}"
        if not line or line.startswith("%") or (not in_data and line.lower().startswith("@relation")):
            continue
        if in_data:
            row = _sparse_row(line, defaults, place) if line.startswith("{") else list(map(_unquoted, _fields(line)))
            if len(row) != len(names):
                raise InputError(f"{place}: {len(row)} values, but {len(names)} attributes are declared")
            rows.append(np.fromiter(map(numbering.__getitem__, row), np.int32))
        elif line.lower().startswith("@data"):
            in_data = True
            check_size(source, text.count("\n") - number, len(names))
        elif (attribute := _ATTRIBUTE.fullmatch(line)) and not attribute[2].lower().startswith("relational"):
            names.append(_unquoted(attribute[1]))
            nominal = attribute[2].startswith("{")
            defaults.append(_unquoted(_fields(attribute[2][1:].rpartition("}")[0])[0]) if nominal else "0")
        else:
            raise InputError(f"{place}: expected @data, or @attribute with a name and a plain type")
    if not rows or not names:
        raise InputError(f"{source}: the ARFF file has no attributes, or no rows after @data")
    cells = np.array([[numbering[name] for name in names], *rows], np.int32)
    return Grid(source, cells, numbering.texts(), header=True, notes=["ARFF"])
