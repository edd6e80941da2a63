"""The last three levels of the search at once.

The first 64 differences of a node are stored by column, a word each. Whether three columns hit them all is then a
few operations, made for eight last columns at a time. Nearly every branch fails this test and is never entered.
"""

from typing import Any

import numpy as np

from ...bits import Words
from ...compiled import inlined
from ...compiled.lanes import (
    LANES,
    add_to_bytes,
    least_bytes,
    load,
    minimum,
    splat,
    store,
    transpose,
    without,
    zero_lanes,
)
from ...compiled.words import ALL, NONE, ONE, lowest, variable

SAMPLE = 64
COVER, PACKED = range(2)  # the rows of `sample`: all columns by position, and the allowed ones side by side


@inlined
def take_sample(lists: Words, level: int, allowed: Words, sample: Words, width: int) -> tuple[int, Any]:
    """Fill `sample`. Returns the number of allowed columns, and how many lie in each difference, modulo 256."""
    packed, sizes = variable(0), splat(NONE)
    for word in range(width):
        transpose(lists, (level, word, 0), sample, (COVER, 64 * word))
        columns = allowed[level, word]
        while columns:
            cover = sample[COVER, 64 * word + lowest(columns)]
            sample[PACKED, packed] = cover
            sizes = add_to_bytes(sizes, cover, 1)
            packed += 1
            columns &= columns - ONE
    store(sample, (PACKED, packed), splat(NONE))
    store(sample, (PACKED, packed + LANES), splat(NONE))
    return packed, sizes


@inlined
def two_may_do(
    lists: Words, level: int, unhit: np.uint64, allowed: Words, sample: Words, packed: int, sizes: Any, width: int
) -> bool:
    """Whether two allowed columns can hit the `unhit` ones of the sample. One must lie in the smallest of them."""
    if not unhit:
        return True
    position = lowest(least_bytes(sizes, unhit))
    left = splat(ALL)
    for start in range(0, packed, 2 * LANES):
        low, high = load(sample, (PACKED, start)), load(sample, (PACKED, start + LANES))
        for word in range(width):
            seconds = lists[level, word, position] & allowed[level, word]
            while seconds:
                needed = splat(unhit & ~sample[COVER, 64 * word + lowest(seconds)])
                seconds &= seconds - ONE
                left = minimum(left, minimum(without(needed, low), without(needed, high)))
    return zero_lanes(left) != 0
