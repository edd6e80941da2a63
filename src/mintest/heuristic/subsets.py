"""The method's inner loop: going through all sets of k columns, compiled."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..hitting.scan import by_word, first_inside
from ..hitting.working_set import WorkingSet
from ..model.errors import StoppedError
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.budget import Budget
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.lanes import LANES
from ..runtime.compiled.words import ALL, NONE, bit

SLICE_WORK = 20_000_000
FOUND_ROOM = 1024


@dataclass
class Work:
    """What the method has done, and how many subsets it may check."""

    budget: Budget
    most_subsets: float = math.inf
    subsets: int = 0
    pairs: int = 0

    def allowance(self) -> int:
        """How many subsets the next slice may check."""
        self.budget.check()
        if self.subsets >= self.most_subsets:
            raise StoppedError("the limit on subsets was reached")
        return int(min(self.most_subsets - self.subsets, 1 << 60))


@inlined
def advance(subset: Ints, columns: int, current: Words) -> int:
    """Step to the next subset, in `current[0]` too. Returns the first changed place, or -1 at the end."""
    place = len(subset) - 1
    while place >= 0 and subset[place] == columns - len(subset) + place:
        place -= 1
    if place >= 0:
        for at in range(place, len(subset)):
            current[0, subset[at] >> 6] ^= bit(subset[at])
        start = subset[place] + 1
        for at in range(place, len(subset)):
            subset[at] = start + at - place
            current[0, subset[at] >> 6] ^= bit(subset[at])
    return place


@inlined
def meets(listed: Words, at: int, current: Words) -> bool:
    """Whether `current[0]` has a column of a listed set."""
    shared = NONE
    for word in range(len(listed)):
        shared |= listed[word, at] & current[0, word]
    return shared != NONE


@inlined
def rank(subset: Ints, size: int, binomials: Ints) -> int:
    """The number of the subset's first `size` columns among all sets of that size."""
    number = 0
    for place in range(size):
        number += binomials[subset[place], size - place]
    return number


@inlined
def _holds_marked(subset: Ints, marked: Flags, binomials: Ints) -> bool:
    """Whether the subset, less any one column, is a marked set."""
    size = len(subset) - 1
    number = rank(subset, size, binomials)
    for place in range(size - 1, -1, -1):
        if marked[number]:
            return True
        number += binomials[subset[place + 1], size - place] - binomials[subset[place], size - place]
    return bool(marked[number])


@kernel("UniTuple(i8, 4)(u8[:,::1], i8, b1[::1], i8[:,::1], i8[::1], i8, u8[:,::1], u8[:,::1], i8)")
def _sweep(
    pairs: Words,
    pair_count: int,
    crowded: Flags,
    binomials: Ints,
    subset: Ints,
    columns: int,
    current: Words,
    found: Words,
    most: int,
) -> tuple[int, int, int, int]:
    """From `subset` on, write to `found` the sets that separate all listed pairs (Theorem 1).

    A set that is a crowded one and one more column is passed over unchecked (Theorem 2).
    Returns whether sets are left, and the numbers of sets found, sets checked and pairs compared.
    """
    count = checked = compared = work = 0
    witness = -1
    while count < len(found) and checked < most and work + compared * len(pairs) < SLICE_WORK:
        work += 8
        if not len(crowded) or not _holds_marked(subset, crowded, binomials):
            checked += 1
            compared += witness >= 0
            if witness < 0 or meets(pairs, witness, current):  # the pair that failed the last set often fails this one
                witness = first_inside(pairs, pair_count, current, 0, ALL)
                compared += pair_count if witness < 0 else witness + 1
            if witness < 0:
                for word in range(len(pairs)):
                    found[count, word] = current[0, word]
                count += 1
        if advance(subset, columns, current) < 0:
            return 0, count, checked, compared
    return 1, count, checked, compared


class Marks(NamedTuple):
    """A flag for each set of one size, by `rank`."""

    flags: Flags
    binomials: Ints


NO_MARKS = Marks(np.zeros(0, bool), np.zeros((0, 0), np.int64))


def blank_marks(size: int, columns: int) -> Marks:
    count = math.comb(columns, size)
    binomials = [
        [min(count, math.comb(columns - 1 - column, more)) for more in range(size + 1)] for column in range(columns)
    ]
    return Marks(np.zeros(count, bool), np.array(binomials, np.int64))


def first_subset(size: int, columns: int) -> tuple[Ints, Words]:
    return np.arange(size), bits.set_of(range(size), columns)[None]


def tests_of_size(
    local: WorkingSet, size: int, work: Work, *, crowded: Marks = NO_MARKS, eager: bool = False
) -> Iterator[Words]:
    """Batches of the local tests with `size` columns. If `eager`, each comes as soon as it is found."""
    columns = local.part.columns
    if size > columns:
        return
    subset, current = first_subset(size, columns)
    more, pairs = 1, by_word(local.differences)
    while more:
        if len(local.differences) > pairs.shape[1] - LANES:
            pairs = by_word(local.differences)
        found = np.empty((1 if eager else FOUND_ROOM, current.shape[1]), np.uint64)
        more, count, checked, compared = _sweep(
            pairs, len(local.differences), *crowded, subset, columns, current, found, work.allowance()
        )
        work.subsets, work.pairs = work.subsets + checked, work.pairs + compared
        if (passed := local.screen(found[:count], work.budget)).any():
            yield found[:count][passed]
