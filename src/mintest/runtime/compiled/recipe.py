"""What a kernel is compiled from."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .pieces import Piece


def _described(example: Any) -> str:
    if isinstance(example, tuple):
        return f"({', '.join(map(_described, example))})"
    return f"{example.dtype} {example.ndim}" if hasattr(example, "dtype") else type(example).__name__


@dataclass(frozen=True, eq=False)
class Recipe:
    function: Callable[..., Any]
    signature: str
    examples: dict[str, tuple[Any, ...]]  # of the named tuples in the signature
    home: str  # the module that declares it

    @cached_property
    def name(self) -> str:
        types = self.signature + _described(tuple(self.examples.values()))
        return f"{self.function.__module__}.{self.function.__name__}.{hashlib.sha256(types.encode()).hexdigest()[:12]}"

    @cached_property
    def size(self) -> int:
        """Its bytecode and that of its helpers, which the time to compile roughly follows."""
        waiting, seen = [self.function], set()
        while waiting:
            if (function := waiting.pop()) not in seen:
                seen.add(function)
                used = map(function.__globals__.get, function.__code__.co_names)
                waiting += [each.function for each in used if isinstance(each, Piece)]
        return sum(len(function.__code__.co_code) for function in seen)
