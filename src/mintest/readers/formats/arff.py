"""Weka's ARFF, dense and sparse."""

import functools
import re

import numpy as np

from ...model.errors import InputError
from ..cells.values import DECLARED
from ..decoding import lines_of
from ..grid import Grid, Numbering
from ..limits import check_size
from .source import File

_QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*" """.strip()
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.+)", re.IGNORECASE)
_PIECE = re.compile(rf"{_QUOTED}|[^,'\"%]+|.")
_TOKEN = re.compile(rf"{_QUOTED}|[^,\s]+")
_BRACED = re.compile(rf"\{{((?:{_QUOTED}|[^}}'\"])*)\}}")
_WEIGHT = re.compile(r"\{[0-9.\s]+\}")
_START = re.compile(r"@(relation|attribute)\s", re.IGNORECASE)


def recognises(file: File) -> bool:
    first = next((line for line in lines_of(file.text) if line.strip() and not line.lstrip().startswith("%")), "")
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


def _cell(text: str, is_text: bool) -> str:
    """Only a bare ? is a gap. Any other cell of a nominal or string attribute is a value, as it is written."""
    return DECLARED + _unquoted(text) if is_text and text.strip() not in ("?", "") else _unquoted(text)


def _dense_row(line: str, count: int) -> list[str]:
    """Weka takes tabs and spaces between values too, and a weight in braces after them."""
    fields = _fields(line)
    if len(fields) not in (count, count + 1) or (len(fields) == count > 1 and _WEIGHT.fullmatch(fields[-1].strip())):
        fields = _TOKEN.findall(",".join(fields))
    return fields[:-1] if len(fields) == count + 1 and _WEIGHT.fullmatch(fields[-1].strip()) else fields


def _sparse_row(line: str, defaults: list[str], place: str) -> list[str]:
    row, inside = defaults.copy(), _BRACED.match(line)
    for entry in filter(str.strip, _fields(inside[1] if inside else "?")):
        index, *value = entry.split(None, 1)
        if not value or not index.isdecimal() or len(index) > 9 or int(index) >= len(row):
            raise InputError(f"{place}: {entry.strip()!r} is not an attribute's number and a value")
        row[int(index)] = value[0]
    return row


def read(file: File) -> Grid:
    source, text = file.source, file.text
    names, are_text = list[str](), list[bool]()
    defaults: list[str] = []  # what a sparse row leaves out: zero, or the first nominal value
    numbering, rows, in_data, cell = Numbering(), [], False, functools.cache(_cell)
    for number, raw in enumerate(lines_of(text), 1):
        line, place = raw.strip(), f"{source}, line {number}"
        if not line or line.startswith("%") or (not in_data and line.lower().startswith("@relation")):
            continue
        if in_data:
            row = _sparse_row(line, defaults, place) if line.startswith("{") else _dense_row(line, len(names))
            if len(row) != len(names):
                raise InputError(f"{place}: {len(row)} values, but {len(names)} attributes are declared")
            rows.append(np.fromiter(map(numbering.__getitem__, map(cell, row, are_text)), np.int32))
        elif line.lower().startswith("@data"):
            in_data = True
            check_size(source, text.count("\n") - number, len(names))
        elif (attribute := _ATTRIBUTE.fullmatch(line)) and not attribute[2].lower().startswith("relational"):
            names.append(_unquoted(attribute[1]))
            nominal = attribute[2].startswith("{")
            are_text.append(nominal or attribute[2].lower().startswith("string"))
            defaults.append(_fields(attribute[2][1:].rpartition("}")[0])[0] if nominal else "0")
        else:
            raise InputError(f"{place}: expected @data, or @attribute with a name and a plain type")
    if not rows or not names:
        raise InputError(f"{source}: the ARFF file has no attributes, or no rows after @data")
    cells = np.array([[numbering[name] for name in names], *rows], np.int32)
    return Grid(source, cells, numbering.texts(), header=True, notes=["ARFF"])
