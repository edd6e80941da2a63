"""Going through all sets of k columns in lexicographic order, in stretches that threads can share.

A kernel works on *prefixes*, and settles all the last columns of a prefix at once. It skips every prefix that a
shorter one already decides, so the sets are counted by arithmetic from the prefixes at a stretch's ends.
"""

import itertools
import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ..model.errors import StoppedError
from ..runtime.bits import Ints
from ..runtime.budget import Budget
from ..runtime.compiled import inlined

T = TypeVar("T")

SLICE_WORK = 20_000_000  # some hundredths of a second
FIRST_STRETCH = 1 << 20  # sets; a small table is done in one
AHEAD = 8  # stretches under way. The number is fixed, so that no count depends on the threads


@dataclass
class Work:
    """What the method has done, and how many subsets it may check."""

    budget: Budget
    most_subsets: float = math.inf
    workers: Executor | None = None
    subsets: int = 0
    pairs: int = 0

    def check(self) -> None:
        self.budget.check()
        if self.subsets >= self.most_subsets:
            raise StoppedError("the limit on subsets was reached")


class Stretch(NamedTuple, Generic[T]):
    result: T
    reached: Ints  # the first prefix that is not done
    work: int


@inlined
def precedes(prefix: Ints, end: Ints, length: int) -> bool:
    for place in range(length):
        if prefix[place] != end[place]:
            return prefix[place] < end[place]
    return False


@inlined
def skip(prefix: Ints, place: int, columns: int) -> int:
    """Go past all prefixes that agree with this one up to `place`, and return the first place that changed.

    After the last prefix comes one that begins with `columns`.
    """
    while place >= 0 and prefix[place] >= columns - len(prefix) + place:
        place -= 1
    start, place = (columns, 0) if place < 0 else (prefix[place] + 1, place)
    for at in range(place, len(prefix)):
        prefix[at] = start + at - place
    return place


@inlined
def last_stop(prefix: Ints, end: Ints, columns: int) -> int:
    """Where the prefix's last column must stop, if the others stay as they are."""
    return columns if precedes(prefix, end, len(prefix) - 1) else end[len(prefix) - 1]


def sets_before(prefix: Ints | list[int], columns: int, size: int) -> int:
    """How many sets of this size come before the first that begins with the prefix."""
    later = [columns - 1 - int(column) for column in prefix]
    if min(later) < 0:
        return math.comb(columns, size)
    from_here = sum(math.comb(count, size - place) for place, count in enumerate(later))
    return math.comb(columns, size) - from_here - math.comb(later[-1], size - len(later))


def prefix_at(number: int, columns: int, size: int, length: int) -> Ints:
    """The first columns of the set that has so many before it."""
    if number >= math.comb(columns, size):
        return columns + np.arange(length)
    prefix, column = [], 0
    for place in range(length):
        while number >= (skipped := math.comb(columns - 1 - column, size - 1 - place)):
            number, column = number - skipped, column + 1
        prefix.append(column)
        column += 1
    return np.array(prefix, np.int64)


def stretches(
    columns: int, size: int, length: int, run: Callable[[Ints, Ints], Stretch[T]], work: Work
) -> Iterator[tuple[T, Ints]]:
    """Have `run` go from a prefix of this length towards another, until all are done. Results come in their order."""
    total, planned, step, start = math.comb(columns, size), 0, FIRST_STRETCH, np.arange(length)
    workers = work.workers if total > FIRST_STRETCH else None
    waiting: deque[tuple[Ints, Ints, Future[Stretch[T]] | None]] = deque()

    def begun(start: Ints, end: Ints) -> tuple[Ints, Ints, Future[Stretch[T]] | None]:
        return start, end, workers.submit(run, start.copy(), end) if workers else None

    try:
        while waiting or start[0] < columns:
            while start[0] < columns and len(waiting) < AHEAD:
                planned += step
                end = prefix_at(planned, columns, size, length)
                waiting.append(begun(start, end))
                start = end
            work.check()
            first, end, future = waiting.popleft()
            done = work.budget.wait_for(future) if future else run(first.copy(), end)
            reached = min(done.reached, end, key=np.ndarray.tolist)
            covered, left = (sets_before(at, columns, size) for at in (reached, end))
            if done.work < SLICE_WORK:
                pieces, pace = [reached, end], 4 if reached is end or covered == left else 1
            else:
                middles = [
                    prefix_at(covered + (left - covered) * part // 4, columns, size, length) for part in (1, 2, 3)
                ]
                pieces, pace = [reached, *(max(at, reached, key=np.ndarray.tolist) for at in middles), end], 1
            step = max(
                FIRST_STRETCH,
                (covered - sets_before(first, columns, size)) * min(pace, SLICE_WORK // (2 * done.work + 1)),
            )
            rest = [(one, other) for one, other in itertools.pairwise(pieces) if one.tolist() < other.tolist()]
            waiting.extendleft([begun(*piece) for piece in rest][::-1])
            yield done.result, reached
    finally:
        for *_, future in waiting:
            if future:
                future.cancel()
