"""How kernels are compiled.

Kernels allocate nothing, so they run without reference counts and without the GIL. Each does a bounded amount of
work and returns, because compiled loops see neither the clock nor Ctrl-C.
"""

import functools
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from ..budget import log
from .cache import KernelCache, source_stamp

F = TypeVar("F", bound=Callable[..., Any])

_COMMON = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Announcer(event.Listener):
    """Tells the user once why the first run is slow. A cached kernel raises no such event."""

    announced = False

    def on_start(self, started: Any) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith("mintest."):
            self.announced = True
            log.warning("compiling for this processor, which takes some seconds; later runs reuse the result")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def _compile(signature: str, function: F, stamp: bytes | None) -> F:
    dispatcher = njit(nogil=True, **_COMMON)(function)
    if stamp is not None:
        with suppress(RuntimeError, OSError):  # no folder can hold the cache
            dispatcher._cache = KernelCache(function, stamp)
    dispatcher.compile(signature)
    dispatcher.disable_compile()
    return cast(F, dispatcher)


def kernel(signature: str) -> Callable[[F], F]:
    """Compile a function that Python calls, at import, so that no time limit pays for it."""
    return lambda function: _compile(signature, function, source_stamp(function))


def on_demand(signature: str, function: F) -> Callable[[], F]:
    """A large kernel that not every run needs. The first call of the result compiles or loads it."""
    stamp = source_stamp(function)  # now, since the files may be upgraded while this process runs
    return functools.cache(lambda: _compile(signature, function, stamp))


def inlined(function: F) -> F:
    """Compile a helper into the kernels that call it."""
    return cast(F, njit(forceinline=True, no_cpython_wrapper=True, **_COMMON)(function))
