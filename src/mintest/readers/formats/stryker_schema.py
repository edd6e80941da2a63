"""What is read of a Stryker report, under the schema's own names. Only such a report loads msgspec."""

from typing import Any

import msgspec
from msgspec import Struct

from ...model.errors import InputError


class _Position(Struct):
    line: int


class _Location(Struct):
    start: _Position


class _Mutant(Struct):
    id: str | int
    mutatorName: str
    location: _Location
    status: str
    killedBy: list[str | int] | None = None
    coveredBy: list[str | int] | None = None


class _File(Struct):
    mutants: list[_Mutant]


class _Test(Struct):
    id: str | int
    name: str


class _TestFile(Struct):
    tests: list[_Test]


class Report(Struct):
    files: dict[str, _File]
    testFiles: dict[str, _TestFile] = {}
    config: dict[str, Any] = {}


def decode(source: str, text: str) -> Report:
    try:
        return msgspec.json.decode(text, type=Report)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{source}: not a whole report of Stryker: {error!s:.200}") from None
