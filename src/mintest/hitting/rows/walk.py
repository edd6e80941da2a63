"""The kernel that finds the pairs of rows which a set of columns leaves unseparated, without building all pairs.

It refines a partition of the rows, one bit of one column at a time. A missing value separates nothing, so besides
"the pairs within a range of rows" a job may be "the pairs across two ranges". Every pair is in exactly one job.
Jobs reorder their own ranges of `order`, so a job is pushed before those that work on parts of its ranges.
"""

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.words import NONE, bit, popcount
from .planes import PLANES, Planes, difference_word

JOB_FIELDS = 6  # start and end of both ranges (equal: pairs within), the next split, and the separations still needed
FEW_PAIRS = 24  # below this, comparing pairs is cheaper than splitting
TOP, FOUND, WEIGHT = range(3)  # the fields of `state`


@inlined
def _push(jobs: Ints, top: int, start: int, end: int, other_start: int, other_end: int, split: int, needed: int) -> int:
    """Push a job unless it has no pair that needs anything."""
    if needed and end - start > (start == other_start) and other_end > other_start:
        jobs[top, 0], jobs[top, 1], jobs[top, 2], jobs[top, 3], jobs[top, 4] = start, end, other_start, other_end, split
        jobs[top, 5] = needed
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
    known_end = _gather_ones(planes, order, start, end, splits[split, 2], column) if splits[split, 2] >= 0 else end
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
def _one_class(labels: Ints, order: Ints, start: int, end: int, label: int) -> bool:
    while start < end and labels[order[start]] == label:
        start += 1
    return start == end


@inlined
def _separating(planes: Planes, first: int, second: int, columns: Words, enough: int) -> int:
    """How many of the columns separate two rows; the count stops once it has reached `enough`."""
    count = 0
    for word in range(len(columns)):
        if columns[word]:
            count += popcount(difference_word(planes, first, second, word) & columns[word])
            if count >= enough:
                break
    return count


@kernel(
    "void(Planes, u8[:,:,::1], i8[::1], i8[::1], u8[::1], u8[::1], i8, i8[:,::1], i8[::1], i8[:,::1], i8[::1],"
    " i8[:,::1], i8)",
    Planes=PLANES,
)
def walk(
    planes: Planes,
    sorting: Words,
    labels: Ints,
    weights: Ints,
    columns: Words,
    usable: Words,
    distance: int,
    splits: Ints,
    order: Ints,
    jobs: Ints,
    state: Ints,
    pairs: Ints,
    work: int,
) -> None:
    """Go on, for about `work` steps, collecting pairs of different labels that fewer than `distance` columns separate.

    `splits` lists a column, a plane of `sorting` and the plane of its sure rows (or -1) for each way to sort the rows.
    If there are `usable` columns, a pair counts only if they would do better. With `weights`, all pairs are counted;
    without, the walk ends when `pairs` is full.
    """
    top = state[TOP]
    while top and work > 0:
        top -= 1
        start, end, other, other_end, split = jobs[top, 0], jobs[top, 1], jobs[top, 2], jobs[top, 3], jobs[top, 4]
        within, needed = start == other, jobs[top, 5]
        work -= end - start + other_end - other
        if _one_class(labels, order, start, end, labels[order[other]]) and _one_class(
            labels, order, other, other_end, labels[order[other]]
        ):
            continue
        if split < len(splits) and (end - start) * (other_end - other) > FEW_PAIRS * needed:
            ones, known = _split(sorting, order, start, end, splits, split)
            split += 1
            if within:
                other_ones, other_known = ones, known
                top = _push(jobs, top, known, end, start, known, split, needed)
                top = _push(jobs, top, known, end, known, end, split, needed)
            else:
                other_ones, other_known = _split(sorting, order, other, other_end, splits, split - 1)
                top = _push(jobs, top, known, end, other, other_end, split, needed)
                top = _push(jobs, top, start, known, other_known, other_end, split, needed)
                top = _push(jobs, top, ones, known, other, other_ones, split, needed - 1)
            top = _push(jobs, top, start, ones, other_ones, other_known, split, needed - 1)
            top = _push(jobs, top, start, ones, other, other_ones, split, needed)
            top = _push(jobs, top, ones, known, other_ones, other_known, split, needed)
        elif within:
            class_end = _gather_class(labels, order, start, end)
            top = _push(jobs, top, class_end, end, class_end, end, split, needed)
            top = _push(jobs, top, start, class_end, class_end, end, split, needed)
        else:
            first = order[start]
            if labels[first] != labels[order[other]]:  # the rest of this side was not looked at
                work += end - start - 1
            top = _push(jobs, top, start + 1, end, other, other_end, split, needed)
            for at in range(other, other_end):
                second = order[at]
                held = (
                    distance
                    if labels[first] == labels[second]
                    else _separating(planes, first, second, columns, distance)
                )
                if held >= distance:
                    continue
                work -= len(columns)
                if len(usable) and _separating(planes, first, second, usable, held + 1) == held:
                    continue
                if len(weights):
                    state[WEIGHT] += weights[first] * weights[second]
                if state[FOUND] < len(pairs):
                    pairs[state[FOUND], 0], pairs[state[FOUND], 1] = min(first, second), max(first, second)
                state[FOUND] += 1
                if state[FOUND] == len(pairs) and not len(weights):
                    state[TOP] = 0
                    return
    state[TOP] = top
