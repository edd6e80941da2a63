"""The `search` engine: iterative deepening over the cost, in slices of bounded work."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

from ...hitting.families.circuit import Circuit
from ...hitting.reducing.problem import Part
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ...runtime.crew import Threads
from ..agenda import work_through
from ..base import Bounds, Rival
from .rounds import slice_length
from .run import Run
from .sharing import LocalShare
from .slices import Slice, dead_end_slice, root_node

# Local search's share of the work where one length is open. A shorter test ends a search for one; a list needs the
# whole tree anyway.
SHARE_FOR_ONE, SHARE_FOR_ALL = 0.1, 0.02
COST_STEPS = 16  # with costs, the bound rises by this fraction of the best test's, so that few rounds are needed


class SearchEngine:
    name = "search"

    def __init__(self, threads: int, cluster: Executor | None = None) -> None:
        self._threads, self._workers = threads, cluster or Threads(threads)

    def _rival(self, bounds: Bounds, counting: bool, budget: Budget) -> Rival | None:
        return None

    def _run(self, bounds: Bounds, budget: Budget, counting: bool) -> Run:
        local = LocalShare(bounds, SHARE_FOR_ALL if counting else SHARE_FOR_ONE, self._threads, budget)
        return Run(self._workers, bounds, budget, local, self._rival(bounds, counting, budget))

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        if not bounds.closed:
            _deepen(self._run(bounds, budget, counting=False), bounds)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        run = self._run(bounds, budget, counting=True)
        while True:
            if bounds.part.weighted or run.is_long:
                _deepen(run, bounds)
            target = bounds.lower
            yield from run.tests_within(target, improving=False)
            if bounds.upper == target or bounds.circuit:
                return
            bounds.prove(target + 1)

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        nodes, length = [root_node(part.columns)], slice_length(self._workers, enough_open=False)

        def prepare(node: Words) -> Callable[[], Slice]:
            return partial(dead_end_slice, part.differences, node, longest, length)

        for done in work_through(nodes, prepare, self._workers, budget):
            nodes.extend(done.rest)
            yield done.found


def _deepen(run: Run, bounds: Bounds) -> None:
    """Refute one bound after another, until a test meets it."""
    step = max(int(bounds.part.costs.min()), bounds.upper // COST_STEPS) if bounds.part.weighted else 1
    while not bounds.closed:
        target = bounds.upper - 1 if run.may_skip_a_round(step) else bounds.lower + step - 1
        for _ in run.tests_within(target, improving=True):
            if bounds.closed:
                return
        bounds.prove(min(target + 1, bounds.upper))
