"""Compiling on all cores. Numba holds the GIL and a lock of its own, so that takes processes.

The builders of one order share a pipe with a byte for each kernel, and write to the cache. They end when the pipe is
empty, or with the process that started them. Whatever they fail to deliver, the caller compiles itself.
"""

import atexit
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...model.errors import InputError
from .. import hosts, processes
from ..budget import bar, compiling, log, thread_count
from .cache import CachedCode, folders, writable_folder

TESTED_NUMBA = "numba>=0.61,<0.69"
POLL_SECONDS = 0.01
MOST_BUILDERS = 6  # each takes 200 MB, and more would wait for the largest kernel anyway

_PROGRAM = (
    "import gc, json, sys; gc.disable(); sys.path[:], jobs = json.loads(sys.argv[1]); "
    f"from {__package__}.compiler.builder import serve; serve(jobs)"
)
_orders: dict[CachedCode, list[subprocess.Popen[bytes]]] = {}
_announced = False


def _announce() -> None:
    global _announced
    if not _announced:
        _announced = True
        log.warning("compiling for this processor, which takes some seconds; later runs reuse the result")


def _can_start() -> bool:
    """In a frozen or embedded Python, `sys.executable` is some other program."""
    is_python = Path(sys.executable or "").name.lower().startswith("python") and not getattr(sys, "frozen", False)
    return is_python and writable_folder() is not None


def _start(codes: list[CachedCode], builders: list[subprocess.Popen[bytes]]) -> None:
    jobs = [(code.recipe.home, code.recipe.name) for code in codes]
    in_worker = hosts.is_host or ("multiprocessing" in sys.modules and sys.modules["multiprocessing"].parent_process())
    chosen = {"NUMBA_CACHE_DIR": str(folders()[0].parent.parent)} if os.environ.get("NUMBA_CACHE_DIR") else {}
    queue, feed = os.pipe()
    try:
        with open(feed, "wb") as file:
            file.write(bytes(range(len(jobs))))
        for _ in range(1 if in_worker else min(thread_count(None), len(jobs), MOST_BUILDERS)):
            builders.append(
                processes.start(
                    [sys.executable, "-P", "-c", _PROGRAM, json.dumps([list(map(os.path.abspath, sys.path)), jobs])],
                    stdin=queue,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | chosen | {"OPENBLAS_NUM_THREADS": "1", "NUMBA_DISABLE_JIT": "0"},
                )
            )
    finally:
        os.close(queue)


def _end(builders: list[subprocess.Popen[bytes]]) -> None:
    for builder in builders:
        builder.kill()
        builder.wait()


def order(codes: list[CachedCode], outliving: bool = False) -> None:
    """Have those compiled that are neither cached nor ordered yet, the largest first.

    Builders that nobody waits for must be `outliving`, or a series of short runs would never get their work.
    """
    missing = [code for code in codes if code not in _orders and code.stamp and not code.is_there()]
    builders: list[subprocess.Popen[bytes]] = []
    _orders.update(dict.fromkeys(missing, builders))
    if missing and _can_start():
        _announce()
        if not outliving:
            atexit.register(_end, builders)
        with suppress(OSError):
            _start(sorted(missing, key=lambda code: -code.recipe.size), builders)


def is_coming(code: CachedCode) -> bool:
    return any(builder.poll() is None for builder in _orders.get(code, ())) and not code.is_there()


def build(code: CachedCode) -> bytes:
    """Compile in this process."""
    _announce()
    try:
        from .compiler import compile_kernel

        compiled = compile_kernel(code.recipe)
    except MemoryError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {' '.join(str(error).split()):.150}"
        raise InputError(
            f"the installed Numba cannot compile our kernels ({cause}). Install one that can, with"
            f' pip install --force-reinstall "{TESTED_NUMBA}"'
            + ", and unset NUMBA_DISABLE_JIT"
            * ("NUMBA_DISABLE_JIT" in os.environ)
        ) from error
    code.write(compiled)
    return compiled


class _Progress:
    def __str__(self) -> str:
        ordered = list(_orders)
        done = [code for code in ordered if code.is_there()]
        share = sum(code.recipe.size for code in done) / max(1, sum(code.recipe.size for code in ordered))
        return f"compiling {bar(share)} {len(done)} of {len(ordered)} kernels"


@contextmanager
def showing_progress() -> Iterator[None]:
    compiling.info("%s", _Progress())
    try:
        yield
    finally:
        compiling.info("")
