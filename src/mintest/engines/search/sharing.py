"""How much of a part's time goes to local search, beside the proof."""

from concurrent.futures import ThreadPoolExecutor

from ...runtime.budget import Budget
from ..base import Bounds
from ..start import finder_of, improve

LOCAL_SEARCH_EVERY = 1 << 26  # a smaller portion is not worth starting
SETTLED_FROM = 1 << 29  # by then, local search has seldom missed the optimum by two
TEAM_WORK = 1 << 28  # a tenth of a second


class LocalShare:
    def __init__(self, bounds: Bounds, share: float, threads: int, budget: Budget) -> None:
        self._bounds, self._share, self._threads, self._budget = bounds, share, threads, budget
        self._unshared_work = self._total_work = 0

    def follow(self, work: int) -> None:
        """Take a share of the search's work, which grows with the gap that local search may close."""
        self._unshared_work += work
        self._total_work += work
        if self._unshared_work > LOCAL_SEARCH_EVERY:
            bounds = self._bounds
            gap = (bounds.upper - bounds.lower) / bounds.part.costs.mean()
            early = gap > 2.5 or self._total_work < SETTLED_FROM
            share = self._share * gap**2 if early else self._share / 4 * min(gap, 1)
            improve(bounds, self._unshared_work * min(0.5, share), self._budget)
            self._unshared_work = 0

    def shorten(self) -> bool:
        """Take all threads, until there is a better test. False if no local search suits the part."""
        bounds, budget = self._bounds, self._budget
        if bounds.closed or (finder := finder_of(bounds, budget)) is None:
            return False
        team, upper = [finder, *map(finder.fork, range(1, self._threads))], bounds.upper
        bounds.out_of_reach = True
        with ThreadPoolExecutor(len(team)) as pool:
            while bounds.upper == upper:
                for member, test in zip(
                    team, pool.map(lambda member: member.find(upper - 1, TEAM_WORK, budget), team), strict=True
                ):
                    if test is not None:
                        bounds.offer(test[None])
                        bounds.finder = member
        bounds.out_of_reach = False
        bounds.effort["tests from local search"] += 1
        return True
