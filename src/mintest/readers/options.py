"""How a table is to be read."""

from collections.abc import Sequence
from typing import Any, TypedDict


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


def stored_settings(options: dict[str, Any]) -> dict[str, Any]:
    """The options that differ from their defaults."""
    return {
        name: value
        for name, value in options.items()
        if value or (value is not None and name in ("header", "skip_rows", "max_missing"))
    }
