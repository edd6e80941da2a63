"""Other heuristics under the same study: finding them by name, and judging what they return."""

import importlib
import numbers
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..hitting.rows.separation import Separator
from ..model.errors import InputError
from ..model.results import Solution
from ..model.table import Table
from ..runtime import bits
from .usual_heuristics import USUAL

Heuristic = Callable[[Table], Any]


_added_folders: set[str] = set()


def _look_in(folder: str, module: str) -> None:
    """Put the folder on the path in place of an earlier study's, which may hold a module of the same name."""
    sys.path[:] = [entry for entry in sys.path if entry == folder or entry not in _added_folders]
    if folder not in sys.path:
        sys.path.append(folder)
        _added_folders.add(folder)
    loaded_from = os.path.dirname(getattr(sys.modules.get(module), "__file__", None) or "")
    if loaded_from != folder and loaded_from in _added_folders:
        del sys.modules[module]


def find_heuristic(name: str, folder: Path) -> Heuristic:
    """One of the usual ones, or `module:function`. The module may lie beside the configuration."""
    if name in USUAL:
        return USUAL[name]
    module, _, function = name.partition(":")
    if not module or not function:
        raise InputError(f"the heuristic {name!r} is none of {', '.join(USUAL)}, nor module:function")
    _look_in(str(folder), module)
    try:
        found = getattr(importlib.import_module(module), function)
    except Exception as error:  # importing runs the researcher's code
        raise InputError(f"the heuristic {name!r} cannot be loaded: {type(error).__name__}: {error}") from None
    if not callable(found):
        raise InputError(f"the heuristic {name!r} is not a function")
    return found


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Raise TimeoutError in foreign code after so long. That works only in a main thread, on Unix."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise TimeoutError(f"no answer in {seconds:g} s")

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _positions(table: Table, test: Any) -> frozenset[int]:
    return frozenset(table.positions(column if isinstance(column, str) else table.columns[column] for column in test))


def _judged(returned: Any, separator: Separator, exact: Solution) -> dict[str, Any]:
    if isinstance(returned, numbers.Integral):
        return {"length": int(returned)}
    items = list(returned)
    one_test = all(isinstance(item, str | numbers.Integral) for item in items)
    sets = {_positions(separator.table, test) for test in ([items] if one_test else items)}
    passed = separator.are_tests(np.array([bits.set_of(columns, separator.columns) for columns in sets]))
    lengths = [
        len(columns)
        for columns, is_test in zip(sets, passed, strict=True)
        if is_test and columns >= set(separator.table.included)
    ]
    return {
        "length": min(lengths, default=None),
        "claimed": len(sets),
        "valid": len(lengths),
        "minimal": lengths.count(exact.length),
    }


def try_heuristic(heuristic: Heuristic, separator: Separator, exact: Solution, seconds: float) -> dict[str, Any]:
    """The record of one call. A heuristic that fails costs only its own entry."""
    table, start = separator.table, time.perf_counter()
    try:
        with _alarm(seconds):
            returned = heuristic(
                replace(
                    table, codes=table.codes.copy(), classes=None if table.classes is None else table.classes.copy()
                )
            )
            return _judged(returned, separator, exact) | {"seconds": time.perf_counter() - start}
    except (Exception, SystemExit) as error:
        return {"length": None, "error": f"{type(error).__name__}: {error}"[:200]}
