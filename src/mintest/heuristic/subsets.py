"""The method's inner loop: going through all sets of k columns, compiled."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import bits
from ..bits import Ints, Words
from ..budget import Budget
from ..compiled import inlined, kernel
from ..compiled.words import ALL, NONE, bit, popcount
from ..errors import StoppedError
from ..hitting.scan import by_word, first_inside
from ..hitting.working_set import WorkingSet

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
    """Step to the next subset in table order, in `current[0]` too. Returns the first changed place, or -1 at the end."""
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
def meeting(listed: Words, at: int, current: Words) -> int:
    """How many columns of `current[0]` lie in a listed set."""
    count = 0
    for word in range(len(listed)):
        count += popcount(listed[word, at] & current[0, word])
    return count


@inlined
def first_meeting_few(listed: Words, count: int, current: Words, recent: int, most: int) -> int:
    """A listed set with at most `most` columns of `current[0]`, or -1. The most recent answer is tried first."""
    if 0 <= recent < count and meeting(listed, recent, current) <= most:
        return recent
    for at in range(count):
        if meeting(listed, at, current) <= most:
            return at
    return -1


@kernel("UniTuple(i8, 4)(u8[:,::1], i8, u8[:,::1], i8, i8[::1], i8, u8[:,::1], u8[:,::1], i8)")
def _sweep(
    pairs: Words,
    pair_count: int,
    crowds: Words,
    crowd_count: int,
    subset: Ints,
    columns: int,
    current: Words,
    found: Words,
    most: int,
) -> tuple[int, int, int, int]:
    """From `subset` on, write to `found` the sets that separate all listed pairs (Theorem 1).

    A set with at most one column that splits some crowd is passed over unchecked (Theorem 2).
    Returns whether sets are left, and the numbers of sets found, sets checked and pairs compared.
    """
    count = checked = compared = work = 0
    witness = crowd = -1
    while count < len(found) and checked < most and work + compared * len(pairs) < SLICE_WORK:
        ruling = first_meeting_few(crowds, crowd_count, current, crowd, 1)
        work += 8 + (0 if ruling == crowd >= 0 else crowd_count * len(pairs))
        crowd = ruling
        if crowd < 0:
            checked += 1
            compared += witness >= 0
            if witness < 0 or meeting(
                pairs, witness, current
            ):  # the pair that failed the last set often fails this one
                witness = first_inside(pairs, pair_count, current, 0, ALL)
                compared += pair_count if witness < 0 else witness + 1
            if witness < 0:
                for word in range(len(pairs)):
                    found[count, word] = current[0, word]
                count += 1
        if advance(subset, columns, current) < 0:
            return 0, count, checked, compared
    return 1, count, checked, compared


def first_subset(size: int, columns: int) -> tuple[Ints, Words]:
    return np.arange(size), bits.set_of(range(size), columns)[None]


def tests_of_size(
    local: WorkingSet, size: int, work: Work, *, crowds: Words | None = None, eager: bool = False
) -> Iterator[Words]:
    """Batches of the local tests with `size` columns. If `eager`, each comes as soon as it is found."""
    columns, more = local.part.columns, size <= local.part.columns
    if not more:
        return
    subset, current = first_subset(size, columns)
    crowds = current[:0] if crowds is None else crowds
    listed_crowds, pairs, pair_count = by_word(crowds), by_word(local.differences), len(local.differences)
    while more:
        if len(local.differences) > pair_count:
            pairs, pair_count = by_word(local.differences), len(local.differences)
        found = np.full((1 if eager else FOUND_ROOM, current.shape[1]), NONE)
        left, count, checked, compared = _sweep(
            pairs, pair_count, listed_crowds, len(crowds), subset, columns, current, found, work.allowance()
        )
        more, work.subsets, work.pairs = bool(left), work.subsets + checked, work.pairs + compared
        if (passed := local.screen(found[:count], work.budget)).any():
            yield found[:count][passed]
