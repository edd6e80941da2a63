"""Choose EFFORT, the constant of the calibrated estimate.

No size or density here occurs in random-stream.toml, so that study tests the choice on new ground.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

import mintest
from mintest.heuristic import calibrated
from mintest.hitting.rows.separation import Separator
from mintest.runtime.budget import Budget

SIZES = [(35, 44), (140, 44), (280, 44), (35, 66), (70, 66), (110, 54), (20, 90), (45, 90), (22, 112), (38, 112)]
CELLS = list(product(SIZES, [0.07, 0.15, 0.25, 0.45], range(6)))
EFFORTS = [10, 30, 100, 300]


def errors_of(seed):
    """For each effort, the error and the time. None if the matrix is not solved in time."""
    (rows, columns), density, _ = CELLS[seed]
    table = mintest.random(rows, columns, density=density, seed=seed)
    exact = mintest.solve(table, one=True, time_limit=1.5, threads=1)
    if exact.status != "optimal":
        return None
    errors = []
    for calibrated.EFFORT in EFFORTS:
        start = time.perf_counter()
        found = calibrated.calibrated_estimate(Separator(table), Budget(None))
        errors.append((found - exact.length, time.perf_counter() - start))
    return errors


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        solved = [errors for errors in pool.map(errors_of, range(len(CELLS))) if errors is not None]
    print(f"on {len(solved)} matrices: effort, mean error, seconds")
    for effort, (error, seconds) in zip(EFFORTS, np.mean(solved, axis=0), strict=True):
        print(f"{effort:6} {error:6.3f} {seconds:6.3f}")
