"""The kernel that finds the pairs of rows which a set of columns leaves unseparated, without building all pairs.

It refines a partition of the rows, one bit of one column at a time. A missing value separates nothing, so besides
"the pairs within a range of rows" a job may be "the pairs across two ranges". Every pair is in exactly one job.
Jobs reorder their own ranges of `order`, so a job is pushed before those that work on parts of its ranges.
"""

from ..runtime.bits import Ints, Words
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.words import NONE, bit, difference_word, variable

JOB_FIELDS = 5  # start and end of both ranges (equal ranges: pairs within), and the next split
FEW_PAIRS = 24  # below this, comparing pairs is cheaper than splitting
TOP, FOUND, WEIGHT = range(3)  # the fields of `state`


@inlined
def _push(jobs: Ints, top: int, start: int, end: int, other_start: int, other_end: int, split: int) -> int:
    """Push a job unless it has no pair."""
    if end - start > (start == other_start) and other_end > other_start:
        jobs[top, 0], jobs[top, 1], jobs[top, 2], jobs[top, 3], jobs[top, 4] = start, end, other_start, other_end, split
        return top + 1
    return top


@inlined
def _gather_ones(planes: Words, order: Ints, start: int, end: int, plane: int, column: int) -> int:
    """Move the rows that have this bit to the front of the range, and return where they end."""
    for at in range(start, end):
        row = order[at]
        order[at] = order[start]
        order[start] = row
        start += planes[row, plane, column >> 6] & bit(column) != NONE
    return start


@inlined
def _split(planes: Words, order: Ints, start: int, end: int, splits: Ints, split: int) -> tuple[int, int]:
    """Order the range as ones, zeros, missing; return where the ones and the known values end."""
    column = splits[split, 0]
    known_end = _gather_ones(planes, order, start, end, variable(0), column) if splits[split, 2] else end
    return _gather_ones(planes, order, start, known_end, splits[split, 1], column), known_end


@inlined
def _gather_class(labels: Ints, order: Ints, start: int, end: int) -> int:
    """Move the rows of the first row's class to the front, and return where they end."""
    label = labels[order[start]]
    for at in range(start, end):
        row = order[at]
        order[at] = order[start]
        order[start] = row
        start += labels[row] == label
    return start


@inlined
def _separates(planes: Words, first: int, second: int, columns: Words) -> bool:
    for word in range(len(columns)):
        if columns[word] and difference_word(planes, first, second, word) & columns[word]:
            return True
    return False


@kernel("void(u8[:,:,::1], i8[::1], i8[::1], u8[::1], u8[::1], i8[:,::1], i8[::1], i8[:,::1], i8[::1], i8[:,::1], i8)")
def walk(
    planes: Words,
    labels: Ints,
    weights: Ints,
    columns: Words,
    usable: Words,
    splits: Ints,
    order: Ints,
    jobs: Ints,
    state: Ints,
    pairs: Ints,
    work: int,
) -> None:
    """Go on collecting pairs of different labels that `columns` does not separate, for about `work` steps.

    `splits` lists the column, plane and "has gaps" of each bit of `columns`. With `weights`, all such pairs are
    counted. Without, only pairs that `usable` separates are taken, and the walk ends when `pairs` is full.
    """
    top = state[TOP]
    while top and work > 0:
        top -= 1
        start, end, other, other_end, split = jobs[top, 0], jobs[top, 1], jobs[top, 2], jobs[top, 3], jobs[top, 4]
        within = start == other
        work -= end - start + other_end - other
        if split < len(splits) and (end - start) * (other_end - other) > FEW_PAIRS:
            ones, known = _split(planes, order, start, end, splits, split)
            split += 1
            if within:
                other_ones, other_known = ones, known
                top = _push(jobs, top, known, end, start, known, split)
                top = _push(jobs, top, known, end, known, end, split)
            else:
                other_ones, other_known = _split(planes, order, other, other_end, splits, split - 1)
                top = _push(jobs, top, known, end, other, other_end, split)
                top = _push(jobs, top, start, known, other_known, other_end, split)
            top = _push(jobs, top, start, ones, other, other_ones, split)
            top = _push(jobs, top, ones, known, other_ones, other_known, split)
        elif within:
            class_end = _gather_class(labels, order, start, end)
            top = _push(jobs, top, class_end, end, class_end, end, split)
            top = _push(jobs, top, start, class_end, class_end, end, split)
        else:
            first = order[start]
            top = _push(jobs, top, start + 1, end, other, other_end, split)
            for at in range(other, other_end):
                second = order[at]
                if labels[first] == labels[second] or _separates(planes, first, second, columns):
                    continue
                work -= len(columns)
                if len(weights):
                    state[WEIGHT] += weights[first] * weights[second]
                elif not _separates(planes, first, second, usable):
                    continue
                if state[FOUND] < len(pairs):
                    pairs[state[FOUND], 0], pairs[state[FOUND], 1] = min(first, second), max(first, second)
                state[FOUND] += 1
                if state[FOUND] == len(pairs) and not len(weights):
                    state[TOP] = 0
                    return
    state[TOP] = top
