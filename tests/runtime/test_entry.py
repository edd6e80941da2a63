"""A kernel refuses every argument that it would misread."""

import sys
from typing import NamedTuple

import numpy as np
import pytest

from mintest.runtime.compiled import kernel
from mintest.runtime.compiled.compiler import compile_kernel


class Pair(NamedTuple):
    table: np.ndarray
    flags: np.ndarray


TABLE, FLAGS = np.arange(24).reshape(2, 3, 4), np.array([False, True])


@kernel("UniTuple(i8, 3)(Pair, i8, f8, b1)", __name__, Pair=Pair(TABLE, FLAGS))
def pick(pair, row, scale, negated):
    value = int(pair.table[row][2, 1] * scale)
    return -value if negated else value, pair.table.size, int(pair.flags[1])


def read_only(array):
    array.flags.writeable = False
    return array


def test_arguments_and_results_arrive_whole():
    assert pick(Pair(TABLE, FLAGS), np.int32(1), 0.5, np.True_) == (-10, 24, 1)
    assert pick(Pair(TABLE.astype(np.longlong) << 40, FLAGS), 0, 1, False) == (9 << 40, 24, 1)


def test_no_reference_is_kept():
    pair = Pair(TABLE.copy(), FLAGS)
    before = sys.getrefcount(pair.table), sys.getrefcount(pair)
    result = pick(pair, 0, 1.0, False)
    with pytest.raises(TypeError):
        pick(pair, "0", 1.0, False)
    after = sys.getrefcount(pair.table), sys.getrefcount(pair), sys.getrefcount(result)
    assert after == (*before, 2)


@pytest.mark.parametrize(
    "table",
    [
        *(TABLE.astype(kind) for kind in (np.int32, np.uint64, np.float64, ">i8", object, "M8[s]")),
        TABLE[:, :, ::2],
        TABLE.T,
        TABLE[0],
        TABLE[None],
        read_only(TABLE.copy()),
        TABLE.tolist(),
        None,
    ],
)
def test_a_wrong_array_is_refused(table):
    with pytest.raises(TypeError, match="the kernel pick was not given its array"):
        pick(Pair(table, FLAGS), 0, 1.0, False)


@pytest.mark.parametrize(
    "arguments",
    [
        (Pair(TABLE, FLAGS), 0, 1.0),
        (Pair(TABLE, FLAGS), 0, 1.0, False, 0),
        ((TABLE,), 0, 1.0, False),
        (TABLE, 0, 1.0, False),
        (Pair(TABLE, FLAGS), 0.5, 1.0, False),
        (Pair(TABLE, FLAGS), 1 << 63, 1.0, False),
        (Pair(TABLE, FLAGS), 0, None, False),
        (Pair(TABLE, FLAGS), 0, 1.0, FLAGS),
    ],
)
def test_other_wrong_arguments_are_refused(arguments):
    with pytest.raises(TypeError, match="the kernel pick"):
        pick(*arguments)


def test_code_that_would_need_numba_to_run_is_refused():
    @kernel("void(i8)", "never")
    def talks(number):
        print(number)

    with pytest.raises(NotImplementedError, match="would need Numba"):
        compile_kernel(talks.code.recipe)
