"""Files, arrays and data frames to a Table."""

import os
import time
from collections.abc import Iterable
from typing import Any

from ..model.errors import InputError
from ..model.table import Table, with_account
from .doubting import noting_doubts
from .formats import read_file
from .formats.objects import read_object
from .interpret import interpret
from .options import ReadOptions, as_list, check_options, stored_settings
from .unpacking import Content

Source = Table | str | os.PathLike[str] | Iterable[Any]


def load_table(source: Source | Content, options: ReadOptions, quietly: bool = False) -> Table:
    check_options(options)
    if options.get("positive") is not None:  # so that a 0 counts as given
        options = options | {"positive": as_list(options.get("positive"))}
    if isinstance(source, Table):
        if given := [name for name in stored_settings(options) if name != "strict" and options.get(name) is not False]:
            raise InputError(f"{given[0]} cannot change a Table that is already read: give it to read_table")
        return (
            with_account(source, options={**source.account.options, "strict": True})
            if options.get("strict")
            else source
        )
    start, path = time.perf_counter(), os.fspath(source) if isinstance(source, str | os.PathLike) else None
    source = source if path is None else Content(path)
    with noting_doubts(quietly) as doubts:
        grid = read_file(source, options) if isinstance(source, Content) else read_object(source, options)
        table = interpret(grid, options)
    return with_account(table, format=grid.format, doubts=tuple(doubts), path=path, seconds=time.perf_counter() - start)
