"""How a table is to be read."""

from collections.abc import Sequence
from typing import TypedDict


class ReadOptions(TypedDict, total=False):
    """How to read a table: the keyword arguments that every function takes. docs/tables.md describes them."""

    class_column: str | None
    id_column: str | None
    include: Sequence[str]
    exclude: Sequence[str]
    missing: Sequence[str]
    transpose: bool
    strict: bool
    header: bool | None
    encoding: str | None
    delimiter: str | None
    sheet: str | None
