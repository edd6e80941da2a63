"""The vector operations that differ by processor, against NumPy. Run as a script, it checks this process's kind."""

import os
import subprocess
import sys

import numpy as np
import pytest
from llvmlite.binding import get_host_cpu_features

from mintest.runtime.compiled import kernel
from mintest.runtime.compiled.byte_lanes import stripe
from mintest.runtime.compiled.lanes import load, store_selected

AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+avx,+fma,+bmi,+bmi2,+popcnt,+lzcnt,+sse4.2"}


@kernel("void(u8[::1], u8[::1], u8[:,::1])", __name__)
def apply(words, striped, selections):
    stripe(words, (0,), striped, (0,))
    for selected in range(256):
        store_selected(selections, (selected, 0), load(words, (0,)), selected)


def test_this_processor():
    words = np.random.default_rng(0).integers(0, 1 << 64, 64, np.uint64)
    striped, selections = np.zeros(64, np.uint64), np.zeros((256, 8), np.uint64)
    apply(words, striped, selections)
    assert striped.tobytes() == words.view(np.uint8).reshape(64, 8).T.tobytes()
    for selected, stored in enumerate(selections):
        expected = [words[lane] for lane in range(8) if selected >> lane & 1]
        assert list(stored[: len(expected)]) == expected


@pytest.mark.skipif(not get_host_cpu_features().get("avx2"), reason="this processor has no AVX2")
def test_avx2_alone():
    done = subprocess.run([sys.executable, __file__], env=os.environ | AVX2, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    test_this_processor()
