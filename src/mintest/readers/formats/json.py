"""JSON: a list of records, one record on each line, an object of columns, or a list of rows."""

import json
import re
from dataclasses import replace
from typing import Any

from ...model.errors import InputError
from ..cells.values import Numeral, as_number
from ..decoding import lines_of
from ..grid import Grid
from .objects import read_columns, read_lists, read_records
from .source import File

_START = re.compile(r'\s*(\{\s*("(\\.|[^"\\])*"\s*:|\}\s*$)|\[\s*([\[{]|\]\s*$)|\[[^\n]*,[^\n]*\]\s*(\n\s*\[|$))')
_DECODER = json.JSONDecoder(  # numbers keep all their digits
    parse_float=lambda text: Numeral(as_number(text)), parse_int=Numeral, parse_constant=Numeral
)


def _without_comments(text: str) -> str:
    """No line of JSON begins like one, so this cannot cut into a string."""
    return re.sub(r"(?m)^[ \t]*(#|//|```).*", "", text)


def recognises(file: File) -> bool:
    text = _without_comments(file.text[: 1 << 20])
    return bool(_START.match(text)) and not re.match(r"\s*\[[^\[\]{}\"]*\]\s*[,;\t]", text)


def _documents(file: File) -> list[Any]:
    text = _without_comments(file.text)
    try:
        return [_DECODER.decode(text)]
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise file.error(error.lineno, f"not valid JSON ({error.msg})") from None
    documents = []
    for number, line in enumerate(lines_of(text), 1):
        try:
            documents += [_DECODER.decode(line)] if line.strip() else []
        except json.JSONDecodeError as error:
            raise file.error(number, f"not valid JSON Lines ({error.msg})") from None
    return documents


def read(file: File) -> Grid:
    nested = InputError(
        f"{file.source}: this is nested JSON; flatten it to a list of records with plain values, or to CSV"
    )
    try:
        documents = _documents(file)
    except RecursionError:
        raise nested from None
    whole = documents[0] if len(documents) == 1 else documents
    if isinstance(whole, dict) and not any(isinstance(value, list | dict) for value in whole.values()):
        whole = [whole]
    lines = list(whole.values()) if isinstance(whole, dict) else whole if isinstance(whole, list) else [whole]
    shape = dict if lines and isinstance(lines[0], dict) and isinstance(whole, list) else list
    if not all(isinstance(line, shape) for line in lines):
        raise nested
    if any(isinstance(cell, list | dict) for line in lines for cell in (line.values() if shape is dict else line)):
        raise nested
    if isinstance(whole, dict):
        grid = read_columns(file.source, whole)
    else:
        grid = (read_records if shape is dict else read_lists)(file.source, whole)
    return replace(grid, header=grid.header or None, notes=["JSON" if len(documents) == 1 else "JSON Lines"])
