"""Step 5: check that nothing shorter exists, by the cheaper of two routes."""

from functools import partial
from math import comb

import numpy as np

from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.separation import Separator
from ..model.results import Refinement
from ..runtime import bits
from ..runtime.bits import Ints, Words
from .subsets import Stretch, Work, sets_before, stretches
from .theorem1_pairs import sweeper, tests_of_size
from .theorem2_crowds import MOST_SETS, Crowds

ROUTES = ("auto", "theorem-1", "theorem-2", "none")


def route_costs(free: int, size: int) -> tuple[int, int | None]:
    """The paper's z1 and z2 for tests of `size` free columns. Theorem 2 needs sets of at least one column."""
    return (size - 1) * 2 * comb(free, size - 1), (size - 2) * 3 * comb(free, size - 2) if size > 2 else None


def takes_theorem_2(free: int, size: int, route: str) -> bool:
    z1, z2 = route_costs(free, size)
    return (
        z2 is not None and (route == "theorem-2" or (route == "auto" and z2 < z1)) and comb(free, size - 2) <= MOST_SETS
    )


def _by_crowds(separator: Separator, local: WorkingSet, size: int, work: Work) -> tuple[int, int, int, bool]:
    """Each stretch of sets goes through Theorem 2, and what it leaves at once through Theorem 1, up to the first test.

    Returns the numbers of sets of `size`, of the crowded ones, and of the longer sets left; and whether one is a test.
    """
    columns, before, crowds = local.part.columns, work.subsets, Crowds(separator, local.part, size)
    sweep, test = sweeper(local, 1, crowds.marks), None

    def both_theorems(start: Ints, end: Ints) -> Stretch[tuple[Words, int]]:
        marked = crowds.mark(start.copy(), end)
        swept = sweep(start, min(marked.reached, end, key=np.ndarray.tolist))
        reached = min(swept.reached, marked.reached, key=np.ndarray.tolist)
        return Stretch(swept.result, reached, marked.work + swept.work)

    for (found, compared), reached in stretches(columns, size, size, both_theorems, work):
        work.subsets, work.pairs = before + sets_before(reached, columns, size), work.pairs + compared
        if len(tests := found[local.screen(found, work.budget)]):
            test = bits.members(tests[0])
            break
    sets = sets_before(test[:-1], columns, size) + 1 if test else comb(columns, size)
    opened = crowds.marks[0][comb(columns, size) - sets :]  # the marks run backwards
    counting, left, last = (
        partial(crowds.count_left, wholly=test is None),
        0,
        np.array(test[:-1] if test else [columns] * size),
    )

    def count(start: Ints, end: Ints) -> Stretch[int]:
        return (
            counting(start, min(end, last, key=np.ndarray.tolist))
            if start.tolist() < last.tolist()
            else Stretch(0, end, 0)
        )

    for counted, reached in stretches(columns, size, size, count, Work(work.budget, workers=work.workers)):
        left += counted
        if reached.tolist() >= last.tolist():
            break
    left += test[-1] - test[-2] if test else 0
    work.subsets = before + sets + left
    return sets, sets - int(np.count_nonzero(opened)), left, test is not None


def look_for_shorter(separator: Separator, local: WorkingSet, size: int, route: str, work: Work) -> Refinement:
    """Whether `size - 1` free columns make a local test."""
    by_crowds, before = takes_theorem_2(local.part.columns, size, route), work.subsets
    if by_crowds:
        sets, crowded, left, found = _by_crowds(separator, local, size - 2, work)
    else:
        found = bool(list(tests_of_size(local, size - 1, work, eager=True)))
        sets, crowded, left = 0, 0, work.subsets - before
    z1, z2 = route_costs(local.part.columns, size)
    return Refinement(
        z1=z1,
        z2=z2,
        route="theorem-2" if by_crowds else "theorem-1",
        theorem2_sets=sets,
        crowded_sets=crowded,
        theorem1_sets=left,
        found_shorter=found,
    )
