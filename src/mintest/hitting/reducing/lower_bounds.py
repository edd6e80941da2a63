"""Lower bounds that take no search."""

import math
from typing import NamedTuple

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints
from ...runtime.budget import Budget
from ..rows.separation import Inseparable, Separator
from .problem import Part

CELLS_AT_ONCE = 1 << 22
ROUNDING = 2e-6  # of a bit; it only ever lowers the bound


class Counting(NamedTuple):
    bound: int
    crowd: Ints  # rows of the table that must all be told apart


def _entropies(codes: Ints) -> list[float]:
    """Of each column, in bits. A gap counts as the most frequent value, which tells rows apart no better."""
    spans = codes.max(axis=0).astype(np.int64) + 2
    starts = np.cumsum(spans) - spans
    counts = np.bincount((codes + (starts + 1)).ravel(), minlength=spans.sum())
    gaps, counts[starts] = counts[starts], 0
    largest = np.maximum.reduceat(counts, starts)
    weighed = [each * np.log2(np.maximum(each, 1)) for each in (counts, largest, largest + gaps)]
    return (
        math.log2(len(codes)) - (np.add.reduceat(weighed[0], starts) - weighed[1] + weighed[2]) / len(codes)
    ).tolist()


def _by_entropy(codes: Ints) -> list[float]:
    """The columns' entropies, the largest first."""
    blocks = np.array_split(codes, min(codes.shape[1], 1 + codes.size // CELLS_AT_ONCE), axis=1)
    return sorted((entropy for block in blocks for entropy in _entropies(block)), reverse=True)


def counting_bound(separator: Separator, inseparable: Inseparable, budget: Budget) -> Counting:
    """Theorem 2, generalised: p rows that must all differ need columns whose entropies add up to log2(p).

    One row of each class, less one of each inseparable pair, are such rows.
    """
    if separator.tolerance:
        left = least_left(separator, inseparable, min(separator.columns, 64))
        return Counting(sum(each > separator.tolerance for each in left), separator.origin[:0])
    rows = np.unique(separator.labels, return_index=True)[1]
    if inseparable.among_distinct:
        pairs = separator.inseparable_pairs(min(inseparable.among_distinct, CELLS_AT_ONCE), budget)[0]
        clashes = pairs[np.isin(pairs, rows).all(axis=1), 1]
        rows = np.setdiff1d(rows, clashes) if len(pairs) == inseparable.among_distinct else rows[:1]
    crowd = separator.origin[rows]
    if len(crowd) < 2:
        return Counting(0, crowd)
    reached = np.cumsum(_by_entropy(separator.table.cells.of_rows(crowd)))
    return Counting(1 + int(np.searchsorted(reached, math.log2(len(crowd)) - ROUNDING)), crowd)


def packing(part: Part) -> list[list[int]]:
    """Disjoint differences, the smallest first."""
    if not part.sparse:
        return list(bits.disjoint_sets(part.differences))
    used, found = set[int](), []
    for columns in part.lists().tolist():
        if used.isdisjoint(columns):
            used.update(columns)
            found.append(columns)
    return found


def packing_bound(part: Part, packed: list[list[int]] | None = None) -> int:
    """Disjoint differences each need columns of their own."""
    return sum(sum(sorted(part.costs[columns].tolist())[: part.distance]) for columns in packed or packing(part))


def least_left(separator: Separator, inseparable: Inseparable, longest: int) -> list[int]:
    """For 0, 1, ... `longest` columns, a number of required pairs that they must leave together.

    Rows fall into no more blocks than the columns have combinations of values, and two rows share a block with a
    chance of at least 2 to the minus entropy.
    """
    if (rows := int(separator.repeats.sum())) < 2 or separator.listed is not None:  # of a cover, this shows nothing
        return [0] * (longest + 1)
    entropies = np.cumsum([0, *_by_entropy(separator.table.codes[np.repeat(separator.origin, separator.repeats)])])
    sizes = np.bincount(separator.labels, separator.repeats).astype(np.int64) * (separator.table.classes is not None)
    exempt, values = int((sizes * (sizes - 1) // 2).sum()) + inseparable.count, sorted(separator.values.tolist())[::-1]
    bounds, blocks = [], 1
    for length in range(longest + 1):
        size, larger = divmod(rows, blocks)
        even = blocks * size * (size - 1) // 2 + larger * size
        by_entropy = math.ceil(rows * (rows * 2 ** -(entropies[length] + ROUNDING) - 1) / 2)
        bounds.append(max(0, even - exempt, by_entropy - exempt))
        blocks = min(rows, blocks * max([1, *values[length : length + 1]]))
    return bounds
