"""The usual heuristic: again and again, take the column that separates the most pairs that are still together."""

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints
from ...runtime.budget import Budget
from ..rows.separation import Separator

LISTED_WORDS = 1 << 21


def greedy_test(separator: Separator, costs: Ints, budget: Budget) -> list[int]:
    """A test, by most pairs for the cost; ties go to the first column. Repeated rows count once.

    While too many pairs are left to list, they are counted within the blocks of equal rows. That count is exact
    unless a chosen column has gaps.
    """
    chosen = list(separator.table.included)
    rows = np.arange(separator.rows)
    blocks, refined = np.zeros_like(rows), 0
    limit = separator.affordable_pairs(LISTED_WORDS)
    while len(pairs := separator.missed(bits.set_of(chosen, separator.columns), limit, budget)) == limit:
        budget.check()
        for column in chosen[refined:]:
            blocks = separator.refine(blocks, column)
        refined = len(chosen)
        gains = separator.separated_within(rows, blocks)
        if not gains.any():
            gains = bits.unpack(separator.differences(pairs), separator.columns).sum(axis=0)
        gains[chosen] = 0
        chosen.append(int(np.argmax(gains / costs)))
    differences, taken = separator.differences(pairs), bits.set_of(chosen, separator.columns)
    lacking = np.minimum(separator.distance, bits.sizes(differences)) - bits.sizes(differences & taken)
    left = bits.unpack(differences & ~taken, separator.columns)
    while len(left):
        budget.check()
        chosen.append(int(np.argmax(left.sum(axis=0, dtype=np.int32) / costs)))
        lacking -= left[:, chosen[-1]]
        left[:, chosen[-1]] = False
        left, lacking = left[lacking > 0], lacking[lacking > 0]
    return sorted(chosen)
