"""Lower bounds that take no search."""

import numpy as np

from ..runtime import bits
from .problem import Part
from .separation import Inseparable, Separator


def counting_bound(separator: Separator, inseparable: Inseparable) -> int:
    """Theorem 2, generalised: p rows that must all differ need columns with p combinations of values.

    One row of each class, less one of each inseparable pair, are such rows.
    """
    crowd = len(np.unique(separator.labels)) - inseparable.among_distinct
    combinations, length = 1, 0
    for values in sorted(separator.values.tolist(), reverse=True):
        if combinations >= crowd:
            break
        combinations, length = combinations * values, length + 1
    return length


def packing_bound(part: Part) -> int:
    """Disjoint differences each need a column of their own."""
    return sum(int(part.costs[columns].min()) for columns in bits.disjoint_sets(part.differences))
