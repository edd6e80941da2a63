"""The small files that go with a table: costs, claimed tests and stored results."""

import csv
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..costs import Costs, parse_cost, scale_costs
from ..errors import InputError
from ..result import Check, ClaimsAudit, Explanation, MethodAudit, Solution
from ..table import Table
from . import WORKBOOK_MARKS
from .cells import clean, value_of
from .decoding import decode, read_bytes, read_text
from .delimited import lines_of, read_delimited
from .interpret import split_names

CostSource = str | os.PathLike[str] | Mapping[str, Any]
ClaimSource = str | os.PathLike[str] | Solution | Iterable[str | Iterable[str]]

RESULT_FORMAT = 1


def read_costs(table: Table, costs: CostSource) -> Costs:
    """Costs from a mapping, or from a file with a column's name and its cost on each line."""
    if not isinstance(costs, str | os.PathLike):
        return scale_costs(table, {str(name): cost for name, cost in costs.items()})
    source, data = read_bytes(os.fspath(costs))
    if data.startswith(WORKBOOK_MARKS):
        from .spreadsheet import read_sheet

        records = read_sheet(source, data, None)[0]
    else:
        records = read_delimited(source, decode(source, data, None), None)[0]
    texts, known = records.numbering.texts(), {*table.columns, *table._aside}
    given: dict[str, object] = {}
    for record in range(len(records.lines)):
        row, place = [texts[cell] for cell in records.row(record)], records.place(record)
        row = row[next(at for at, text in enumerate(row) if text) :]
        row = row[::-1] if len(row) == 2 and row[1] in known and row[0] not in known else row
        is_heading = not given and (len(row) != 2 or isinstance(value_of(row[1]), str))
        if row[0] not in known and (is_heading or row[0].startswith("#")):
            continue
        if len(row) != 2:
            raise InputError(
                f"{place}: expected a column's name and its cost, but found {len(row)} cell{'s' * (len(row) > 1)}"
            )
        if row[0] not in known:
            table.positions(row[:1], place)
        if row[0] in given:
            raise InputError(f"{place}: {row[0]} has a cost already")
        value = value_of(row[1])
        given[row[0]] = parse_cost(row[1] if isinstance(value, str) else str(value), place)
    return scale_costs(table, given, source)


def _names_in(line: str, known: set[str]) -> list[str]:
    """The names on a line, split in whichever way gives the most that the table knows."""
    line = clean(line)
    bare = line.strip("{}[]()")
    ways = [
        next(csv.reader([text], delimiter=mark, skipinitialspace=True))
        for text in (line, bare)
        for mark in ",;\t"
        if text
    ]
    ways = [[clean(name) for name in way if clean(name)] for way in (*ways, bare.split())]
    # Our own CSV puts a quote mark before a name that a spreadsheet would take for a formula.
    ways = [
        [
            name if name in known else name[1:] if name[1:] in known and name[0] == "'" else name.strip("'")
            for name in way
        ]
        for way in ways
    ]
    return max(ways, key=lambda way: (bool(way) and known.issuperset(way), sum(name in known for name in way)))


def _listed_in_json(source: str, text: str) -> list[tuple[str, Any]] | None:
    try:
        documents = [json.loads(text)]
    except (ValueError, RecursionError):
        try:
            documents = [json.loads(line) for line in lines_of(text) if line.strip()]
        except (ValueError, RecursionError) as error:
            if text.lstrip().removeprefix("{").lstrip().startswith('"') and text.lstrip().startswith("{"):
                raise InputError(f"{source}: not valid JSON ({error})") from None
            return None
    if len(documents) == 1 and isinstance(documents[0], dict):
        result = documents[0].get("exact", documents[0])
        if not isinstance(result, dict) or not isinstance(result.get("tests"), list):
            raise InputError(f'{source}: the JSON object has no list of "tests"')
        _check_format(source, {"format": RESULT_FORMAT} | result)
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


def read_claims(table: Table, claims: ClaimSource) -> list[list[int]]:
    """Claimed tests, as column positions: from a file with a test on each line, our JSON, or a list."""
    source = "claims"
    if isinstance(claims, str | os.PathLike):
        source, text = read_text(os.fspath(claims))
        listed = _listed_in_json(source, text)
        if listed is None:
            known = set(table.columns)
            try:
                lines = [(number, line, _names_in(line, known)) for number, line in enumerate(lines_of(text), 1)]
            except csv.Error as error:
                raise InputError(f"{source}: {error}") from None
            listed = [
                (f"{source}, line {number}", names)
                for number, line, names in lines
                if names and (names[0] in known or not line.lstrip().startswith(("#", "sep=")))
            ]
    else:
        tests = claims.tests if isinstance(claims, Solution) else claims
        listed = [(f"claim {number}", split_names(test, table.columns)) for number, test in enumerate(tests, 1)]
    if not listed:
        raise InputError(f"{source}: no test is claimed")
    return [table.positions(names, place) for place, names in listed]


def _check_format(source: str, data: object) -> None:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{source}: not a result of mintest")
    if data["format"] != RESULT_FORMAT:
        raise InputError(f"{source}: result format {data['format']} is not known to this version; upgrade mintest")


def load_result(path: str | os.PathLike[str]) -> Solution | MethodAudit | ClaimsAudit | Check | Explanation:
    """Open what `solve`, `audit`, `check` or `explain` printed with `--json`."""
    source, text = read_text(os.fspath(path))
    try:
        data = json.loads(text)
        _check_format(source, data)
        if "exact" in data:
            return ClaimsAudit._from_dict(data) if "claims" in data else MethodAudit._from_dict(data)
        if "rounds" in data:
            return Explanation._from_dict(data)
        return Check._from_dict(data) if "is_test" in data else Solution._from_dict(data)
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError) as error:
        raise InputError(f"{source}: not a whole result of mintest ({error})") from None
