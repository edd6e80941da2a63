"""Step 5: check that nothing shorter exists, by the cheaper of two routes."""

from math import comb

from ..hitting.separation import Separator
from ..hitting.working_set import WorkingSet
from ..model.results import Refinement
from .subsets import NO_MARKS, Work, tests_of_size
from .theorem2_crowds import MOST_SETS, find_crowds

ROUTES = ("auto", "theorem-1", "theorem-2", "none")


def route_costs(free: int, size: int) -> tuple[int, int | None]:
    """The paper's z1 and z2 for tests of `size` free columns. Theorem 2 needs sets of at least one column."""
    return (size - 1) * 2 * comb(free, size - 1), (size - 2) * 3 * comb(free, size - 2) if size > 2 else None


def look_for_shorter(separator: Separator, local: WorkingSet, size: int, route: str, work: Work) -> Refinement:
    """Whether `size - 1` free columns make a local test."""
    z1, z2 = route_costs(local.part.columns, size)
    by_crowds = z2 is not None and (route == "theorem-2" or (route == "auto" and z2 < z1))
    by_crowds = by_crowds and comb(local.part.columns, size - 2) <= MOST_SETS
    start = work.subsets
    crowded = find_crowds(separator, local.part, size - 2, work) if by_crowds else NO_MARKS
    middle = work.subsets
    shorter = next(tests_of_size(local, size - 1, work, crowded=crowded, eager=True), None)
    return Refinement(
        z1=z1,
        z2=z2,
        route="theorem-2" if by_crowds else "theorem-1",
        theorem2_sets=middle - start,
        crowded_sets=int(crowded.flags.sum()),
        theorem1_sets=work.subsets - middle,
        found_shorter=shorter is not None,
    )
