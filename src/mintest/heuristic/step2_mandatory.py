"""Step 2: find the mandatory columns, in two stages.

Stage 1 compares each sorted row with those before it until three are found. Stage 2 goes on inside the blocks that
they make, and splits again at each find. In a Boolean matrix without gaps, only rows whose counts of ones differ
by 1 are compared; in other tables all rows of a block are.
"""

from dataclasses import dataclass

import numpy as np

from ..hitting.rows.planes import PLANES, Planes, difference_word
from ..hitting.rows.separation import Separator
from ..runtime import bits
from ..runtime.bits import Ints
from ..runtime.budget import Budget
from ..runtime.compiled import kernel
from ..runtime.compiled.words import lowest, popcount
from .step3_blocks import split_blocks

FIRST_STAGE_FINDS = 3
SLICE_WORDS = 10_000_000


@dataclass(frozen=True)
class Mandatory:
    columns: list[int]  # the included ones too
    near_pairs: int  # the pairs that a search without blocks would compare
    compared: tuple[int, int]  # in each stage


@kernel("UniTuple(i8, 3)(Planes, i8[::1], i8[::1], i8[:,:,::1], i8[::1], i8, i8)", Planes=PLANES)
def _scan(
    planes: Planes, labels: Ints, grouped: Ints, ranges: Ints, found: Ints, row: int, work: int
) -> tuple[int, int, int]:
    """Compare rows from `row` on with the earlier rows in their `ranges` of `grouped`, until one shows a new column.

    Returns the next row, the pairs compared and the number of columns newly marked in `found`.
    """
    compared = new = 0
    while row < len(labels) and not new and work > 0:
        for side in range(ranges.shape[1]):
            for at in range(ranges[row, side, 0], ranges[row, side, 1]):
                other = grouped[at]
                if other >= row:
                    break
                work -= planes.values.shape[2]
                if labels[other] != labels[row]:
                    compared += 1
                    size = column = 0
                    for word in range(planes.values.shape[2]):
                        differing = difference_word(planes, row, other, word)
                        if differing:
                            size, column = size + popcount(differing), 64 * word + lowest(differing)
                    if size == 1 and not found[column]:
                        found[column] = 1
                        new += 1
        row += 1
    return row, compared, new


def _neighbours(keys: Ints, offsets: tuple[int, ...]) -> tuple[Ints, Ints]:
    """The rows grouped by key, and for each row the ranges of those whose key differs by one of the offsets."""
    grouped = np.argsort(keys, kind="stable")
    wanted = keys[:, None] + offsets
    return grouped, np.stack([np.searchsorted(keys[grouped], wanted, side) for side in ("left", "right")], axis=-1)


def find_mandatory(separator: Separator, order: Ints, budget: Budget) -> Mandatory:
    planes, labels = separator.planes.of_rows(order), separator.labels[order]
    boolean = planes.values.shape[1] == 2 and not separator.blurred.any()
    ones, offsets = (bits.sizes(planes.values[:, 1]), (-1, 1)) if boolean else (np.zeros_like(order), (0,))
    found = np.zeros(separator.columns, np.int64)
    found[list(separator.table.included)] = 1
    grouped, ranges = _neighbours(ones, offsets)
    near_pairs = (int((ranges[..., 1] - ranges[..., 0]).sum()) - (not boolean) * len(order)) // 2
    row, new, compared, blocks, used = 0, 1, [0, 0], np.zeros_like(order), set[int]()
    while row < len(order):
        budget.check()
        second_stage = int(found.sum()) >= FIRST_STAGE_FINDS
        if new and second_stage:
            fresh = set(np.flatnonzero(found).tolist()) - used
            blocks, used = split_blocks(separator, sorted(fresh), blocks), used | fresh
            grouped, ranges = _neighbours(blocks[order] * (separator.columns + 2) + ones, offsets)
        row, pairs, new = _scan(planes, labels, grouped, ranges, found, row, SLICE_WORDS)
        compared[second_stage] += pairs
    return Mandatory(np.flatnonzero(found).tolist(), near_pairs, (compared[0], compared[1]))
