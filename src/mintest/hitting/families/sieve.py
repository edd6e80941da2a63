"""Counting sets where they are found. Of a list too long to keep, only those that may be among its first travel."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.compiled import kernel
from ...runtime.compiled.words import NONE, ONE, lowest

Floats = NDArray[np.float64]

LARGEST_PRODUCT = 2.0**40  # so that a slice's sum stays exact


class Skipped(NamedTuple):
    """Sets that were counted and not passed on."""

    choices: int
    tests: int
    by_column: Floats
    unit: int  # of `by_column`
    everywhere: Words


@kernel("i8(u8[:,:,::1], b1[::1], u8[:,::1], i8[::1], i8[::1], f8[::1])", "linear")
def _sift(nodes: Words, passing: Flags, marks: Words, limits: Ints, sizes: Ints, by_column: Floats) -> int:
    """Clear `passing` for the sets of the right length that come after `marks[0]` and are not `marks[1]`.

    `limits` has that length, the place from which the order is settled without them, and whether it is in their favour.
    `marks[2]` keeps what the cleared sets have in common. Returns the tests that they stand for.
    """
    total, held = 0, limits[3:]
    for row in range(len(nodes)):
        first, later, other, length, product = 1 << 30, False, NONE, 0, 1.0
        for word in range(nodes.shape[2] if passing[row] else 0):
            columns = nodes[row, 0, word]
            other |= columns ^ marks[1, word]
            if first == 1 << 30 and columns != marks[0, word]:
                first = 64 * word + lowest(columns ^ marks[0, word])
                later = columns >> np.uint64(first & 63) & ONE == NONE
            while columns and length < len(held):
                held[length] = 64 * word + lowest(columns)
                product *= sizes[held[length]]
                length, columns = length + 1, columns & columns - ONE
        if (
            other
            and length == limits[0]
            and product < LARGEST_PRODUCT
            and (later if first < limits[1] else not limits[2])
        ):
            passing[row] = False
            total += int(product)
            for column in held[:length]:
                by_column[column] += product
            for word in range(nodes.shape[2]):
                marks[2, word] &= nodes[row, 0, word]
    return total


class Sieve(NamedTuple):
    last: Words  # of the first sets so far
    awaited: Words  # a known test, which the guards must see
    sizes: Ints  # of each column's group of twins

    def sift(self, nodes: Words, passing: Flags, columns: Ints, chosen: Words) -> Skipped:
        """The nodes' sets are over these `columns`, and have the `chosen` ones too."""
        count, others = len(self.sizes), bits.members(chosen)
        marks = bits.select(np.array([self.last, self.awaited, ~(0 * chosen)]), count, columns).copy()
        deciding = bits.members((chosen ^ self.last) & ~bits.set_of(columns, count))[:1]
        length, before = int(bits.sizes(self.last)) - len(others), int(passing.sum())
        limits = np.zeros(length + 4, np.int64)
        limits[:3] = length, np.searchsorted(columns, min(deciding, default=count)), set(deciding) <= set(others)
        own, by_column = np.zeros(len(columns)), np.zeros(count)
        factor = math.prod(self.sizes[others].tolist())
        tests = _sift(nodes, passing, marks, limits, self.sizes[columns], own)
        by_column[columns], by_column[others] = own, tests
        everywhere = chosen | bits.set_of(columns[bits.members(marks[2])], count)
        return Skipped(before - int(passing.sum()), factor * tests, by_column, factor, everywhere)
