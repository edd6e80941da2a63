"""The `search` engine: iterative deepening over the cost, in slices of bounded work."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial

from ...hitting.local_search import LocalSearch
from ...hitting.problem import Part
from ...hitting.working_set import WorkingSet
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..agenda import work_through
from ..base import Bounds
from ..start import improve
from .slices import FOUND_WORDS, Slice, cheapest_slice, dead_end_slice, root_node

START_DIFFERENCES = 256
START_WORDS = 1 << 16
SHORTEST_SLICE = 1 << 23  # a unit of work is a fraction of a nanosecond
LONGEST_SLICE = 1 << 28
LOCAL_SEARCH_EVERY = 1 << 26
ENOUGH_OPEN = 6
CLUSTER_SLICES = 8  # a slice that travels must be longer to pay for the trip
DOUBTFUL_ROOM = 256  # a slice that works from few differences reports early, so that the next knows more
AHEAD_GROWTH = 3.6  # of the number of sets from one length to the next; above it, a wrong guess costs too much
AHEAD_TESTS = 200_000
WORK_PER_RARE_TEST = 4000
AHEAD_WORK = 1 << 33


def _slice_length(workers: Executor | None, enough_open: bool) -> int:
    """Short while workers may lack nodes, and long otherwise, since each slice has a price."""
    local = isinstance(workers, ThreadPoolExecutor | None)
    return (LONGEST_SLICE if enough_open else SHORTEST_SLICE) * (1 if local else CLUSTER_SLICES)


class SearchEngine:
    name = "search"

    def __init__(self, workers: Executor | None) -> None:
        self._workers = workers

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        run = _Run(self._workers, bounds, budget, local_share=0.1)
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
        run = _Run(self._workers, bounds, budget, local_share=0.02)
        while True:
            target = bounds.lower
            above, held = run.tests_within(target + 1, improving=False), []
            if bounds.upper == target + 1 and bounds.part.columns - target <= AHEAD_GROWTH * bounds.upper:
                held = run.search_ahead(above)
            if bounds.lower == target:
                yield from run.tests_within(target, improving=False)
            if bounds.upper == target:
                return
            bounds.prove(target + 1)
            if held:
                yield from held
                yield from above
                return

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        nodes = [root_node(part.columns)]

        def prepare(node: Words) -> Callable[[], Slice]:
            return partial(
                dead_end_slice, part.differences, node, longest, _slice_length(self._workers, enough_open=False)
            )

        for done in work_through(nodes, prepare, self._workers, budget):
            nodes.extend(done.rest)
            yield done.found


class _Run:
    """The state that one part's search keeps from one bound to the next."""

    def __init__(self, workers: Executor | None, bounds: Bounds, budget: Budget, local_share: float) -> None:
        self._workers = workers
        self._bounds, self._budget = bounds, budget
        self._width = bounds.part.differences.shape[1]
        self._working = WorkingSet(bounds.part, max(START_DIFFERENCES, START_WORDS // self._width))
        self._local, self._local_share = LocalSearch(bounds.part), local_share
        self._work = self._total_work = 0

    def tests_within(self, target: int, improving: bool) -> Iterator[Words]:
        """All tests that cost at most `target`; if `improving`, only those cheaper than the best one."""
        bounds, part = self._bounds, self._bounds.part
        nodes, open_nodes = [root_node(part.columns)], 1
        room = DOUBTFUL_ROOM if improving or part.table else FOUND_WORDS // self._width

        def prepare(node: Words) -> Callable[[], Slice]:
            bound = min(target, bounds.upper - 1) if improving else target
            length = _slice_length(self._workers, open_nodes >= ENOUGH_OPEN)
            return partial(cheapest_slice, self._working.differences, part.costs, node, bound, room, length)

        for done in work_through(nodes, prepare, self._workers, self._budget):
            nodes.extend(done.rest)
            open_nodes += len(done.rest) - 1
            tests = done.found[:, 0]
            if len(tests):
                passed = self._working.screen(tests, self._budget)
                false = done.found[~passed]
                nodes.extend(false[bits.sizes(false[:, 0]) < target])  # more columns may still make it a test
                tests = tests[passed]
                bounds.offer(tests)
            self._improve(done.work)
            yield tests

    def search_ahead(self, search: Iterator[Words]) -> list[Words]:
        """Begin a search at the best test's length. If it ends, it has refuted the length below at no extra cost.

        Many tests hint at a shorter one, and a long search delays the proof of the length. Then it is left for later.
        """
        length, held, tests, start = self._bounds.upper, [], 0, self._total_work
        for batch in search:
            held.append(batch)
            tests += len(batch)
            work = self._total_work - start
            if self._bounds.upper < length or tests > min(AHEAD_TESTS, work / WORK_PER_RARE_TEST) or work > AHEAD_WORK:
                return held
        self._bounds.prove(length)
        return held

    def _improve(self, work: int) -> None:
        """Give local search its share of the work, in portions that are worth starting."""
        self._work += work
        self._total_work += work
        if self._work > LOCAL_SEARCH_EVERY:
            share = min(1.0, self._local_share * (self._bounds.upper - self._bounds.lower) ** 2)
            improve(self._bounds, self._local, self._work * share, self._budget)
            self._work = 0
