"""The pairs that some columns leave together, however many, as blocks of rows that each count so many times.

Rows with equal codes form a block. Where two codes do not differ, as a gap and a value, the block of both counts once,
and each code's own block once less. So gaps, states and resolutions need no list of pairs.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...runtime import bits
from ...runtime.bits import Ints
from ...runtime.budget import Budget
from .separation import Separator

MOST_ROWS = 1 << 20  # more are refined in two halves


class Blocks(NamedTuple):
    rows: Ints  # the separator's, each as often as the table repeats it
    numbers: Ints  # of each row's block
    times: Ints  # by block


def _groups(separator: Separator, column: int) -> tuple[Ints, Ints, Ints]:
    """Groups of codes + 1, as a code and its group for each membership, by code; and how often each group counts."""
    codes, firsts = np.unique(separator.table.codes[separator.origin, column].astype(np.int64) + 1, return_index=True)
    one, other = np.zeros((2, 0), np.int64)
    if separator.overlapping[column]:
        (one, other), rows = np.triu_indices(len(codes), 1), separator.origin[firsts]
        alike = ~separator.table.separates(rows[one], rows[other], [column])[:, 0]
        one, other = one[alike], other[alike]
    elif len(codes) and codes[0] == 0:
        one, other = np.zeros(len(codes) - 1, np.int64), np.arange(1, len(codes))
    own, joint = np.arange(len(codes)), len(codes) + np.arange(len(one))
    times = np.concatenate([1 - np.bincount(np.concatenate([one, other]), minlength=len(codes)), np.ones_like(joint)])
    members, groups = codes[np.concatenate([own, one, other])], np.concatenate([own, joint, joint])
    order = np.argsort(members, kind="stable")
    order = order[times[groups[order]] != 0]
    return members[order], groups[order], times


def _refined(separator: Separator, blocks: Blocks, column: int) -> Blocks:
    members, groups, times = _groups(separator, column)
    codes = separator.table.codes[separator.origin[blocks.rows], column].astype(np.int64) + 1
    starts = np.searchsorted(members, codes)
    copies = np.searchsorted(members, codes, "right") - starts
    source = np.repeat(np.arange(len(codes)), copies)
    group = groups[np.arange(len(source)) + (starts - np.cumsum(copies) + copies)[source]]
    keys, numbers, sizes = np.unique(
        blocks.numbers[source] * len(times) + group, return_inverse=True, return_counts=True
    )
    crowded = sizes[numbers] > 1
    return Blocks(
        blocks.rows[source[crowded]], numbers[crowded], blocks.times[keys // len(times)] * times[keys % len(times)]
    )


def _pieces(separator: Separator, blocks: Blocks, columns: Sequence[int], budget: Budget) -> Iterator[Blocks]:
    budget.check()
    if not columns or not len(blocks.rows):
        yield blocks
    elif len(blocks.rows) > MOST_ROWS and (low := blocks.numbers.min()) < (high := blocks.numbers.max()):
        for half in (blocks.numbers <= (low + high) // 2, blocks.numbers > (low + high) // 2):
            yield from _pieces(
                separator, Blocks(blocks.rows[half], blocks.numbers[half], blocks.times), columns, budget
            )
    else:
        yield from _pieces(separator, _refined(separator, blocks, columns[0]), columns[1:], budget)


def signed_blocks(separator: Separator, columns: Sequence[int], budget: Budget) -> Iterator[Blocks]:
    rows = np.repeat(np.arange(separator.rows), separator.repeats)
    sharp = bits.set_of([column for column in columns if not separator.blurred[column]], separator.columns)
    words = np.flatnonzero(sharp)
    keys = (separator.planes.values[:, 1:, words] & sharp[words]).reshape(separator.rows, -1)
    numbers = bits.distinct(keys)[1][rows] if keys.size else np.zeros_like(rows)
    blocks = Blocks(rows, numbers, np.ones(separator.rows + 1, np.int64))
    return _pieces(separator, blocks, [column for column in columns if separator.blurred[column]], budget)


def companions(separator: Separator, blocks: Blocks) -> Ints:
    """For each row of the blocks, its share in the number of rows that it must still be told from."""
    alike: Ints | int = 1
    if separator.table.classes is not None:
        keys = blocks.numbers * (separator.labels.max(initial=0) + 1) + separator.labels[blocks.rows]
        _, kinds, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        alike = sizes[kinds]
    return (np.bincount(blocks.numbers)[blocks.numbers] - alike) * blocks.times[blocks.numbers]
