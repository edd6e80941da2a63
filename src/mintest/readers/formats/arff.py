"""Weka's ARFF, dense and sparse, and KEEL's variant of it."""

import functools
import re
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.table import find_column
from ..cells.values import DECLARED, as_number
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
_KEEL = re.compile(r"@(input|output)s?\s+(.*)", re.IGNORECASE)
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
    """Only a bare ?, or KEEL's <null>, is a gap. Any other cell of a nominal or string attribute is a value."""
    if text.strip() in ("?", "", "<null>"):
        return "?" if text.strip() else ""
    return DECLARED + _unquoted(text) if is_text else as_number(_unquoted(text))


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


def _keel_grid(grid: Grid, names: list[str], roles: dict[str, list[str]]) -> Grid:
    """Only the inputs are candidates, and a single output is the class."""
    positions = {name: position for position, name in enumerate(names)}
    named = {
        role: [find_column(name, positions, f"{grid.source}, @{role}s") for name in given]
        for role, given in roles.items()
    }
    outputs = named.get("output", [])
    aside = set(range(len(names))).difference(named["input"]) if "input" in named else outputs
    return replace(grid, aside=frozenset(aside), label=outputs[0] if len(outputs) == 1 else None)


def read(file: File) -> Grid:
    source, text = file.source, file.text
    names, are_text, roles = list[str](), list[bool](), dict[str, list[str]]()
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
        elif keel := _KEEL.fullmatch(line):
            roles[keel[1].lower()] = [_unquoted(name) for name in _fields(keel[2])]
        elif (attribute := _ATTRIBUTE.fullmatch(line)) and not attribute[2].lower().startswith("relational"):
            names.append(_unquoted(attribute[1]))
            nominal = attribute[2].startswith("{")
            are_text.append(nominal or attribute[2].lower().startswith("string"))
            defaults.append(_fields(attribute[2][1:].rpartition("}")[0])[0] if nominal else "0")
        else:
            raise InputError(f"{place}: expected @data, or @attribute with a name and a plain type")
    if not rows or not names:
        raise InputError(f"{source}: the ARFF file has no attributes, or no rows after @data")
    if roles:
        return _keel_grid(Grid(source, np.array(rows), numbering.texts(), names=names, notes=["KEEL"]), names, roles)
    cells = np.array([[numbering[name] for name in names], *rows], np.int32)
    return Grid(source, cells, numbering.texts(), header=True, notes=["ARFF"])
