"""What 1, 2, ... columns can do at best. Every length gets a good set first, and then each goes to the scheduler."""

from contextlib import suppress

import numpy as np

from ...engines import scheduled
from ...hitting.reducing.lower_bounds import counting_bound, least_left
from ...hitting.rows.leftover import gains_after
from ...hitting.rows.separation import Inseparable, Separator
from ...model.errors import StoppedError
from ...model.question import Question
from ...model.results import Curve
from ...runtime.budget import Budget, progress
from ..answer import find_answer
from ..listing import best_test
from .points import Best, Points

DESCENT_SHARE, TEST_SHARE = 0.4, 0.25  # of the time that is left


class _Climb(Points):
    def __init__(self, separator: Separator, inseparable: Inseparable, longest: int, budget: Budget) -> None:
        super().__init__(separator, inseparable, np.ones(separator.columns, np.int64), budget)
        self.longest = min(longest, separator.columns)
        self.floors = least_left(separator, inseparable, self.longest)

    def offer(self, columns: list[int]) -> None:
        """Its greedy extensions are on offer too. A test ends the curve."""
        while (length := len(columns)) <= self.longest:
            self.grace.check()
            left, gains = gains_after(self.separator, columns, self.grace)
            if length and length in self.points and left >= self.points[length].upper:
                return
            if length:
                (kept := self.points.get(length) or Best(self, length, left, self.floors[length])).keep(columns, left)
                self.points[length] = kept
                if not left:
                    self.longest, self.points = length, {at: each for at, each in self.points.items() if at <= length}
            columns = [*columns, int(gains.argmax())]

    def share(self, limit: int, limits: list[int]) -> float:
        """The shortest open length, which is the easiest, gets as much work as all the others."""
        return len(limits) if limit == limits[0] else 1

    def improved(self, limit: int) -> None:
        self.descend(limit, self.budget)

    def bound_by_gains(self) -> None:
        """Columns together gain no more than they do apart."""
        left, gains = gains_after(self.separator, self.included, self.grace)
        for length, gained in enumerate(np.cumsum([0, *-np.sort(-gains)[: self.longest]]).tolist(), len(self.included)):
            self.prove(length, left - gained)

    def descend(self, length: int, budget: Budget) -> None:
        """Swap a column for the best other one while that helps. Each set of one less is on offer too."""
        before = None
        while (kept := self.points.get(length)) and kept.upper != before and not kept.closed:
            before = kept.upper
            for column in set(kept.columns).difference(self.included):
                budget.check()
                rest = [other for other in kept.columns if other != column]
                left, gains = gains_after(self.separator, rest, budget)
                if len(rest) in self.points and left < self.points[len(rest)].upper:
                    self.offer(rest)
                if len(rest) < length and left - gains.max() < kept.upper:
                    self.offer([*rest, int(gains.argmax())])

    def seek_test(self, threads: int) -> None:
        """The methods for tests are far quicker to show where the curve ends, and that it does not end sooner."""
        separator, budget = self.separator, self.budget.share(TEST_SHARE)
        answer = find_answer(separator, self.inseparable, Question(one=True), scheduled(threads), budget)
        self.prove(answer.lower - 1, 1)
        self.offer(best_test(answer))


def best_curve(separator: Separator, inseparable: Inseparable, longest: int, threads: int, budget: Budget) -> Curve:
    climb = _Climb(separator, inseparable, longest, budget)
    progress.info("%s", climb)
    with suppress(StoppedError):
        climb.offer(climb.included)
        climb.bound_by_gains()
        with suppress(StoppedError):
            share = budget.share(DESCENT_SHARE)
            for length in [*climb.open(), *climb.open()[::-1]]:
                climb.descend(length, share)
        # With no time limit the test may never be proven, and it matters only if it is about as short as the curve.
        if (
            climb.open()
            and climb.points[climb.longest].upper <= 2 * climb.longest
            and counting_bound(separator, inseparable, budget).bound <= climb.longest + 1
        ):
            climb.seek_test(threads)
        if climb.open():
            climb.refine(threads)
    if not climb.points:
        budget.check()
    points = list(map(climb.point, sorted(climb.points)))
    return climb.curve(points, whole=len(points) > climb.longest - max(1, len(climb.included)))
