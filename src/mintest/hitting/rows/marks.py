"""A sparse table's *marks*: the cells that lack their column's usual value, gaps included.

Two rows with no mark in common differ exactly in the known marks of both.
"""

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ..reducing.sparse import is_sparse

MOST_PAIRS = 8_000_000
LEAST_ROWS = 128  # fewer are all compared in no time
VOTERS = 31  # rows that say what is usual. A wrong guess only makes more marks


def few_marks(values: Words, columns: int) -> Words | None:
    """For rows as bit planes, of which the first has the known cells. None unless the marks are few."""
    if len(values) < max(1, LEAST_ROWS):
        return None
    voters = values[:: 1 + len(values) // VOTERS, 1:]
    usual = bits.pack(2 * bits.unpack(voters, columns).sum(axis=0) > len(voters))

    def marks(rows: Words) -> Words:
        return np.bitwise_or.reduce(rows[:, 1:] ^ usual, axis=1) | (bits.full_set(columns) & ~rows[:, 0])

    return marks(values) if is_sparse(marks(values[:: 1 + len(values) // 64]), columns) else None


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
