"""The rows of a tall table that may agree with another on some columns. One sort finds them."""

import numpy as np

from ...runtime.bits import Ints, Words

LEAST_ROWS = 1 << 12  # below this the rows stay in the cache, and the walk is as quick
MOST_WORDS = 4


def rows_in_company(values: Words, sharp: Words) -> Ints:
    """At least the rows that equal another in the `sharp` columns, where unequal codes always separate.

    Equal rows have equal hashes. Unequal ones that collide, or differ only in a word that is left out, just stay in.
    """
    if len(rows := np.arange(len(values))) < LEAST_ROWS:
        return rows
    counts = np.bitwise_count(sharp).astype(np.int64)
    words = np.argsort(-counts, kind="stable")[: min(MOST_WORDS, np.count_nonzero(counts))]
    places = [(plane, word) for word in words.tolist() for plane in range(1, values.shape[1])]
    row_bits = len(rows).bit_length()
    if counts[words].sum() * (values.shape[1] - 1) < row_bits:  # few could be alone
        return rows
    keys, low = np.zeros(len(rows), np.uint64), np.uint64((1 << row_bits) - 1)
    for plane, word in places:  # in place, which is several times faster than `bits.fingerprints`
        keys ^= keys >> np.uint64(32)
        keys += values[:, plane, word] & sharp[word]
        keys *= np.uint64(0x9E3779B97F4A7C15)
    keys &= ~low
    keys |= rows.view(np.uint64)
    keys.sort()
    repeated, kept = np.flatnonzero(keys[1:] ^ keys[:-1] <= low), np.zeros(len(rows), bool)
    kept[(keys[repeated] & low).view(np.int64)] = kept[(keys[repeated + 1] & low).view(np.int64)] = True
    return np.flatnonzero(kept)
