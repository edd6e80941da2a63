"""The usual heuristics, written from their descriptions. Each returns one test, and an estimate a length."""

from collections.abc import Callable

import numpy as np

from ...heuristic.calibrated import calibrated_estimate
from ...heuristic.method import run_method
from ...heuristic.trace import Settings
from ...hitting.finding.finders import short_test
from ...hitting.finding.greedy import greedy_test
from ...hitting.reducing.reduce import reduce
from ...hitting.rows.column_counts import renumbered
from ...hitting.rows.leftover import gains_after
from ...hitting.rows.separation import Separator
from ...model.table import Table
from ...runtime import bits
from ...runtime.bits import Ints
from ...runtime.budget import Budget

LOCAL_WORK = 1_000_000  # operations, about a millisecond
CELLS_AT_ONCE = 1 << 22


def greedy(table: Table) -> list[int]:
    """Again and again, the column that separates the most pairs that are still together."""
    return greedy_test(Separator(table), np.ones(len(table.columns), np.int64), Budget(None))


def _crowding(blocks: Ints, codes: Ints) -> list[float]:
    """For each column, the sum of n log n over the blocks once it has split them."""
    keys = (renumbered(blocks)[:, None] * (int(codes.max()) + 2) + codes + 1) * codes.shape[1] + np.arange(
        codes.shape[1]
    )
    cells, sizes = np.unique(keys, return_counts=True)
    return np.bincount(cells % codes.shape[1], sizes * np.log2(sizes), codes.shape[1]).tolist()


def entropy(table: Table) -> list[int]:
    """Again and again, the column that leaves the least entropy of the class, or of the row, given those chosen."""
    separator, chosen = Separator(table), list(table.included)
    rows = np.repeat(np.arange(separator.rows), separator.repeats)
    blocks, refined = np.zeros(separator.rows, np.int64), 0
    while len(useful := np.flatnonzero(gains_after(separator, chosen, Budget(None))[1])):
        for column in chosen[refined:]:
            blocks = separator.refine(blocks, column)
        refined, left = len(chosen), list[float]()
        for piece in np.array_split(useful, min(len(useful), 1 + len(useful) * len(rows) // CELLS_AT_ONCE)):
            codes = table.codes[np.ix_(separator.origin[rows], piece)].astype(np.int64)
            by_class = (
                0.0
                if table.classes is None
                else _crowding((blocks * (separator.labels.max() + 1) + separator.labels)[rows], codes)
            )
            left += np.subtract(_crowding(blocks[rows], codes), by_class).tolist()
        chosen.append(int(useful[np.argmin(np.round(left, 9))]))
    return chosen


def backward(table: Table) -> list[int]:
    """From all columns, drop each in turn, the last first, if the rest is still a test."""
    separator = Separator(table)
    kept, waiting = separator.every_column, [sorted({*range(separator.columns)} - {*table.included})]
    while waiting:  # a run of columns that can go together would also go one by one
        columns = waiting.pop()
        fewer = kept & ~bits.set_of(columns, separator.columns)
        if not len(separator.missed(fewer, 1, Budget(None))):
            kept = fewer
        elif len(columns) > 1:
            waiting += [columns[: len(columns) // 2], columns[len(columns) // 2 :]]
    return bits.members(kept)


def local(table: Table) -> list[int]:
    """Our reductions, and our local search at a small fixed effort."""
    problem = reduce(Separator(table), np.ones(len(table.columns), np.int64), Budget(None))
    chosen = [
        part.groups[at] for part in problem.parts for at in bits.members(short_test(part, LOCAL_WORK, Budget(None)))
    ]
    return [group[0] for group in problem.forced + chosen]


def product(table: Table) -> int:
    """The paper's estimate, in its default reading."""
    separator = Separator(table)
    return run_method(separator, separator.inseparable(Budget(None)), Settings(most_subsets=0), Budget(None)).estimates[
        "product"
    ]


def calibrated(table: Table) -> int:
    return calibrated_estimate(Separator(table), Budget(None))


Ours = dict[str, Callable[[Table], int | list[int]]]
USUAL: Ours = {heuristic.__name__: heuristic for heuristic in (greedy, entropy, backward, local)}
ESTIMATORS: Ours = {"product": product, "calibrated": calibrated}  # every study has them
