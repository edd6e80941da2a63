"""Local search. A second thread runs it during another method's portion, and its sets count only after that."""

from collections.abc import Callable, Generator
from functools import partial

from ...hitting.finding.finders import Finder, finder_on_core
from ...runtime.bits import Words
from .method import Fit, Method, Step

MOST_STEPS = 32  # of improvement in one portion


class Local(Method):
    name, proves = "local", False

    def fit(self) -> Fit:
        return Fit.NONE if self.bounds.closed else Fit.LIKELY

    def _descend(self, finder: Finder, best: Words, upper: int, lower: int, work: int) -> Words:
        for _ in range(MOST_STEPS):
            if upper <= lower or (found := finder.find(upper - 1, work, self.job.budget)) is None:
                break
            best, upper = found, self.bounds.value_of(found, self.job.budget)
        return best

    def steps(self) -> Generator[Step]:
        bounds, job, root = self.bounds, self.job, None
        if (finder := bounds.local_search(job.budget)) is None:
            return
        team = [finder]
        while True:
            if bounds.root is not root and not job.is_partial and (root := bounds.root):
                team[0] = finder_on_core(self.part, root, bounds.best) or team[0]
            size = job.threads if bounds.out_of_reach else 1
            team += map(team[0].fork, range(len(team), size))
            results: list[Callable[[], Words]] = [
                partial(self._descend, member, bounds.best, bounds.upper, bounds.lower, self.portion)
                for member in team[:size]
            ]
            if job.threads > 1:
                results = [job.budget.crew.start(each).result for each in results]
            yield Step(self.portion)
            for result in results:
                if (found := result()) is not bounds.best:
                    bounds.offer(found[None])
            yield Step(0)
