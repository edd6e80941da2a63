"""The pairs that matter in a table where nearly every cell has its column's usual value.

A row's *marks* are its other cells, gaps included. Two rows with no mark in common differ exactly in the known marks of
both. That pair is absorbed as soon as some difference lies within the marks of one of them. So it is enough to compare
the rows that share a mark, and those that hold no difference.
"""

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ..rows.separation import Separator
from .sparse import is_sparse

MOST_PAIRS = 8_000_000
LEAST_ROWS = 128  # fewer are all compared in no time
VOTERS = 31  # rows that say what is usual. A wrong guess only makes more marks


def _marks(separator: Separator, values: Words) -> Words:
    voters = separator.planes.values[:: 1 + separator.rows // VOTERS, 1:]
    usual = bits.pack(2 * bits.unpack(voters, separator.columns).sum(axis=0) > len(voters))
    return np.bitwise_or.reduce(values[:, 1:] ^ usual, axis=1) | (separator.every_column & ~values[:, 0])


def marks_of(separator: Separator) -> Words | None:
    """None unless they are few."""
    if separator.rows < max(1, LEAST_ROWS) or separator.overlapping.any():
        return None
    values = separator.planes.values
    few = is_sparse(_marks(separator, values[:: 1 + len(values) // 64]), separator.columns)
    return _marks(separator, values) if few else None


def pairs_within(rows: Ints, groups: Ints) -> Ints | None:
    """The pairs of rows in one group, given in the order of their groups; None if they are too many."""
    later = np.searchsorted(groups, groups, "right") - np.arange(len(groups)) - 1
    if later.sum() > MOST_PAIRS:
        return None
    first = np.repeat(np.arange(len(rows)), later)
    second = first + 1 + np.arange(len(first)) - (np.cumsum(later) - later)[first]
    return np.column_stack([rows[first], rows[second]])


def sharing_a_mark(marks: Words) -> Ints | None:
    """With them, the pairs of the plainest row, whose differences are likely to lie within the others' marks."""
    rows, columns = bits.incidences(marks)
    order = np.argsort(columns, kind="stable")
    if (pairs := pairs_within(rows[order], columns[order])) is None:
        return None
    plainest = np.column_stack([np.full(len(marks), bits.sizes(marks).argmin()), np.arange(len(marks))])
    pairs = np.concatenate([pairs, np.sort(plainest)])
    return np.column_stack(np.divmod(np.unique(pairs[:, 0] * len(marks) + pairs[:, 1]), len(marks)))
