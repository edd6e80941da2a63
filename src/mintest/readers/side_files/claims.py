"""Claimed tests, from a list or a file."""

import json
import os
from collections.abc import Iterable
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.results import Solution
from ...model.table import Table
from ..decoding import lines_of, read_text
from ..layout.names import split_names
from .names import named_lines
from .results import RESULT_FORMAT, check_format

ClaimSource = str | os.PathLike[str] | Solution | Iterable[str | Iterable[str]]


def _listed_in_json(source: str, text: str) -> list[tuple[str, Any]] | None:
    try:
        documents = [json.loads(text)]
    except (ValueError, RecursionError):
        try:
            documents = [json.loads(line) for line in lines_of(text) if line.strip()]
        except (ValueError, RecursionError):
            if text.lstrip().removeprefix("{").lstrip().startswith('"') and text.lstrip().startswith("{"):
                raise InputError(f"{source}: not valid JSON; it is damaged or cut off") from None
            return None
    if len(documents) == 1 and isinstance(documents[0], dict):
        result = documents[0].get("exact", documents[0])
        if not isinstance(result, dict) or not isinstance(result.get("tests"), list):
            raise InputError(f'{source}: the JSON object has no list of "tests"')
        check_format(source, {"format": RESULT_FORMAT} | result)
        documents = result["tests"]
    elif (
        len(documents) == 1 and isinstance(documents[0], list) and any(isinstance(item, list) for item in documents[0])
    ):
        documents = documents[0]
    if not all(isinstance(test, list) for test in documents):
        if text.lstrip().startswith(("[", "{")):
            raise InputError(f"{source}: each test in the JSON must be a list of column names")
        return None
    return [(f"{source}, test {number}", test) for number, test in enumerate(documents, 1)]


def _positions(table: Table, source: str, listed: list[tuple[str, Any]]) -> list[list[int]]:
    if not listed:
        raise InputError(f"{source}: no test is claimed")
    return [table.positions(names, place) for place, names in listed]


def claims_in(table: Table, source: str, text: str) -> list[list[int]]:
    listed = _listed_in_json(source, text)
    return _positions(table, source, named_lines(source, text, set(table.columns)) if listed is None else listed)


class Claims(NamedTuple):
    tests: list[list[int]]
    may_be_one: bool = False  # whether they are a file's lines, each with another name


def read_claims(table: Table, claims: ClaimSource) -> Claims:
    """Claimed tests, as column positions: from a file with a test on each line, our JSON, or a list."""
    if isinstance(claims, str | os.PathLike):
        source, text = read_text(os.fspath(claims))
        found = claims_in(table, source, text)
        lone = {test[0] for test in found if len(test) == 1}
        return Claims(found, len(lone) == len(found) > 1 and _listed_in_json(source, text) is None)
    tests = claims.tests if isinstance(claims, Solution) else claims
    listed = [(f"claim {number}", split_names(test, table.columns)) for number, test in enumerate(tests, 1)]
    return Claims(_positions(table, "claims", listed))
