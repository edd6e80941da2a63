"""One part's search from round to round."""

from collections.abc import Iterator

from ...runtime.bits import Words
from ...runtime.budget import Budget, clock
from ..agenda import Workers
from ..base import Bounds, Rival
from .history import History, Round
from .race import KernelRace
from .rounds import Rounds
from .sharing import SETTLED_FROM, LocalShare
from .slices import FOUND_WORDS

DOUBTFUL_ROOM = 256  # a slice that works from few differences reports early, so that the next knows more
LISTED_WORDS = 1 << 20  # a slice that runs out of room leaves a small node at every level
LONG_ROUND = 1 << 32
HOPELESS = 30  # times the time that is left; forecasts over several rounds err by less than this
ROUND_SHARE = 0.35  # of the time that is left, for one more round of a proof that cannot be finished


class Run:
    def __init__(
        self, workers: Workers, bounds: Bounds, budget: Budget, local: LocalShare, rival: Rival | None
    ) -> None:
        self._bounds, self._budget, self._local, self._rival = bounds, budget, local, rival
        self._rounds, self._history = Rounds(workers, bounds.part, budget), History()
        self._race = KernelRace(self._rounds, bounds, self._history)

    @property
    def is_long(self) -> bool:
        return self._history.last_work > LONG_ROUND

    def tests_within(self, target: int, improving: bool) -> Iterator[Words]:
        """All tests that cost at most `target`; if `improving`, only those cheaper than the best one.

        The round ends early where the rival has refuted the target, or counted the tests.
        """
        bounds, part = self._bounds, self._bounds.part
        self._race.before_round()
        work, start, allowance = 0, clock(), ROUND_SHARE * self._budget.remaining
        roomy = min(FOUND_WORDS, 1 + LISTED_WORDS // part.differences.shape[1])
        while self._is_hopeless() and self._history.forecast(target) > allowance and self._local.shorten():
            pass
        for done in self._rounds.search(
            bounds.linear,
            lambda: min(target, bounds.upper - 1) if improving else target,
            DOUBTFUL_ROOM if improving or part.table else roomy,
            sieve=lambda: bounds.tally.sieve(bounds.best) if bounds.tally else None,
        ):
            if done.skipped and bounds.tally:
                bounds.tally.add_skipped(done.skipped)
            if len(done.found) and not bounds.closed:
                bounds.offer(done.found)
            work += done.work
            bounds.effort.update(done.counts, work=done.work)
            self._local.follow(done.work)
            while (
                clock() - start > allowance and bounds.upper - target > 2 * part.costs.max() and self._local.shorten()
            ):
                pass
            yield done.found
            if self._rival:
                self._rival.follow(done.work, len(done.found))
                if bounds.lower > target or self._rival.has_counted:
                    return
            if self._race.ends_round(Round(target, work, clock() - start), len(done.found) > 0):
                return
        self._history.append(Round(target, work, clock() - start))
        if self._rival:
            self._rival.lose_a_round()

    def may_skip_a_round(self, step: int) -> bool:
        """Whether to go for the last round at once. The one before it takes a fifth as long, for a mere bound."""
        bounds = self._bounds
        return (
            self._history.last_work > SETTLED_FROM
            and bounds.upper - bounds.lower <= 2 * step
            and 0 < self._history.forecast(bounds.upper - 1) < self._budget.remaining
        )

    def _is_hopeless(self) -> bool:
        bounds = self._bounds
        return not bounds.closed and self._history.forecast(bounds.upper - 1) > HOPELESS * self._budget.remaining
