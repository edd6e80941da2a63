"""Our own estimate of the length, in polynomial time and with no search.

The paper's formula ignores how many sets of columns there are to choose from. This one takes the smallest t at which
the expected number of tests reaches 1. That treats pairs as independent, which fails on sparse tables, so the result
is kept within a window that a few greedy tests set. experiments/calibrate.py chooses the window's one constant.
"""

import math

import numpy as np

from ..hitting.greedy import greedy_test
from ..hitting.problem import Part, reduce
from ..hitting.separation import Separator
from ..runtime import bits
from ..runtime.bits import Flags, Ints
from ..runtime.budget import Budget

GREEDY_STARTS = 8
GREEDY_EXCESS = 0.05  # the share by which the mean greedy length may exceed the estimate
MOST_CELLS = 1 << 23


def first_moment_length(sizes: Ints, columns: int) -> int:
    """The smallest t for which C(n, t) times the chance that t random columns hit every difference reaches 1."""
    size, count = np.unique(sizes, return_counts=True)
    missing, log_sets = np.ones(len(size)), 0.0
    for length in range(1, columns):
        missing *= np.maximum(columns - size - length + 1, 0) / (columns - length + 1)
        log_sets += math.log((columns - length + 1) / length)
        if log_sets + (count * np.log1p(-missing)).sum() >= 0:
            return length
    return columns


def _greedy_length(rows: Flags, weights: Ints, first: int) -> int:
    """Take the column that hits the most weight until all is hit, then drop those that have become needless."""
    chosen, left = [first], np.flatnonzero(~rows[:, first])
    while len(left):
        chosen.append(int(np.einsum("i,ij", weights[left], rows[left]).argmax()))
        left = left[~rows[left, chosen[-1]]]
    hits, length = rows[:, chosen].sum(axis=1), len(chosen)
    for column in chosen:
        if not (hits[rows[:, column]] == 1).any():
            hits, length = hits - rows[:, column], length - 1
    return length


def _estimate_part(part: Part, excess: float, budget: Budget) -> int:
    sizes = bits.sizes(part.differences)
    rows = bits.unpack(part.differences[: max(1, MOST_CELLS // part.columns)], part.columns)
    weights = 1 << np.maximum(30 + sizes[0] - sizes[: len(rows)], 0)  # each further column halves a difference's weight
    greedy = []
    for first in np.argsort(-np.einsum("i,ij", weights, rows), kind="stable")[:GREEDY_STARTS].tolist():
        budget.check()
        greedy.append(_greedy_length(rows, weights, first))
    return min(*greedy, max(first_moment_length(sizes, part.columns), round(float(np.mean(greedy)) * (1 - excess))))


def calibrated_estimate(separator: Separator, budget: Budget, excess: float = GREEDY_EXCESS) -> int:
    """The mandatory columns, plus an estimate for each independent part of what they leave."""
    units = np.ones(separator.columns, np.int64)
    problem = reduce(separator, units, budget)
    if any(part.table for part in problem.parts):  # only a sample of the differences is known
        return round(len(greedy_test(separator, units, budget)) * (1 - excess))
    return len(problem.forced) + sum(_estimate_part(part, excess, budget) for part in problem.parts)
