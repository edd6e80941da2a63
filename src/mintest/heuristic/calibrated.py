"""Our own estimate of the length, in polynomial time and with no exact search.

It is the length of the test that a local search of bounded effort finds. experiments/calibrate.py chooses the effort.
"""

import math
from typing import NamedTuple

import numpy as np

from ..hitting.finding.finders import short_test
from ..hitting.reducing.lower_bounds import counting_bound
from ..hitting.reducing.problem import Part, reduce
from ..hitting.rows.separation import Separator
from ..runtime import bits
from ..runtime.bits import Ints
from ..runtime.budget import Budget

EFFORT = 100  # operations of local search for each cube of a part's width
LEAST_WORK, MOST_WORK = 2_000_000, 400_000_000  # about a millisecond, and a quarter of a second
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


def _estimate_part(part: Part, budget: Budget) -> Estimate:
    work = min(MOST_WORK, LEAST_WORK + EFFORT * part.columns**3 * min(1, len(part.differences) / FEW_DIFFERENCES))
    found = int(bits.sizes(short_test(part, work, budget)))
    expected = log_expected_tests(bits.sizes(part.differences), part.columns, min(part.columns, 3 * found))
    formula = next((length for length, each in enumerate(expected) if each >= 0), len(expected) - 1)
    return Estimate(found, formula)


def estimates_of(separator: Separator, budget: Budget) -> Estimate:
    """The mandatory columns, plus the estimates for each independent part of what they leave."""
    problem = reduce(separator, np.ones(separator.columns, np.int64), budget)
    parts = [_estimate_part(part, budget) for part in problem.parts]
    total = Estimate(*map(sum, zip([len(problem.forced)] * 2, *parts, strict=True)))
    floor = counting_bound(separator, separator.inseparable(budget), budget).bound
    return total._replace(formula=max(floor, total.formula))


def calibrated_estimate(separator: Separator, budget: Budget) -> int:
    return estimates_of(separator, budget).calibrated
