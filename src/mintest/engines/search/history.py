"""What the rounds so far have cost, and what that says of the next."""

import math
from typing import NamedTuple

from .rounds import SHORTEST_SLICE

LEAST_GROWTH = 4.0  # of the work from one round to the next


class Round(NamedTuple):
    target: int
    work: int
    seconds: float


class History(list[Round]):
    @property
    def last_work(self) -> int:
        return self[-1].work if self else 0

    def forecast(self, target: int) -> float:
        """The seconds that a round should take, from how the last ones grew. 0 if there is no telling."""
        if len(self) < 2 or self[-1].target <= self[-2].target:
            return 0.0
        before, last = self[-2:]
        growth = max(LEAST_GROWTH, last.work / max(before.work, SHORTEST_SLICE))
        return last.seconds * math.exp(
            min(50, math.log(growth) * (target - last.target) / (last.target - before.target))
        )
