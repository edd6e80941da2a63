"""How kernels are compiled.

Kernels allocate nothing, so they run without reference counts and without the GIL. Each does a bounded amount of
work and returns, because compiled loops see neither the clock nor Ctrl-C.
"""

import functools
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core import event
from numba.core.compiler import Compiler

from ..budget import clock_stopped, log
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


def _compile(signature: Any, function: F, stamp: bytes | None) -> F:
    dispatcher = njit(nogil=True, **_COMMON)(function)
    if stamp is not None:
        with suppress(RuntimeError, OSError):  # no folder can hold the cache
            dispatcher._cache = KernelCache(function, stamp)
    with clock_stopped():
        dispatcher.compile(signature)
    dispatcher.disable_compile()
    return cast(F, dispatcher)


def _parsed(signature: str, named_types: dict[str, Any]) -> Any:
    return eval(signature, {}, vars(types) | named_types)  # as Numba reads a signature, but with our own types too


def kernel(signature: str, **named_types: Any) -> Callable[[F], F]:
    """Compile a function that Python calls, at import."""
    return lambda function: _compile(_parsed(signature, named_types), function, source_stamp(function))


def on_demand(signature: str, function: F, **named_types: Any) -> Callable[[], F]:
    """A large kernel that not every run needs. The first call of the result compiles or loads it."""
    stamp = source_stamp(function)  # now, since the files may be upgraded while this process runs
    compiled, lock = (
        functools.cache(lambda: _compile(_parsed(signature, named_types), function, stamp)),
        threading.Lock(),
    )

    def load() -> F:
        with lock:
            return compiled()

    return load


class _HelperCompiler(Compiler):
    """Leaves a helper as plain LLVM code. Optimising it at each level of nesting would double the time to compile."""

    def define_pipelines(self) -> Any:
        library = self.state.targetctx.codegen().create_library(self.state.func_id.func_qualname)
        library._optimize_final_module = lambda: None
        self.state.library = library
        return super().define_pipelines()


def inlined(function: F) -> F:
    """Compile a helper into the kernels that call it."""
    return cast(F, njit(forceinline=True, no_cpython_wrapper=True, pipeline_class=_HelperCompiler, **_COMMON)(function))
