"""One round of the search: every node below the root, for one bound and with one kernel.

Work is counted in units of about a third of a nanosecond, so that without a time limit no choice depends on a clock.
"""

from collections.abc import Callable, Generator
from functools import partial

import numpy as np

from ...hitting.reducing.working_set import WorkingSet
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ...runtime.crew import Threads
from ..agenda import Agenda, Workers
from ..base import Bounds
from .slices import FOUND_WORDS, Slice, cheapest_slice, root_node

START_WORDS, START_DIFFERENCES = 1 << 16, 256  # more hardly prune, and each slice must sift them
SHORTEST_SLICE, LONGEST_SLICE = 1 << 23, 1 << 28  # some times its own overhead; and a tenth of a second, for Ctrl-C
ENOUGH_OPEN = 6  # nodes, so that no thread waits while slices are long
DOUBTFUL_ROOM = 256  # a slice that works from few differences reports early, so that the next knows more
LISTED_WORDS = 1 << 20  # a slice that runs out of room leaves a small node at every level
PORTIONS_IN_SLICE = 8  # at most, so that an early slice does not hold up the other methods
CLUSTER_SLICES = 8  # a slice that travels must be longer to pay for the trip


def slice_length(workers: Workers, enough_open: bool) -> int:
    """Short while workers may lack nodes, and long otherwise, since each slice has a price."""
    return (LONGEST_SLICE if enough_open else SHORTEST_SLICE) * (1 if isinstance(workers, Threads) else CLUSTER_SLICES)


class Rounds:
    """The differences that one round has learned serve the next."""

    def __init__(self, agenda: Agenda, bounds: Bounds, linear: bool, budget: Budget) -> None:
        self._agenda, self._bounds, self._linear, self._budget = agenda, bounds, linear, budget
        self._part = part = bounds.part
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

    def search(self, target: int, listing: bool, portion: Callable[[], int]) -> Generator[Slice]:
        """Each slice, with the tests that it has found within the target. Unless `listing`, only better ones matter."""
        bounds, part, nodes, open_nodes = self._bounds, self._part, [root_node(self._part.columns)], 1
        roomy = min(FOUND_WORDS, 1 + LISTED_WORDS // part.differences.shape[1])
        room = roomy if listing and not part.table else DOUBTFUL_ROOM

        def prepare(node: Words) -> Callable[[], Slice]:
            differences, bound = self._working.differences, target if listing else min(target, bounds.upper - 1)
            workers, factor = self._agenda.workers, 4 if self._linear else 1  # each starts its program anew
            length = min(slice_length(workers, open_nodes >= ENOUGH_OPEN), PORTIONS_IN_SLICE * portion())
            length = max(length, factor * slice_length(workers, False))
            if not self._linear:
                return partial(cheapest_slice, differences, part.costs, node, bound, room, length)
            from .linear.slices import linear_slice

            if bounds.root:
                node = np.array([node[0], node[1] & bits.pack(bounds.root.allowed(bound))])
            sieve = bounds.tally.sieve(bounds.best) if bounds.tally and self._working.complete else None
            return partial(linear_slice, differences, part.distance, part.costs, node, bound, room, length, sieve)

        for done in self._agenda.results(nodes, prepare):
            nodes.extend(done.rest)
            open_nodes += len(done.rest) - 1
            yield done._replace(found=self._screened(done.found, nodes, target))
