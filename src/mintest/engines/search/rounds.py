"""One round of the search: every node below the root, for one bound and with one kernel.

Work is counted in units of about a third of a nanosecond, so that without a time limit no choice depends on a clock.
"""

from collections.abc import Callable, Iterator
from functools import partial

from ...hitting.families.sieve import Sieve
from ...hitting.reducing.problem import Part
from ...hitting.reducing.working_set import WorkingSet
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ...runtime.crew import Threads
from ..agenda import Workers, work_through
from .slices import Slice, cheapest_slice, root_node

START_WORDS, START_DIFFERENCES = 1 << 16, 256  # more hardly prune, and each slice must sift them
SHORTEST_SLICE, LONGEST_SLICE = 1 << 23, 1 << 28  # some times its own overhead; and a tenth of a second, for Ctrl-C
ENOUGH_OPEN = 6  # nodes, so that no thread waits while slices are long
CLUSTER_SLICES = 8  # a slice that travels must be longer to pay for the trip


def slice_length(workers: Workers, enough_open: bool) -> int:
    """Short while workers may lack nodes, and long otherwise, since each slice has a price."""
    return (LONGEST_SLICE if enough_open else SHORTEST_SLICE) * (1 if isinstance(workers, Threads) else CLUSTER_SLICES)


class Rounds:
    """The differences that one round has learned serve the next."""

    def __init__(self, workers: Workers, part: Part, budget: Budget) -> None:
        self._workers, self._part, self._budget = workers, part, budget
        self._working = WorkingSet(part, max(START_DIFFERENCES, START_WORDS // part.differences.shape[1]))

    def _screened(self, found: Words, nodes: list[Words], target: int) -> Words:
        """The tests among the found nodes. The others go back to `nodes` if more columns may still make them tests."""
        candidates = found[:, 0].copy()
        passed = self._working.screen(candidates, self._budget)
        if passed.all():
            return candidates
        false = found[~passed]
        nodes.extend(false[self._part.cost_of(false[:, 0]) < target])
        return candidates[passed]

    def has_linear_kernel(self) -> bool:
        from .linear.slices import linear_kernel

        return linear_kernel.is_worth_calling(self._budget)

    def search(
        self,
        linear: bool,
        bound: Callable[[], int],
        room: int,
        longest: int = 1 << 62,
        sieve: Callable[[], Sieve | None] = lambda: None,
    ) -> Iterator[Slice]:
        """Each slice, with tests for what it has found. The bound may fall as they come."""
        part, nodes, open_nodes, target = self._part, [root_node(self._part.columns)], 1, bound()

        def prepare(node: Words) -> Callable[[], Slice]:
            differences, length = self._working.differences, slice_length(self._workers, open_nodes >= ENOUGH_OPEN)
            if not linear:
                return partial(cheapest_slice, differences, part.costs, node, bound(), room, min(length, longest))
            from .linear.slices import linear_slice

            length = min(length if open_nodes >= ENOUGH_OPEN else 4 * length, longest)  # each starts its program anew
            trusted = sieve() if self._working.complete else None  # else each set must still be screened
            return partial(linear_slice, differences, part.distance, part.costs, node, bound(), room, length, trusted)

        for done in work_through(nodes, prepare, self._workers, self._budget):
            nodes.extend(done.rest)
            open_nodes += len(done.rest) - 1
            yield done._replace(found=self._screened(done.found, nodes, target))
