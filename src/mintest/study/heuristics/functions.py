"""Heuristics that are Python functions: found where the study starts, and loaded and called in a host."""

import functools
import importlib.util
import io
import numbers
import pickle
import random
import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from ...model.errors import InputError
from ...model.results import Solution
from ...model.table import Table
from ...readers.layout.names import split_names
from ...readers.random_tables import boolean_table
from .replies import Reply
from .sources import fingerprint, is_library, module_files, own_files, with_imports
from .usual import ESTIMATORS, USUAL


@dataclass(frozen=True)
class Function:
    name: str
    source: str = ""  # its fingerprint; ours have none
    folder: str = ""  # where its modules lie
    address: str = ""  # file.py:function or module:function
    files: tuple[Path, ...] = ()
    pickled: bytes = b""


def named_function(name: str, address: str, folder: Path) -> Function:
    """One of the usual ones, `file.py:function` or `module:function`. Paths start from the folder."""
    if address in USUAL and name == address:
        return Function(name)
    place, _, function = address.rpartition(":")
    if not place or not function:
        raise InputError(f"the heuristic {address!r} is none of {', '.join(USUAL)}, nor FILE.py:FUNCTION")
    if place.endswith(".py"):
        path = (folder / place).resolve()
        files, folder, address = [path] * path.is_file(), path.parent, f"{path}:{function}"
    else:
        files = module_files(place.partition(".")[0], folder)
        address = f"{files[0]}:{function}" if files == [folder / f"{place}.py"] else address
    if not files:
        sought = f"file {folder / Path(place).name}" if place.endswith(".py") else f"module {place!r} in {folder}"
        raise InputError(f"the heuristic {name!r} cannot be loaded: there is no {sought}")
    files = with_imports(files, folder)
    return Function(name, fingerprint(files, function.encode()), str(folder), address, tuple(files))


def given_function(name: str, function: Callable[[Table], Any]) -> Function:
    """One that a notebook or a script defines travels whole, with the values that it uses."""
    import cloudpickle

    modules = set[str]()

    class Noting(cloudpickle.Pickler):
        def reducer_override(self, value: Any) -> Any:
            modules.add(value.__name__ if isinstance(value, ModuleType) else str(getattr(value, "__module__", "")))
            return super().reducer_override(value)

    try:
        Noting(stream := io.BytesIO()).dump(function)
    except Exception as error:  # pickling runs the researcher's code
        raise InputError(
            f"the heuristic {name!r} cannot be sent to a worker, because of a value that it uses: {error}"
        ) from None
    folder, tops = Path.cwd(), sorted({module.partition(".")[0] for module in modules} - {"__main__", ""})
    files = with_imports([path for top in tops for path in own_files(top, folder)], folder)
    return Function(name, fingerprint(files, stream.getvalue()), str(folder), "", tuple(files), stream.getvalue())


def _failure(error: BaseException) -> Reply:
    """With the innermost line that is the researcher's own."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_library(frame.filename) and not frame.filename.startswith("<frozen")]
    line = f"{Path(own[-1].filename).name}, line {own[-1].lineno}" if own else None
    return Reply(error=f"{type(error).__name__}: {error}", line=line)


def _module(place: str) -> ModuleType:
    if not place.endswith(".py"):
        return importlib.import_module(place)
    name = Path(place).stem
    while name in sys.modules and getattr(sys.modules[name], "__file__", None) != place:
        name += "_"  # it must not replace a module that is in use
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, place)
        assert spec is not None and spec.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


@functools.cache
def _loaded(heuristic: Function) -> Any:
    if not heuristic.source:
        ours = (USUAL | ESTIMATORS)[heuristic.name]
        ours(boolean_table(np.random.default_rng(0).integers(0, 2, (20, 12), np.int8), ""))  # kernels load untimed
        return ours
    place, _, function = heuristic.address.rpartition(":")
    if fingerprint(heuristic.files, heuristic.pickled or function.encode()) != heuristic.source:
        raise InputError("its files are not those that the run began with; the same command resumes")
    sys.dont_write_bytecode = True  # that could hide an edit within the same second
    if heuristic.folder not in sys.path[:1]:
        sys.path.insert(0, heuristic.folder)
    if heuristic.pickled:
        return pickle.loads(heuristic.pickled)
    return functools.reduce(getattr, function.split("."), _module(place))


def load(heuristic: Function) -> None:
    try:
        found = _loaded(heuristic)
    except BaseException as error:  # importing runs the researcher's code
        reply = _failure(error)
        cause = error if isinstance(error, InputError) else f"{reply.error}{f' ({reply.line})' * bool(reply.line)}"
        raise InputError(f"the heuristic {heuristic.name!r} cannot be loaded: {cause}") from None
    if not callable(found):
        raise InputError(f"the heuristic {heuristic.name!r} is not a function")


def _is_flag(item: Any) -> bool:
    return isinstance(item, bool | np.bool_)


def _is_whole(item: Any) -> bool:
    return isinstance(item, numbers.Real) and not _is_flag(item) and float(item).is_integer()


def _positions(table: Table, test: Any) -> list[int]:
    items, width = split_names(test, table.columns) if isinstance(test, str) else list(test), len(table.columns)
    if len(items) == width and all(map(_is_flag, items)):
        return np.flatnonzero(items).tolist()
    for item in items:
        if not isinstance(item, str) and not (_is_whole(item) and -width <= item < width):
            raise ValueError(f"it returned {item!r:.40} as a column, which is no name and no position below {width}")
    return table.positions(item if isinstance(item, str) else table.columns[int(item)] for item in items)


def _understood(returned: Any, table: Table) -> int | list[list[int]]:
    if _is_whole(returned):
        return int(returned)
    returned = returned.tests if isinstance(returned, Solution) else returned
    if isinstance(returned, str):
        return [_positions(table, returned)]
    if not np.iterable(returned):
        raise TypeError(f"it returned {returned!r:.40}, which is no length, test or list of tests")
    items = list(returned)
    several = any(np.iterable(item) and not isinstance(item, str) for item in items)
    return [_positions(table, test) for test in (items if several else [items])]


def call(heuristic: Function, table: Table, seed: int) -> Reply:
    random.seed(seed)
    np.random.seed(seed % 2**32)
    start = time.perf_counter()
    try:
        return Reply(_understood(_loaded(heuristic)(table), table), time.perf_counter() - start)
    except BaseException as error:
        return _failure(error)
