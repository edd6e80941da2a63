"""Choose EFFORT and ENOUGH_EXPECTED, the constants of the calibrated estimate.

No size or density here occurs in random-stream.toml, so that study tests the choice on new ground.
"""

import math
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

import mintest
from mintest.heuristic.calibrated import log_expected_tests
from mintest.hitting.finding.finders import short_test
from mintest.hitting.reducing.problem import reduce
from mintest.hitting.rows.separation import Separator
from mintest.runtime import bits
from mintest.runtime.budget import Budget

SIZES = [(35, 44), (140, 44), (280, 44), (35, 66), (70, 66), (110, 54), (20, 90), (45, 90), (22, 112), (38, 112)]
CELLS = list(product(SIZES, [0.07, 0.15, 0.25, 0.45], range(6)))
EFFORTS = [10, 30, 100, 300]
THRESHOLDS = [-2, 0, 1, 2, 3, 5, math.inf]


def errors_of(seed):
    """For each effort, the error at each threshold and the time. None if the matrix is not solved in time."""
    (rows, columns), density, _ = CELLS[seed]
    table = mintest.random(rows, columns, density=density, seed=seed)
    exact = mintest.solve(table, one=True, time_limit=1.5, threads=1)
    if exact.status != "optimal":
        return None
    problem = reduce(Separator(table), np.ones(columns, np.int64), Budget())
    errors = np.full((len(EFFORTS), len(THRESHOLDS) + 1), len(problem.forced) - exact.length, float)
    for row, effort in zip(errors, EFFORTS, strict=True):
        start = time.perf_counter()
        for part in problem.parts:
            found = int(bits.sizes(short_test(part, effort * part.columns**3, Budget())))
            expected = log_expected_tests(bits.sizes(part.differences), part.columns, found)[found - 1]
            row[:-1] += found - (expected >= np.array(THRESHOLDS))
        row[-1] = time.perf_counter() - start
    return errors


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        solved = [errors for errors in pool.map(errors_of, range(len(CELLS))) if errors is not None]
    print(f"mean absolute error on {len(solved)} matrices, by the threshold")
    print("effort", *(f"{each:6}" for each in THRESHOLDS), "seconds")
    for effort, row in zip(EFFORTS, np.abs(solved).mean(axis=0), strict=True):
        print(f"{effort:6}", *(f"{each:6.3f}" for each in row))
