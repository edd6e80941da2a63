"""Tables for the property tests."""

import numpy as np
from hypothesis import strategies as st
from oracle import Case


def _with_twins(matrix, random, count):
    """Add copies, complements and constant columns."""
    columns = list(matrix.T)
    for kind in random.integers(0, 3, count):
        original = columns[random.integers(len(columns))]
        columns.append([original, np.where(original < 0, -1, original.max() - original), np.zeros_like(original)][kind])
    return np.array(columns).T[:, random.permutation(len(columns))]


def make_case(seed, rows, columns, values=2, density=0.5, gaps=0.0, classes=0, twins=0, fixed=False):
    random = np.random.default_rng(seed)
    matrix = (random.random((rows, columns)) < density) * random.integers(1, values, (rows, columns))
    matrix[random.random(matrix.shape) < gaps] = -1
    matrix = _with_twins(matrix, random, twins)
    cells = [[None if value < 0 else value for value in row] for row in matrix.tolist()]
    labels = (
        [None if random.random() < gaps / 2 else label for label in random.integers(0, classes, rows).tolist()]
        if classes
        else None
    )
    order = random.permutation(matrix.shape[1]).tolist() if fixed and matrix.shape[1] > 3 else []
    return Case(cells, labels, sorted(order[: random.integers(3)]), order[2 : 2 + random.integers(2)])


def _cases(rows, columns):
    return st.builds(
        make_case,
        seed=st.integers(0, 2**32),
        rows=rows,
        columns=columns,
        values=st.sampled_from([2, 2, 2, 3, 6]),
        density=st.sampled_from([0.5, 0.25, 0.12, 0.7]),
        gaps=st.sampled_from([0.0, 0.0, 0.05, 0.3]),
        classes=st.sampled_from([0, 0, 2, 4]),
        twins=st.integers(0, 3),
        fixed=st.booleans(),
    )


small_cases = _cases(st.sampled_from([9, 14, 20, 6, 3, 2, 1]), st.sampled_from([7, 9, 5, 3, 1]))
deep_cases = _cases(st.sampled_from([30, 45, 70]), st.sampled_from([13, 16]))
cases = st.one_of(small_cases, deep_cases)


def wide_case(seed, columns, density):
    """Two classes of eight rows, so 64 pairs, and few enough twins that the problem stays wide."""
    case = make_case(seed, 16, columns, density=density, twins=3)
    return Case(case.rows, [0, 1] * 8)
