"""The oracle tests again, compiled with bounds checks and for a processor without vector instructions."""

import os
import subprocess
import sys

from conftest import ROOT

OVERRUN = """
import numpy as np
from mintest.hitting.rows.scan import first_missed
first_missed(np.ones((1, 4), np.uint64), 4, np.ones((1, 1), np.uint64))
"""


def test_kernels_stay_in_bounds_on_the_portable_path():
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CPU_NAME": "generic"}
    chosen = [
        "tests/engines/test_engines.py",
        "tests/heuristic/test_method.py",
        "-k",
        "not sat and not auto",
        "-q",
        "--hypothesis-seed=1",
        "-p",
        "no:cacheprovider",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *chosen], cwd=ROOT, env=checked, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:]
    overrun = subprocess.run([sys.executable, "-c", OVERRUN], env=checked, capture_output=True, text=True)
    assert "IndexError" in overrun.stderr
