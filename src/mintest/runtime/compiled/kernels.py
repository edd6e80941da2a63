"""A kernel as Python sees it: loaded at its first call, from the cache or after waiting for the compiler."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

from ..budget import Budget, clock_stopped
from . import builders
from .cache import CachedCode
from .loading import load
from .recipe import Recipe

P = ParamSpec("P")
R = TypeVar("R")

WAITING_FROM = 30.0  # seconds of a time limit; beside fewer, the wait for a kernel would be out of proportion
_ERRORS = TypeError, IndexError  # for a wrong argument, and for a check that fails in the kernel

declared: dict[str, "Kernel[..., Any]"] = {}
_lock = threading.Lock()


class Kernel(Generic[P, R]):
    def __init__(self, recipe: Recipe, usual: bool) -> None:
        self.recipe, self.code, self._usual = recipe, CachedCode(recipe), usual
        self._entry: Callable[..., Any] | None = None
        declared[recipe.name] = self

    def __call__(self, *arguments: P.args, **_: P.kwargs) -> R:
        return (self._entry or self._load())(arguments, _ERRORS)

    def _order(self) -> None:
        """Whoever lacks one usual kernel will soon want the others that have been imported."""
        others = [other for other in list(declared.values()) if self._usual and other._usual and other is not self]
        builders.order([self.code, *(other.code for other in others if other._entry is None)])

    def _load(self) -> Callable[..., Any]:
        with _lock:
            if self._entry is None:
                self._entry = load(self.code.read() or self._wait())
            return self._entry

    def _wait(self) -> bytes:
        with clock_stopped():
            self._order()
            with builders.showing_progress():
                while builders.is_coming(self.code):
                    time.sleep(builders.POLL_SECONDS)
                return self.code.read() or builders.build(self.code)

    def is_ready(self, budget: Budget) -> bool:
        """Whether a caller that can do without should call. With little time, it is compiled in the background."""
        if self._entry is not None or budget.remaining >= WAITING_FROM:
            return True
        self._order()
        return not builders.is_coming(self.code)


def _caller() -> str:
    return sys._getframe(2).f_globals["__name__"]


def kernel(signature: str, **examples: tuple[Any, ...]) -> Callable[[Callable[P, R]], Kernel[P, R]]:
    """A function that Python calls. The signature is Numba's, and may name the types of some example tuples."""
    home = _caller()
    return lambda function: Kernel(Recipe(function, signature, examples, home), usual=True)


def on_demand(signature: str, function: Callable[P, R], **examples: tuple[Any, ...]) -> Kernel[P, R]:
    """A kernel that most tables do not need, and that is therefore not compiled with the others."""
    return Kernel(Recipe(function, signature, examples, _caller()), usual=False)
