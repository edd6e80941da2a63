"""What kernels call. Numba learns of each piece when it first meets it, so that declaring one costs nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Piece:
    function: Callable[..., Any]
    signature: str | None  # of an instruction

    @property
    def _numba_type_(self) -> Any:
        from .compiler.calls import type_of

        return type_of(self)


def inlined(function: F) -> F:
    """Compile a helper into the kernels that call it. Python cannot call it."""
    return cast(F, Piece(function, None))


def instruction(signature: str) -> Callable[[Callable[..., Any]], Any]:
    """An operation whose LLVM code is written by a function of llvmlite's builder and the operands.

    Beside Numba's types the signature may name `Lanes`, any `array`, and an `index` into the array before it.
    Tuples come and go as lists, and an array comes as an `Array`.
    """
    return lambda emit: Piece(emit, signature)
