"""How a table is to be read."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, TypedDict

from ..model.errors import InputError

CELLS = ("auto", "plain", "text", "genotypes", "alleles", "states", "presence")
GAPS = ("unknown", "value")
FLAGS, NAMES = (
    ("cuts", "transpose", "strict", "header", "cover"),
    ("class_column", "id_column", "sheet", "against", "split"),
)


class ReadOptions(TypedDict, total=False):
    """How to read a table: the keyword arguments that every function takes. docs/tables.md describes them."""

    class_column: str | None
    id_column: str | None
    include: Sequence[str]
    exclude: Sequence[str]
    include_file: str | PathLike[str] | None
    exclude_file: str | PathLike[str] | None
    against: str | None
    cover: bool
    exclude_rows: Sequence[str]
    exclude_rows_file: str | PathLike[str] | None
    long: str | Sequence[str] | None
    split: str | None
    missing: Sequence[str]
    positive: str | float | Sequence[str | float]
    cells: str
    gaps: str
    resolution: float | str | Sequence[float | str] | Mapping[str, float | str] | None
    cuts: bool
    max_missing: float | None
    min_frequency: float | None
    transpose: bool
    strict: bool
    header: bool | None
    skip_rows: int | None
    input_format: str | None
    encoding: str | None
    delimiter: str | None
    sheet: str | None


def check_options(options: ReadOptions) -> None:
    if unknown := options.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    for name, choices in (("cells", CELLS), ("gaps", GAPS)):
        if options.get(name, choices[0]) not in choices:
            raise InputError(f"--{name} takes {', '.join(choices)}, not {options.get(name)!r}")
    for flag, share in (
        ("--max-missing", options.get("max_missing")),
        ("--min-frequency", options.get("min_frequency")),
    ):
        if share is not None and not (isinstance(share, int | float) and 0 <= share <= 1):
            raise InputError(f"{flag} takes a share from 0 to 1, such as 0.1, not {share!r}")
    if (rows := options.get("skip_rows")) is not None and not (isinstance(rows, int) and rows >= 0):
        raise InputError(f"--skip-rows takes a whole number from 0, not {rows!r}")
    measured = bool(as_list(options.get("resolution")))
    if options.get("cuts") and measured:
        raise InputError("--cuts and --resolution are two ways to compare numbers: give one of them")
    if (options.get("cuts") or measured) and (cells := options.get("cells", "auto")) not in ("auto", "plain"):
        raise InputError(
            f"--cells {cells} reads no cell as a measurement, so it does not go with --cuts or --resolution"
        )
    if as_list(options.get("positive")) and (options.get("cuts") or measured or options.get("cells") == "presence"):
        raise InputError("--positive makes every cell 0 or 1, so it does not go with --cuts, --resolution or presence")
    if (split := options.get("split")) is not None and not (options.get("long") and len(str(split)) == 1):
        raise InputError("--split takes one character, and goes with --long ROW,COLUMN")
    if options.get("cover") and options.get("against") is not None:
        raise InputError("--cover is --against a row of zeros: give one of them")
    if options.get("cover") and options.get("cuts"):
        raise InputError("--cover asks only whether a cell is 0, which leaves --cuts nothing to choose; give --against")


def as_list(given: Any) -> list[str]:
    """One item or several, as texts."""
    return (
        []
        if given is None
        else list(map(str, given if isinstance(given, Iterable) and not isinstance(given, str) else [given]))
    )


def stored_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that differ from their defaults, each as the reader takes it: a flag by its truth, a name as text."""
    zero_counts, defaults = ("header", "skip_rows", "max_missing", *NAMES), {"cells": CELLS[0], "gaps": GAPS[0]}
    return {
        name: bool(value) if name in FLAGS else str(value) if name in NAMES else value
        for name, value in options.items()
        if (value is not None if name in zero_counts else value) and value != defaults.get(name)
    }
