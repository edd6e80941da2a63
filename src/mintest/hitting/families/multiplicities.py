"""How many tests a set of columns stands for, where some columns stand for several twins."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.compiled import kernel
from ...runtime.compiled.words import ONE, lowest

Floats = NDArray[np.float64]

FLOAT_BITS = 900  # of their 1,024, which leaves room for sums


@kernel("void(u8[:,::1], i8[::1], i8[::1], f8[::1], f8[::1])")
def _multiply(sets: Words, sizes: Ints, products: Ints, rough: Floats, by_column: Floats) -> None:
    """The `rough` products tell whether the exact ones have overflowed."""
    for row in range(len(sets)):
        product, size = 1, 1.0
        for adding in range(2):
            for word in range(sets.shape[1]):
                columns = sets[row, word]
                while columns:
                    column = 64 * word + lowest(columns)
                    if adding:
                        by_column[column] += size
                    else:
                        product, size = product * sizes[column], size * sizes[column]
                    columns &= columns - ONE
        products[row], rough[row] = product, size


def unit_for(count: int) -> int:
    """A power of two in which floats can hold counts up to this one."""
    return 1 << max(0, count.bit_length() - FLOAT_BITS)


def multiplicities(sets: Words, twins: dict[int, int]) -> tuple[NDArray[Any], Floats, int]:
    """Given the sizes of the groups: each set's number of tests, and about how many units hold each column."""
    sizes, products = np.ones(64 * sets.shape[1], np.int64), np.empty(len(sets), np.int64)
    sizes[list(twins)] = list(twins.values())
    rough, by_column = np.empty(len(sets)), np.zeros(len(sizes))
    _multiply(np.ascontiguousarray(sets), sizes, products, rough, by_column)
    if rough.max(initial=0) < 2.0**62 / max(1, len(sets)):
        return products, by_column, 1
    exact = products.astype(object)
    for row in np.flatnonzero(rough >= 2.0**62):
        exact[row] = math.prod(sizes[bits.members(sets[row])].tolist())
    if (unit := unit_for(exact.max())) > 1:
        rows, columns = bits.incidences(sets)
        by_column = np.bincount(columns, (exact / unit).astype(float)[rows], len(sizes)).astype(np.float64)
    return exact, by_column, unit
