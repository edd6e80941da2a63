"""Step 4: estimate the length from the column counts alone, in three readings of the paper's formula.

Column j leaves the share z_j of the P pairs unseparated. With z sorted upwards and beta_t = z_1 ... z_t, each
reading is the smallest t >= 1, at most n, for which its product falls to 1/P. The arithmetic is exact.
"""

from dataclasses import dataclass
from itertools import accumulate
from operator import mul

import numpy as np

from ..hitting.rows.separation import Separator
from ..runtime.bits import Ints
from .step3_blocks import required_pairs

READINGS = ("product", "product-next", "power")


@dataclass(frozen=True)
class ColumnCounts:
    pairs: int
    unseparated: dict[int, int]  # by column

    def betas(self, count: int) -> list[float]:
        return (
            list(accumulate((left / self.pairs for left in sorted(self.unseparated.values())[:count]), mul))
            if self.pairs
            else []
        )

    def estimate(self, reading: str) -> int:
        left = sorted(self.unseparated.values())
        if not self.pairs or not left:
            return 0
        product = scale = 1
        for length, factor in enumerate(left[:-1], 1):
            product, scale = product * (left[0] if reading == "power" else factor), scale * self.pairs
            if product * (left[length] if reading == "product-next" else left[0]) <= scale:
                return length
            if factor == self.pairs and reading != "power":  # the remaining columns separate nothing
                break
        return len(left)


def count_columns(separator: Separator, rows: Ints, columns: list[int], inseparable: int = 0) -> ColumnCounts:
    """The counts for these rows taken as one matrix."""
    one_block = np.zeros_like(rows)
    pairs = required_pairs(separator.labels[rows], one_block) - inseparable
    return ColumnCounts(
        pairs, dict(zip(columns, (pairs - separator.separated_within(rows, one_block)[columns]).tolist(), strict=True))
    )


def largest_blocks(labels: Ints, blocks: Ints) -> Ints:
    """The rows of the local form: the two largest blocks that hold a required pair. Ties go to the smaller key."""
    span = labels.max(initial=0) + 1
    mixed = np.bincount(np.unique(blocks * span + labels) // span) > 1
    sizes = np.bincount(blocks) * mixed
    largest = np.argsort(-sizes, kind="stable")[:2]
    return np.flatnonzero(np.isin(blocks, largest[sizes[largest] > 0]))
