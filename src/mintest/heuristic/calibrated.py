"""Our own estimate of the length, in polynomial time and with no exact search.

It is the length of the test that a local search of bounded effort finds. experiments/calibrate.py chooses the effort.
"""

import math
from typing import NamedTuple

import numpy as np

from ..hitting.finding.finders import short_test
from ..hitting.finding.swap_search import SwapSearch, fits
from ..hitting.reducing.lower_bounds import counting_bound, packing_bound
from ..hitting.reducing.problem import Part
from ..hitting.reducing.reduce import reduce
from ..hitting.rows.separation import Separator
from ..runtime import bits
from ..runtime.bits import Ints
from ..runtime.budget import Budget

EFFORT = 100  # operations of local search for each cube of a part's width
LEAST_WORK, MOST_WORK = 2_000_000, 400_000_000  # about a millisecond, and a quarter of a second
LEAST_SWAP_COLUMNS = 16  # on fewer, the first search hardly ever misses
FEW_DIFFERENCES = 200  # with fewer, a step is so cheap that less work makes as many


class Estimate(NamedTuple):
    calibrated: int  # the length of the test that local search found
    formula: int  # the least length at which one test is expected


def log_expected_tests(sizes: Ints, columns: int, longest: int) -> list[float]:
    """For t from 0 to `longest`: C(n, t) times the chance that t random columns hit every difference.

    That takes the differences as independent, which holds on dense random matrices and fails on sparse or real ones.
    """
    size, count = np.unique(sizes, return_counts=True)
    missing, log_sets, found = np.ones(len(size)), 0.0, [-math.inf]
    for length in range(1, longest + 1):
        missing *= np.maximum(columns - size - length + 1, 0) / (columns - length + 1)
        log_sets += math.log((columns - length + 1) / length)
        found.append(log_sets + (count * np.log1p(-missing)).sum())
    return found


def _work(columns: int, differences: int) -> float:
    return min(MOST_WORK, LEAST_WORK + EFFORT * columns**3 * min(1, differences / FEW_DIFFERENCES))


def _formula(part: Part, found: int) -> int:
    expected = log_expected_tests(bits.sizes(part.differences), part.columns, min(part.columns, 3 * found))
    return next((length for length, each in enumerate(expected) if each >= 0), len(expected) - 1)


def _after_swaps(separator: Separator, part: Part, test: list[int], budget: Budget) -> list[int]:
    """The search that sees all pairs finds the rare shortest tests of random matrices far more often."""
    heads = [group[0] for group in part.groups]
    kept = sorted({*test} - {*heads})
    search = SwapSearch(separator, np.ones(separator.columns, np.int64), heads, kept, budget)
    search.start_from(test)
    floor, work = len(kept) + packing_bound(part), _work(part.columns, len(part.differences))
    while len(test) > floor and (shorter := search.find(len(test) - 1, work, budget)) is not None:
        if len(separator.missed(bits.set_of(shorter, separator.columns), 1, budget)):
            break
        test = shorter
    return test


def estimates_of(separator: Separator, budget: Budget) -> Estimate:
    """The mandatory columns, plus the estimates for each independent part of what they leave."""
    problem = reduce(separator, np.ones(separator.columns, np.int64), budget)
    test, formula = [group[0] for group in problem.forced], len(problem.forced)
    for part in problem.parts:
        found = bits.members(short_test(part, _work(part.columns, len(part.differences)), budget))
        test, formula = test + [part.groups[at][0] for at in found], formula + _formula(part, len(found))
    widest = max(problem.parts, key=lambda part: part.columns, default=None)
    if widest and widest.columns >= LEAST_SWAP_COLUMNS and not widest.sparse and fits(separator):
        test = _after_swaps(separator, widest, test, budget)
    floor = counting_bound(separator, separator.inseparable(budget), budget).bound
    return Estimate(len(test), max(floor, formula))


def calibrated_estimate(separator: Separator, budget: Budget) -> int:
    return estimates_of(separator, budget).calibrated
