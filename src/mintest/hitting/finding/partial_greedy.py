"""Greedy where pairs may stay together: the most pairs for the cost, until few are left or the allowance is spent."""

import heapq
import math

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Ints
from ...runtime.budget import Budget
from ..rows.leftover import gains_after
from ..rows.separation import Separator


def _extend_lazily(rows: Lists, weights: Ints, chosen: list[int], costs: list[int], room: float, slack: int) -> None:
    """A gain only falls, so a column that still leads after it is weighed again leads them all."""
    holders, weights = rows.transposed, weights * (rows.sizes > 0)
    weights[holders.take(np.array(chosen, int)).members] = 0
    wanted = int(weights.sum()) - slack
    queue = sorted(
        (-gain / costs[column], column) for column, gain in enumerate(holders.sums(weights).tolist()) if gain
    )
    while queue and wanted > 0:
        column = heapq.heappop(queue)[1]
        if costs[column] <= room and (gain := int(weights[holders[column]].sum())):
            if queue and (entry := (-min(gain, wanted) / costs[column], column)) > queue[0]:
                heapq.heappush(queue, entry)
            else:
                chosen.append(column)
                weights[holders[column]], wanted, room = 0, wanted - gain, room - costs[column]


def without_needless(separator: Separator, chosen: list[int], costs: Ints, slack: int, budget: Budget) -> list[int]:
    """Drop columns, the dearest first, while at most `slack` pairs are left."""
    kept, free = set(chosen), sorted(set(chosen).difference(separator.table.included), key=lambda at: -costs[at])
    if (rows := separator.listed) is None:
        for column in free:
            if separator.closer_than(bits.set_of(kept - {column}, separator.columns), 1, 1, budget)[1] <= slack:
                kept.remove(column)
        return sorted(kept)
    times = np.bincount(rows.transposed.take(np.array(chosen, int)).members, minlength=len(rows))
    slack -= int(separator.repeats[(times == 0) & (rows.sizes > 0)].sum())
    for column in free:
        own = rows.transposed[column]
        if (loss := int(separator.repeats[own[times[own] == 1]].sum())) <= slack:
            kept.remove(column)
            times[own], slack = times[own] - 1, slack - loss
    return sorted(kept)


def greedy_columns(
    separator: Separator, costs: Ints, budget: Budget, allowance: float = math.inf, start: list[int] | None = None
) -> list[int]:
    """They hold the `start`, or the included columns, and cost at most the `allowance` in all."""
    chosen, slack = list(start or separator.table.included), separator.tolerance
    room = allowance - int(costs[chosen].sum())
    if separator.listed is not None:
        _extend_lazily(separator.listed, separator.repeats, chosen, costs.tolist(), room, slack)
        return chosen
    while True:
        left, gains = gains_after(separator, chosen, budget)
        worth = np.minimum(gains, left - slack) * (costs <= room) / costs
        if worth.max() <= 0:
            return chosen
        chosen.append(int(worth.argmax()))
        room -= int(costs[chosen[-1]])
