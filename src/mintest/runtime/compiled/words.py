"""Operations on single 64-bit words, for kernels."""

from typing import Any

import numpy as np

from . import inlined, instruction
from .vector_code import FALSE, WORD

NONE = np.uint64(0)
ONE = np.uint64(1)
ALL = ~NONE


@instruction("i8(u8)")
def popcount(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@instruction("i8(u8)")
def lowest(builder: Any, word: Any) -> Any:
    """The position of the lowest set bit."""
    return builder.cttz(word, FALSE)


@instruction("u8(i8)")
def bit(builder: Any, column: Any) -> Any:
    """The column's bit within its word."""
    return builder.shl(WORD(1), builder.and_(column, WORD(63)))


@instruction("i8(i8)")
def signed(_builder: Any, number: Any) -> Any:
    """Numba's `int` keeps a word unsigned, and makes a float of its sum with a signed number."""
    return number


@inlined
def below(count: int) -> np.uint64:
    """The word whose lowest bits, so many of them, are set."""
    return ALL if count >= 64 else bit(max(count, 0)) - ONE
