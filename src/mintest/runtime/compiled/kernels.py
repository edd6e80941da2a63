"""A kernel as Python sees it: loaded at its first call, from the cache or after waiting for the compiler."""

import sys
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

WAITING_FROM = 30.0  # seconds of a time limit; beside fewer, the wait for a large kernel would be out of proportion
_ERRORS = TypeError, IndexError  # for a wrong argument, and for a check that fails in the kernel

declared: dict[str, "Kernel[..., Any]"] = {}


class Kernel(Generic[P, R]):
    def __init__(self, recipe: Recipe, batch: str) -> None:
        self.code, self._batch = CachedCode(recipe), batch
        self._entry: Callable[..., Any] | None = None
        declared[recipe.name] = self

    def __call__(self, *arguments: P.args, **_: P.kwargs) -> R:
        return (self._entry or self.load())(arguments, _ERRORS)

    def _order(self, outliving: bool = False) -> None:
        builders.order([other.code for other in list(declared.values()) if other._batch == self._batch], outliving)

    def load(self) -> Callable[..., Any]:
        with clock_stopped():  # which also lets only one thread in
            if self._entry is None:
                self._entry = load(self.code.read() or self._wait())
            return self._entry

    def _wait(self) -> bytes:
        self._order()
        with builders.showing_progress():
            while builders.is_coming(self.code):
                time.sleep(builders.POLL_SECONDS)
            return self.code.read() or builders.build(self.code)

    def is_worth_calling(self, budget: Budget) -> bool:
        """For a caller that can do without it. False while it is being compiled, if the time limit is short."""
        if self._entry is not None or budget.remaining >= WAITING_FROM:
            return True
        self._order(outliving=True)
        return not builders.is_coming(self.code)


def kernel(
    signature: str, batch: str = "usual", **examples: tuple[Any, ...]
) -> Callable[[Callable[P, R]], Kernel[P, R]]:
    """A function that Python calls. The signature is Numba's, and may name the types of some example tuples.

    A `batch` is needed by the same tables: when one of its kernels is missing, all that are imported get compiled.
    """
    home = sys._getframe(1).f_globals["__name__"]
    return lambda function: Kernel(Recipe(function, signature, examples, home), batch)
