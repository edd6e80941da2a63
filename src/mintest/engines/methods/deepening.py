"""What the two tree searches share: refuting one bound after another, each in a *round*."""

import math
from collections.abc import Generator
from contextlib import closing
from itertools import pairwise

from ...runtime import bits
from ..search.rounds import SHORTEST_SLICE, Rounds
from .method import Course, Job, Method, Step
from .root import STRONG_ROOT, root_strength

COST_STEPS = 16  # with costs, the bound rises by this fraction of the best test's, so that few rounds are needed
LEAST_GROWTH = 4.0  # of the work from one round to the next
SETTLED_FROM = 1 << 29  # after such a round, local search has seldom missed the optimum by two
LONG_ROUND = 1 << 32  # after such a one, a time limit should find the optimum proven before any list is begun


class Deepening(Method):
    linear: bool
    course = Course.ROUNDS

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self._rounds: list[tuple[int, int]] = []  # the target and the work of each that has ended, and of the present

    def _guessed_growth(self) -> float:
        """A column more multiplies the sets by about columns / length. Pruning takes a part of that, or nearly all."""
        if self.linear and (self.part.weighted or root_strength(self.bounds) > STRONG_ROOT):
            return LEAST_GROWTH
        return max(LEAST_GROWTH, self.part.columns / int(bits.sizes(self.bounds.best)) / 4)

    @property
    def _stride(self) -> int:
        return max(int(self.part.costs.min()), self.bounds.upper // COST_STEPS) if self.part.weighted else 1

    def forecast(self) -> float:
        """From how the last rounds grew. The present one has grown at least as far as it has come."""
        rounds, growth = self._rounds[-3:], math.log(self._guessed_growth()) / self._stride
        steps = [
            (later[0] - target, later[1] / max(work, SHORTEST_SLICE)) for (target, work), later in pairwise(rounds)
        ]
        measured = [math.log(max(LEAST_GROWTH, ratio)) / rise for rise, ratio in steps if rise > 0]
        growth = max(measured + [growth] * (len(rounds) < 3 or rounds[0][1] < SHORTEST_SLICE), default=growth)
        ahead = (work * math.exp(min(60, growth * (self.bounds.upper - 1 - target))) for target, work in rounds[-2:])
        return max(ahead, default=0)

    def _next_round(self) -> tuple[int, bool]:
        """Its target, and whether it lists all tests of that cost. A search that is behind takes each in turn."""
        bounds, stride, last_work = self.bounds, self._stride, self._rounds[-1][1] if self._rounds else 0
        lower = bounds.lower if self.agenda.eager or bounds.closed else max(self.reached, self.began_at)
        at_once = bounds.closed or not (self.part.weighted or last_work > LONG_ROUND)
        if self.job.counting and lower == bounds.lower and at_once:
            return lower, True
        # The round before the last takes a fifth as long, for a mere bound.
        if last_work > SETTLED_FROM and bounds.upper - lower <= 2 * stride and self.forecast() < self.job.affordable():
            return bounds.upper - 1, False
        return min(lower + stride, bounds.upper) - 1, False

    def steps(self) -> Generator[Step]:
        bounds, rounds = self.bounds, Rounds(self.agenda, self.bounds, self.linear, self.job.budget)
        while True:
            target, listing = self._next_round()
            self._rounds.append((target, 0))
            with closing(rounds.search(target, listing, lambda: self.portion)) as slices:
                for done in slices:
                    if done.skipped and bounds.tally:
                        bounds.tally.add_skipped(done.skipped)
                    if len(done.found) and not bounds.closed:
                        bounds.offer(done.found)
                    self._rounds[-1] = target, self._rounds[-1][1] + done.work
                    bounds.effort.update(done.counts, work=done.work)
                    yield Step(done.work, done.found if listing else None)
                    if (bounds.closed and not (listing and bounds.upper == target)) or (
                        bounds.lower > target and self.agenda.eager
                    ):
                        self._rounds.pop()
                        break
                else:
                    if listing and bounds.upper == target:
                        yield Step(0, whole=True)
                    self.reached = min(target + 1, bounds.upper)
                    bounds.prove(self.reached, self.name)
                    yield Step(0)
