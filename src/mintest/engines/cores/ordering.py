"""Which columns to decide first, so that a component falls apart soon."""

import heapq
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...runtime.bits import Words
from ..solvers.sat_solver import Steps

TRIED = 12  # of the columns with the fewest neighbours, for the one that links the fewest anew


def members_of(columns: int) -> Iterator[int]:
    while columns:
        yield (columns & -columns).bit_length() - 1
        columns &= columns - 1


def as_number(columns: Words) -> int:
    return int.from_bytes(columns.tobytes(), "little")


def elimination_ranks(differences: Words, widest: float, tried: int = TRIED) -> Steps[NDArray[np.float64]]:
    """Take out the columns one by one, linking the neighbours of each. The last are separators, and rank highest.

    All ranks are 0 where that takes a column with more than `widest` neighbours, itself included.
    """
    neighbours: dict[int, int] = {}
    for difference in map(as_number, differences):
        for column in members_of(difference):
            neighbours[column] = neighbours.get(column, 0) | difference
        yield 1000 * difference.bit_count()
    ranks, columns = np.zeros(64 * differences.shape[1]), len(neighbours)
    degrees = {column: linked.bit_count() for column, linked in neighbours.items()}

    def new_links(column: int) -> int:
        return sum((neighbours[column] & ~neighbours[other]).bit_count() for other in members_of(neighbours[column]))

    while neighbours:
        fewest = heapq.nsmallest(tried, degrees, degrees.__getitem__)
        column = min(fewest, key=new_links) if tried > 1 else fewest[0]
        if degrees.pop(column) > widest:
            return 0 * ranks
        linked = neighbours.pop(column) ^ 1 << column
        ranks[column] = columns - len(neighbours)
        for other in members_of(linked):
            neighbours[other] = (neighbours[other] | linked) & ~(1 << column)
            degrees[other] = neighbours[other].bit_count()
        yield 200 * len(degrees) + 1000 * tried * linked.bit_count()
    return ranks
