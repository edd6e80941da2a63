"""The cache of compiled kernels.

Numba stamps a kernel with its own file alone, so a fix in an inlined helper would never reach it, and it trusts
whatever it reads back. Here the stamp covers every source that the kernel can see, and each file has a checksum.
"""

import functools
import hashlib
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from ...model.errors import InputError
from ..files import writing

_IMPORT = re.compile(rb"^ *from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_CHECKSUM_BYTES = 32


@functools.cache
def _read(path: Path) -> tuple[bytes, list[Path]]:
    """A file's hash, and the files of the package that it imports. The package imports itself only by dots."""
    source, imported = path.read_bytes(), []
    for dots, module, names in _IMPORT.findall(source):
        base = path.parents[len(dots) - 1].joinpath(*module.decode().split("."))
        inner = [base / name.decode() for name in re.findall(rb"\w+", names)] if base.is_dir() else []
        imported += [file for at in (base, *inner) for file in (at.with_suffix(".py"), at / "__init__.py")]
    return hashlib.sha256(source).digest(), [file for file in imported if file.is_file()]


def source_stamp(function: Callable[..., Any]) -> bytes | None:
    """A hash of the function's file and of all that it imports, directly or not. None if there is no source."""
    waiting, seen = [Path(function.__code__.co_filename)], dict[Path, bytes]()
    try:
        while waiting:
            if (path := waiting.pop()) not in seen:
                seen[path], imported = _read(path)
                waiting += imported
    except OSError:
        return None
    versions = f"{numba.__version__} {llvmlite.__version__} {np.__version__} {numba.config.OPT}"
    return hashlib.sha256(b"".join([*seen.values(), versions.encode()])).digest()


class _Files:
    """A file for each signature and processor. One that is stale or damaged counts as absent, and is written again."""

    def __init__(self, folder: str, name: str, stamp: bytes) -> None:
        self._folder, self._name, self._stamp = Path(folder), name, stamp

    def _path(self, key: tuple[Any, ...]) -> Path:
        signature, processor = key[:2]
        variant = hashlib.sha256(f"{signature} {processor} {numba.config.BOUNDSCHECK}".encode()).hexdigest()[:16]
        return self._folder / f"{self._name}.{variant}.nbc"

    def _checksum(self, path: Path, payload: bytes) -> bytes:
        return hashlib.sha256(self._stamp + path.name.encode() + payload).digest()

    def load(self, key: tuple[Any, ...]) -> Any:
        path = self._path(key)
        try:
            content = path.read_bytes()
        except OSError:
            return None
        checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return pickle.loads(payload) if checksum == self._checksum(path, payload) else None

    def save(self, key: tuple[Any, ...], compiled: Any) -> None:
        path, payload = self._path(key), dumps(compiled)
        with suppress(InputError), writing(path, binary=True) as file:  # a full disk costs only the next start
            file.write(self._checksum(path, payload) + payload)


class KernelCache(FunctionCache):
    """Numba's choice of folder and its way to store machine code, with our files."""

    def __init__(self, function: Callable[..., Any], stamp: bytes) -> None:
        super().__init__(function)
        name = re.sub(
            r"-\d+\.", ".", self._impl.filename_base
        )  # without the line number, so that edits leave no litter
        self._cache_file = _Files(self.cache_path, name, stamp)
