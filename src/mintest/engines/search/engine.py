"""The `search` engine: iterative deepening over the cost, in slices of bounded work."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import count

from ... import bits
from ...bits import Words
from ...budget import Budget
from ...hitting.local_search import LocalSearch
from ...hitting.problem import Part
from ...hitting.working_set import WorkingSet
from ..agenda import work_through
from ..base import Bounds
from .slices import FOUND_WORDS, Slice, cheapest_slice, dead_end_slice, root_node

START_WORDS = 1 << 14
FIRST_SLICE = 1 << 23  # short at first, to have work for every thread soon
LONGEST_SLICE = 1 << 27
CLUSTER_SLICES = 8  # a slice that travels must be longer to pay for the trip
DOUBTFUL_ROOM = 256  # a slice that works from few differences reports early, so that the next knows more


class SearchEngine:
    name = "search"

    def __init__(self, workers: int | Executor) -> None:
        self._workers = workers

    def _slice_lengths(self) -> Iterator[int]:
        scale = 1 if isinstance(self._workers, int) else CLUSTER_SLICES
        return (min(LONGEST_SLICE, FIRST_SLICE * (1 + started // 4)) * scale for started in count())

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        run = _Run(self, bounds, budget, local_share=0.5)
        costs = bounds.part.costs
        step = max(int(costs.min()), bounds.upper // 16) if bounds.part.weighted else 1
        while not bounds.closed:
            target = bounds.lower + step - 1
            for _ in run.tests_within(target, improving=True):
                if bounds.closed:
                    return
            bounds.prove(min(target + 1, bounds.upper))

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        if bounds.part.weighted:
            self.minimise(bounds, budget)
        run = _Run(self, bounds, budget, local_share=0.05)
        while True:
            target = bounds.lower
            yield from run.tests_within(target, improving=False)
            if bounds.upper == target:
                return
            bounds.prove(target + 1)

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        nodes, lengths = [root_node(part.columns)] if longest > 0 else [], self._slice_lengths()

        def prepare(node: Words) -> Callable[[], Slice]:
            return partial(dead_end_slice, part.differences, node, longest, next(lengths))

        for done in work_through(nodes, prepare, self._workers, budget):
            nodes.extend(done.rest)
            yield done.found


class _Run:
    """The state that one part's search keeps from one bound to the next."""

    def __init__(self, engine: SearchEngine, bounds: Bounds, budget: Budget, local_share: float) -> None:
        self._workers, self._lengths = engine._workers, engine._slice_lengths()
        self._bounds, self._budget = bounds, budget
        self._width = bounds.part.differences.shape[1]
        self._working = WorkingSet(bounds.part, max(256, START_WORDS // self._width))
        self._local, self._local_share = LocalSearch(bounds.part), local_share
        self._work = 0

    def tests_within(self, target: int, improving: bool) -> Iterator[Words]:
        """All tests that cost at most `target`; if `improving`, only those cheaper than the best one."""
        bounds, part = self._bounds, self._bounds.part
        nodes = [root_node(part.columns)]
        room = DOUBTFUL_ROOM if improving or part.table else FOUND_WORDS // self._width

        def prepare(node: Words) -> Callable[[], Slice]:
            bound = min(target, bounds.upper - 1) if improving else target
            return partial(cheapest_slice, self._working.differences, part.costs, node, bound, room, next(self._lengths))

        for done in work_through(nodes, prepare, self._workers, self._budget):
            nodes.extend(done.rest)
            tests = done.found[:, 0]
            if len(tests):
                passed = self._working.screen(tests, self._budget)
                false = done.found[~passed]
                nodes.extend(false[bits.sizes(false[:, 0]) < target])  # more columns may still make it a test
                tests = tests[passed]
                bounds.offer(tests)
            self._improve(done.work)
            if len(tests) or improving:
                yield tests

    def _improve(self, work: int) -> None:
        """Give local search its share of the work, in portions that are worth starting."""
        self._work += work
        if self._work > LONGEST_SLICE:
            while not self._bounds.closed:
                test = self._local.find(self._bounds.upper - 1, self._work * self._local_share, self._budget)
                if test is None:
                    break
                self._bounds.offer(test[None])
            self._work = 0
