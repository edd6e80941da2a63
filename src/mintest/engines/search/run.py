"""One part's search from round to round: which kernel it uses, and how its time is shared with local search.

Work is counted in units of about a third of a nanosecond, so that without a time limit no choice depends on a clock.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from ...hitting.reducing.working_set import WorkingSet
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget, clock
from ...runtime.crew import Threads
from ..agenda import Workers, work_through
from ..base import Bounds
from ..start import finder_of, improve
from .slices import FOUND_WORDS, Slice, cheapest_slice, root_node

START_WORDS, START_DIFFERENCES = 1 << 16, 256  # more hardly prune, and each slice must sift them
SHORTEST_SLICE, LONGEST_SLICE = 1 << 23, 1 << 28  # some times its own overhead; and a tenth of a second, for Ctrl-C
ENOUGH_OPEN = 6  # nodes, so that no thread waits while slices are long
CLUSTER_SLICES = 8  # a slice that travels must be longer to pay for the trip
DOUBTFUL_ROOM = 256  # a slice that works from few differences reports early, so that the next knows more
LISTED_WORDS = 1 << 20  # a slice that runs out of room leaves a small node at every level
LOCAL_SEARCH_EVERY = 1 << 26  # a smaller portion is not worth starting

# The other kernel may repeat a round of this much work. A smaller one says little, and a larger one costs too much.
RACE_FROM, RACE_UP_TO = 1 << 26, 1 << 31
# Where packing alone has closed the rounds so far, the next can be endless. Then the race comes in mid-round.
FIRST_CHALLENGE, CHALLENGE_STEP = 1 << 29, 8
# Linear programs lose ground as trees get deeper. So they take over only at a third of the plain kernel's work, get two
# tries, and give way as soon as it draws level.
LINEAR_LEAD, RACES_LOST = 3, 2
SPARSE = 12  # a program's bound cannot exceed columns / smallest difference, and is of no use below this
LINEAR_COLUMNS = 4096  # a wider dictionary leaves the cache, and each pivot takes as long as a plain subtree

LONG_ROUND = 1 << 32
SKIPPED_FROM = 1 << 29  # by then, local search has seldom missed the optimum by two
LEAST_GROWTH = 4.0  # of the work from one round to the next
HOPELESS = 30  # times the time that is left; forecasts over several rounds err by less than this
ROUND_SHARE = 0.35  # of the time that is left, for one more round of a proof that cannot be finished


class _Round(NamedTuple):
    target: int
    work: int
    seconds: float


def slice_length(workers: Workers, enough_open: bool) -> int:
    """Short while workers may lack nodes, and long otherwise, since each slice has a price."""
    local = isinstance(workers, Threads)
    return (LONGEST_SLICE if enough_open else SHORTEST_SLICE) * (1 if local else CLUSTER_SLICES)


class Run:
    def __init__(self, workers: Workers, threads: int, bounds: Bounds, budget: Budget, local_share: float) -> None:
        self._workers, self._threads, self._bounds, self._budget = workers, threads, bounds, budget
        self._width = bounds.part.differences.shape[1]
        self._working = WorkingSet(bounds.part, max(START_DIFFERENCES, START_WORDS // self._width))
        self._local_share, self._unshared_work, self._total_work = local_share, 0, 0
        self._rounds: list[_Round] = []
        self._races_lost = 0
        bounds.linear |= bounds.part.distance > 1  # the plain kernel asks for one column of each difference

    @property
    def is_long(self) -> bool:
        return bool(self._rounds) and self._rounds[-1].work > LONG_ROUND

    def _slices(
        self, nodes: list[Words], linear: bool, bound: Callable[[], int], room: int, longest: int = 1 << 62
    ) -> Iterator[Slice]:
        """Search below the nodes, to which the caller may add."""
        part, open_nodes = self._bounds.part, len(nodes)

        def prepare(node: Words) -> Callable[[], Slice]:
            differences, length = self._working.differences, slice_length(self._workers, open_nodes >= ENOUGH_OPEN)
            if not linear:
                return partial(cheapest_slice, differences, part.costs, node, bound(), room, min(length, longest))
            from .linear.slices import linear_slice

            length = min(length if open_nodes >= ENOUGH_OPEN else 4 * length, longest)  # each starts its program anew
            return partial(linear_slice, differences, part.distance, part.costs, node, bound(), room, length)

        for done in work_through(nodes, prepare, self._workers, self._budget):
            nodes.extend(done.rest)
            open_nodes += len(done.rest) - 1
            yield done

    def _screened(self, found: Words, nodes: list[Words], target: int) -> Words:
        """The tests among the found nodes. The others go back to `nodes` if more columns may still make them tests."""
        candidates = found[:, 0].copy()
        passed = self._working.screen(candidates, self._budget)
        if passed.all():
            return candidates
        false = found[~passed]
        nodes.extend(false[self._bounds.part.cost_of(false[:, 0]) < target])
        return candidates[passed]

    def tests_within(self, target: int, improving: bool) -> Iterator[Words]:
        """All tests that cost at most `target`; if `improving`, only those cheaper than the best one."""
        bounds, part = self._bounds, self._bounds.part
        self._race()
        nodes, work, start = [root_node(part.columns)], 0, clock()
        room = DOUBTFUL_ROOM if improving or part.table else min(FOUND_WORDS, 1 + LISTED_WORDS // self._width)
        allowance = ROUND_SHARE * self._budget.remaining
        challenge = FIRST_CHALLENGE if not self._rounds or self._rounds[-1].work < RACE_FROM else math.inf
        while self._is_hopeless() and self._forecast(target) > allowance and self._shorten():
            pass
        for done in self._slices(
            nodes, bounds.linear, lambda: min(target, bounds.upper - improving) if improving else target, room
        ):
            tests = self._screened(done.found, nodes, target)
            if len(tests):
                bounds.offer(tests)
            work += done.work
            bounds.effort.update(done.counts, work=done.work)
            self._share(done.work)
            while clock() - start > allowance and bounds.upper - target > 2 * part.costs.max() and self._shorten():
                pass
            yield tests
            if len(tests):
                challenge = math.inf
            elif work > challenge and not bounds.linear:
                challenge = CHALLENGE_STEP * work
                if (spent := self._other_kernel_refutes(target, work / LINEAR_LEAD)) is not None:
                    self._switch(_Round(target, work, clock() - start), spent)
                    return
        self._rounds.append(_Round(target, work, clock() - start))

    def _other_kernel_refutes(self, target: int, allowance: float) -> int | None:
        """The work that the other kernel needs to refute the target. None if it finds a test, or needs more."""
        bounds, part = self._bounds, self._bounds.part
        sparse = part.weighted or part.columns >= SPARSE * int(bits.sizes(part.differences[0]))
        if part.distance > 1 or not (bounds.linear or (sparse and part.columns <= LINEAR_COLUMNS)):
            return None
        work, nodes = 0, [root_node(part.columns)]
        for done in self._slices(nodes, not bounds.linear, lambda: target, 1, int(allowance / 8)):
            work += done.work
            if len(self._screened(done.found, nodes, target)) or work > allowance:
                return None
        return work

    def _switch(self, last: _Round, work: int) -> None:
        self._bounds.linear = not self._bounds.linear
        self._rounds = [_Round(last.target, work, last.seconds * work / last.work)]

    def _race(self) -> None:
        """Let the kernel that is not in use repeat the last round."""
        linear = self._bounds.linear
        if not self._rounds or not RACE_FROM <= (last := self._rounds[-1]).work <= RACE_UP_TO:
            return
        if linear or self._races_lost < RACES_LOST:
            target = min(last.target, self._bounds.lower - 1)
            if (work := self._other_kernel_refutes(target, last.work / (1 if linear else LINEAR_LEAD))) is None:
                self._races_lost += not linear
            else:
                self._switch(last, work)

    def _forecast(self, target: int) -> float:
        """The seconds that a round should take, from how the last ones grew."""
        if len(self._rounds) < 2 or self._rounds[-1].target <= self._rounds[-2].target:
            return 0.0
        before, last = self._rounds[-2:]
        growth = max(LEAST_GROWTH, last.work / max(before.work, SHORTEST_SLICE))
        return last.seconds * math.exp(
            min(50, math.log(growth) * (target - last.target) / (last.target - before.target))
        )

    def may_skip_a_round(self, step: int) -> bool:
        """Whether to go for the last round at once. The one before it takes a fifth as long, for a mere bound."""
        bounds = self._bounds
        return (
            bool(self._rounds)
            and self._rounds[-1].work > SKIPPED_FROM
            and bounds.upper - bounds.lower <= 2 * step
            and 0 < self._forecast(bounds.upper - 1) < self._budget.remaining
        )

    def _is_hopeless(self) -> bool:
        bounds = self._bounds
        return not bounds.closed and self._forecast(bounds.upper - 1) > HOPELESS * self._budget.remaining

    def _share(self, work: int) -> None:
        """Give local search its share of the work, which grows with the gap that it may close."""
        self._unshared_work += work
        self._total_work += work
        if self._unshared_work > LOCAL_SEARCH_EVERY:
            bounds = self._bounds
            gap = (bounds.upper - bounds.lower) / bounds.part.costs.mean()
            share = (
                self._local_share * gap**2
                if gap > 2.5 or self._total_work < SKIPPED_FROM
                else self._local_share / 4 * min(gap, 1)
            )
            improve(bounds, self._unshared_work * min(0.5, share), self._budget)
            self._unshared_work = 0

    def _shorten(self) -> bool:
        """Give all threads to local search, until it finds a better test. False if there is no such search."""
        bounds, budget = self._bounds, self._budget
        if bounds.closed or (finder := finder_of(bounds, budget)) is None:
            return False
        team, upper = [finder, *map(finder.fork, range(1, self._threads))], bounds.upper
        bounds.out_of_reach = True
        with ThreadPoolExecutor(len(team)) as pool:
            while bounds.upper == upper:
                for member, test in zip(
                    team, pool.map(lambda member: member.find(upper - 1, LONGEST_SLICE, budget), team), strict=True
                ):
                    if test is not None:
                        bounds.offer(test[None])
                        bounds.finder = member
        bounds.out_of_reach = False
        bounds.effort["tests from local search"] += 1
        return True
