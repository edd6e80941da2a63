"""Choose GREEDY_EXCESS, the one constant of the calibrated estimate.

No size or density here occurs in random-stream.toml, so that study tests the choice on new ground.
"""

from itertools import product

import numpy as np

import mintest
from mintest.heuristic.calibrated import calibrated_estimate
from mintest.hitting.separation import Separator
from mintest.runtime.budget import Budget

CELLS = list(product([15, 35, 70, 140, 280, 420], [11, 18, 27, 36, 44], [0.07, 0.15, 0.25, 0.45]))
REPEATS = 8
EXCESSES = [0.0, 0.03, 0.05, 0.06, 0.07, 0.08, 0.1, 0.15]


def cell_errors(number, rows, columns, density):
    """The mean absolute error in one cell, for each candidate. Matrices not solved in time are left out."""
    errors = []
    for repeat in range(REPEATS):
        table = mintest.random(rows, columns, density=density, seed=number * REPEATS + repeat)
        exact = mintest.solve(table, one=True, time_limit=1)
        if exact.status == "optimal":
            errors.append(
                [calibrated_estimate(Separator(table), Budget(), excess) - exact.length for excess in EXCESSES]
            )
    return np.abs(errors).mean(axis=0) if errors else None


if __name__ == "__main__":
    cells = np.array(
        [errors for number, cell in enumerate(CELLS) if (errors := cell_errors(number, *cell)) is not None]
    )
    print("excess  mean error  root mean square over the cells (the criterion)")
    for excess, errors in zip(EXCESSES, cells.T, strict=True):
        print(f"{excess:6.2f}  {errors.mean():10.3f}  {np.sqrt((errors**2).mean()):.3f}")
