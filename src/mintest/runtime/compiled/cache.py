"""The cache of compiled kernels: a file for each kernel and processor.

Its checksum covers the code, every source that the kernel can see, and the compiler's version. A file that is stale or
damaged counts as absent, and is written again.
"""

import functools
import hashlib
import os
import re
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import llvmlite
import numpy as np
from llvmlite import binding

from ...model.errors import InputError
from ..files import writing
from .recipe import Recipe

_IMPORT = re.compile(rb"\n *from (\.+)([\w.]*) import (\([^)]*\)|.*)")
_CHECKSUM_BYTES = 32
_SETTINGS = "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE"


@functools.cache
def _read(path: str) -> tuple[bytes, list[str]]:
    """A file's hash, and the files of the package that it imports. The package imports itself only by dots."""
    with open(path, "rb") as file:
        source, imported = file.read(), []
    for dots, module, names in _IMPORT.findall(b"\n" + source):
        base = os.path.normpath(os.path.join(path, *[".."] * len(dots), *module.decode().split(".")))
        if os.path.isdir(base):
            inner = [os.path.join(base, name.decode()) for name in re.findall(rb"\w+", names)]
            imported += [file for at in (base, *inner) for file in (f"{at}.py", os.path.join(at, "__init__.py"))]
        else:
            imported.append(f"{base}.py")
    return hashlib.sha256(source).digest(), list(filter(os.path.isfile, imported))


@functools.cache
def _versions() -> bytes:
    """Numba's is read from its file, since importing it takes longer than solving a small table."""
    numba = find_spec("numba")
    stated = Path(numba.origin if numba and numba.origin else "").with_name("_version.py").read_bytes()
    return stated + f"{llvmlite.__version__} {np.__version__}".encode()


def _stamp(path: str) -> bytes | None:
    """A hash of the file and of all that it imports, directly or not. None if there is no source."""
    waiting, seen = [path, os.path.join(os.path.dirname(__file__), "__init__.py")], dict[str, bytes]()
    try:
        while waiting:
            if (path := waiting.pop()) not in seen:
                seen[path], imported = _read(path)
                waiting += imported
        return hashlib.sha256(b"".join([*seen.values(), _versions()])).digest()
    except (OSError, ValueError):
        return None


def _short_hash(*things: object) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:12]


@functools.cache
def _processor() -> str:
    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell on every system
        features = binding.get_host_cpu_features().flatten()
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    host = binding.get_process_triple(), binding.get_host_cpu_name(), sorted(features.split(","))
    return _short_hash(host, settings, sys.implementation.cache_tag)


@functools.cache
def folders() -> list[Path]:
    """Where the cache may lie, best first. Outside the package, each installation has a folder of its own."""
    here = Path(__file__).parent
    users = {"win32": os.environ.get("LOCALAPPDATA"), "darwin": "~/Library/Caches"}.get(sys.platform)
    chosen, users = os.environ.get("NUMBA_CACHE_DIR"), users or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    own = Path(os.path.abspath(chosen or os.path.expanduser(users)), "mintest", _short_hash(here))
    return [own] if chosen else [here / "__pycache__", own]


@functools.cache
def writable_folder() -> Path | None:
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            # On Windows `os.access` always says yes, and `tempfile` then tries without end.
            (probe := folder / f".{os.getpid()}.tmp").touch()
            probe.unlink()
            return folder
    return None


class CachedCode:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        # Now, since the files may be upgraded while this process runs.
        self.stamp = _stamp(recipe.function.__code__.co_filename)

    @property
    def _name(self) -> str:
        return f"{self.recipe.name}.{_processor()}.code"

    def _checksum(self, code: bytes) -> bytes | None:
        return self.stamp and hashlib.sha256(self.stamp + self._name.encode() + code).digest()

    def read(self) -> bytes | None:
        for folder in folders():
            with suppress(OSError):
                content = (folder / self._name).read_bytes()
                if content[:_CHECKSUM_BYTES] == self._checksum(content[_CHECKSUM_BYTES:]):
                    return content[_CHECKSUM_BYTES:]
        return None

    def is_there(self) -> bool:
        return self.read() is not None

    def write(self, code: bytes) -> None:
        if (checksum := self._checksum(code)) and (folder := writable_folder()):
            with suppress(InputError), writing(folder / self._name, binary=True) as file:  # a full disk costs only time
                file.write(checksum + code)
