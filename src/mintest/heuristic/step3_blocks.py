"""Step 3: partition the rows by the mandatory columns. Only pairs inside a block remain to be separated."""

import numpy as np

from ..hitting.reducing.problem import Part
from ..hitting.reducing.twins import Group
from ..hitting.rows.separation import Separator
from ..runtime import bits
from ..runtime.bits import Ints
from ..runtime.budget import Budget


def split_blocks(separator: Separator, columns: list[int], blocks: Ints | None = None) -> Ints:
    """Each row's block, numbered in the order of the blocks' keys.

    A column with gaps or overlapping cells splits nothing.
    """
    blocks = np.zeros(separator.rows, np.int64) if blocks is None else blocks
    for column in columns:
        if not separator.blurred[column]:
            blocks = separator.refine(blocks, column)
    return blocks


def required_pairs(labels: Ints, blocks: Ints) -> int:
    """The number of pairs in one block and different classes."""

    def pairs_within(keys: Ints) -> int:
        counts = np.unique(keys, return_counts=True)[1]
        return int((counts * (counts - 1) // 2).sum())

    return pairs_within(blocks) - pairs_within(blocks * (labels.max(initial=0) + 1) + labels)


def local_problem(separator: Separator, mandatory: list[int], free: list[Group], budget: Budget) -> Part:
    """The pairs that the mandatory columns leave, nearest first. If they are too many, the rest stay in the table."""
    limit = separator.affordable_pairs()
    pairs = separator.missed(bits.set_of(mandatory, separator.columns), limit, budget)
    costs, table = np.ones(len(free), np.int64), separator if len(pairs) == limit else None
    differences = Part(free, costs, bits.no_sets(1)).project(separator.differences(pairs), separator.columns)
    return Part(free, costs, bits.by_size(differences), table, tuple(mandatory))
