"""Which reading of a table a certificate is checked on. It is always one of today's, with settings that are shown."""

import os
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple, cast

from ..model.errors import InputError
from ..model.table import Table
from ..readers import Source, load_table
from ..readers.options import ReadOptions, stored_settings
from ..readers.unpacking import STDIN, Content
from ..verifier.certificate import digest

# What turns off the detections that earlier releases lacked.
_CELLS: list[dict[str, Any]] = [{}, {"cells": "plain"}, {"cells": "text"}]
_LAYOUTS: list[dict[str, Any]] = [{}, {"skip_rows": 0}, {"skip_rows": 0, "input_format": "delimited"}]


class Reading(NamedTuple):
    table: Table | InputError
    settings: dict[str, Any]
    same: bool = False  # as the table that was certified
    warned: tuple[warnings.WarningMessage, ...] = ()


def _read(source: Source | Content, settings: dict[str, Any], certified: str) -> Reading:
    with warnings.catch_warnings(record=True, action="always") as warned:
        try:
            table = load_table(source, cast(ReadOptions, settings))
        except InputError as error:
            return Reading(error, settings)
    return Reading(table, settings, digest(table) == certified, tuple(warned or ()))


def _rereadable(source: Source) -> Source | Content:
    if isinstance(source, Iterator):
        return [list(row) if isinstance(row, Iterator) else row for row in source]
    return Content(os.fspath(source)) if isinstance(source, str | os.PathLike) else source


def _as_certified(source: Source | Content, settings: dict[str, Any], certified: str) -> Reading | None:
    """A stated setting is never overruled."""
    for added in (cells | layout for layout in _LAYOUTS for cells in _CELLS):
        if added and added.keys().isdisjoint(settings) and (found := _read(source, settings | added, certified)).same:
            return found
    return None


def _of_table(table: Table, settings: dict[str, Any], certified: str, earlier: bool) -> Reading:
    """A Table has been read already, so its own settings are the ones to show."""
    table = load_table(table, {"strict": bool(settings.get("strict"))})
    own = Reading(table, stored_settings(table.account.options), digest(table) == certified)
    if earlier and not own.same and table.account.path not in (None, STDIN) and os.path.isfile(table.account.path):
        with suppress(InputError):
            content = Content(table.account.path)
            if _read(content, settings, digest(table)).same:
                return _as_certified(content, settings, certified) or own
    return own


def reading_for(source: Source, settings: dict[str, Any], certified: str, earlier: bool) -> Reading:
    """The table with the stated settings; or with those that read it today as an `earlier` release did."""
    if isinstance(source, Table):
        return _of_table(source, settings, certified, earlier)
    given = _rereadable(source)
    reading = _read(given, settings, certified)
    if earlier and not reading.same:
        reading = _as_certified(given, settings, certified) or reading
    for each in reading.warned:
        warnings.warn(each.message, stacklevel=3)
    return reading
