"""How many required pairs some columns leave together, and what one more column would gain.

Inseparable pairs do not count, and repeated rows count each time.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.lanes import add_to_quarters, splat, store
from ...runtime.compiled.words import NONE, ONE, lowest
from .separation import Separator
from .signed_blocks import companions, signed_blocks

LISTED_WORDS = 1 << 18  # of differences; with more pairs, blocks are quicker
HALF = (1 << 16) - 1


class Pairs(NamedTuple):
    differences: Words
    weights: Ints  # how many pairs have each


@inlined
def add_up(
    differences: Words,
    weights: Ints,
    listed: NDArray[np.int32],
    start: int,
    end: int,
    halves: NDArray[np.uint16],
    gains: Ints,
) -> None:
    """For each column, the weight of the differences `listed[start:end]` that hold it."""
    for word in range(differences.shape[1]):
        for column in range(64 * word, 64 * word + 64):
            gains[column] = 0
        at = start
        while at < end:
            low = high = splat(NONE)
            total = 0
            while at < end and total + weights[listed[at]] <= HALF:
                held, weight = differences[listed[at], word], weights[listed[at]]
                low, high = add_to_quarters(low, held, weight), add_to_quarters(high, held >> np.uint64(32), weight)
                total, at = total + weight, at + 1
            store(halves, (0,), low)
            store(halves, (32,), high)
            for column in range(64):
                gains[64 * word + column] += halves[column]
            if total == 0:  # too heavy for 16 bits
                held = differences[listed[at], word]
                while held:
                    gains[64 * word + lowest(held)] += weights[listed[at]]
                    held &= held - ONE
                at += 1


@kernel("void(u8[:,::1], i8[::1], i4[::1], u2[::1], i8[::1])", "partial")
def _add_all(
    differences: Words, weights: Ints, listed: NDArray[np.int32], halves: NDArray[np.uint16], gains: Ints
) -> None:
    add_up(differences, weights, listed, len(listed) - len(weights), len(listed), halves, gains)


def list_pairs(separator: Separator, columns: Sequence[int], words: int, budget: Budget) -> Pairs | None:
    """The pairs that the columns leave together; None if their differences take more than `words`."""
    limit = max(1, words // len(separator.every_column))
    pairs = separator.missed(bits.set_of(columns, separator.columns), limit, budget)
    return None if len(pairs) == limit else Pairs(separator.differences(pairs), separator.repeats[pairs].prod(axis=1))


def merged(pairs: Pairs) -> Pairs:
    """Each difference once, the smallest first."""
    first, kinds = bits.distinct(pairs.differences)
    weights, order = np.zeros(len(first), np.int64), bits.order_by_size(pairs.differences[first])
    np.add.at(weights, kinds, pairs.weights)
    return Pairs(pairs.differences[first[order]], weights[order])


def gains_after(separator: Separator, columns: Sequence[int], budget: Budget) -> tuple[int, Ints]:
    """How many pairs the columns leave together, and how many of those each column separates."""
    if (rows := separator.listed) is not None:
        left = separator.repeats * (rows.sizes > 0)
        left[rows.transposed.take(np.array(columns, int)).members] = 0
        return int(left.sum()), rows.transposed.sums(left)
    words = LISTED_WORDS + separator.is_lopsided * separator.rows * len(separator.every_column)
    if (pairs := list_pairs(separator, columns, words, budget)) is not None:
        gains = np.empty(64 * len(separator.every_column), np.int64)
        _add_all(*pairs, np.arange(len(pairs.weights), dtype=np.int32), np.empty(64, np.uint16), gains)
        return int(pairs.weights.sum()), gains[: separator.columns]
    twice, gains = 0, np.zeros(separator.columns, np.int64)
    for blocks in signed_blocks(separator, columns, budget):
        twice += int(companions(separator, blocks).sum())
        times = blocks.times[blocks.numbers]
        for each in np.unique(times):
            gains += each * separator.separated_within(blocks.rows[times == each], blocks.numbers[times == each])
    return twice // 2 - separator.inseparable(budget).count, gains


def rows_told_apart(separator: Separator, columns: Sequence[int], budget: Budget) -> int:
    """How many rows the columns tell from all that they must be told from."""
    chosen, limit = bits.set_of(columns, separator.columns), max(1, LISTED_WORDS // len(separator.every_column))
    if len(pairs := separator.near_pairs(chosen, 1, limit, budget)) < limit:
        others = np.bincount(pairs.ravel(), minlength=separator.rows)
        others += (separator.repeats - 1) * (separator.table.classes is None)
    else:
        others = np.zeros(separator.rows, np.int64)
        for blocks in signed_blocks(separator, columns, budget):
            np.add.at(others, blocks.rows, companions(separator, blocks))
    return int(separator.repeats[others == 0].sum())
