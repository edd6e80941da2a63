"""Operations on single 64-bit words, for kernels."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from . import inlined

NONE = np.uint64(0)
ONE = np.uint64(1)
ALL = ~NONE


@intrinsic
def popcount(_typing: Any, _word: Any) -> Any:
    return types.int64(types.uint64), lambda _context, builder, _signature, args: builder.ctpop(args[0])


@intrinsic
def lowest(_typing: Any, _word: Any) -> Any:
    """The position of the lowest set bit."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), emit


@intrinsic
def bit(_typing: Any, _column: Any) -> Any:
    """The column's bit within its word."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.shl(args[0].type(1), builder.and_(args[0], args[0].type(63)))

    return types.uint64(types.int64), emit


@intrinsic
def variable(_typing: Any, _number: Any) -> Any:
    """The number as a plain integer. Numba would compile a helper anew for each literal that it is called with."""
    return types.int64(types.int64), lambda _context, _builder, _signature, args: args[0]


@inlined
def below(count: int) -> np.uint64:
    """The word whose lowest bits, so many of them, are set."""
    return ALL if count >= 64 else bit(max(count, 0)) - ONE
