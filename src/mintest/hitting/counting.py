"""Theorem 2, generalised: p rows that must all differ need columns with at least p combinations of values."""

import numpy as np

from .separation import Inseparable, Separator


def counting_bound(separator: Separator, inseparable: Inseparable) -> int:
    """A lower bound on the length. Dropping a row of each inseparable pair leaves classes that must all differ."""
    crowd = len(np.unique(separator.labels)) - inseparable.among_distinct
    combinations, length = 1, 0
    for values in sorted(separator.values.tolist(), reverse=True):
        if combinations >= crowd:
            break
        combinations, length = combinations * values, length + 1
    return length
