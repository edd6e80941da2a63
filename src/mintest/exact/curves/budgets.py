"""What each tenth of a budget buys at best. The whole budget is what was asked for, so it goes first."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from ...hitting.finding.partial_greedy import greedy_columns, without_needless
from ...hitting.rows.leftover import gains_after
from ...hitting.rows.separation import Inseparable, Separator
from ...model.costs import EXACT, Costs
from ...model.errors import StoppedError
from ...model.results import Curve
from ...runtime.budget import Budget, progress
from .points import Best, Points

STEPS = 10
HEAD_START = 1 << 34  # of the whole budget, in work; after that it gets as much as all the others


class _Budgets(Points):
    def offer(self, columns: list[int]) -> None:
        left, cost = gains_after(self.separator, columns, self.grace)[0], int(self.costs[columns].sum())
        if any(cost <= limit and left < each.upper for limit, each in self.points.items()):
            columns = without_needless(self.separator, columns, self.costs, left, self.grace)
        for limit, each in self.points.items():
            if self.costs[columns].sum() <= limit and left < each.upper:
                each.keep(columns, left)

    def share(self, limit: int, limits: list[int]) -> float:
        return len(limits) if limit == limits[-1] else 1

    def head_start(self, limit: int) -> float:
        return HEAD_START / STEPS * (limit == max(self.points))

    def begin(self, limits: list[int]) -> None:
        left, gains = gains_after(self.separator, self.included, self.grace)
        for limit in limits:
            each = self.points[limit] = Best(self, limit, left, 0)
            each.keep(self.included, left)
            each.prove(left - int(gains[self.costs <= each.allowance].sum()))


def budget_curve(
    separator: Separator, inseparable: Inseparable, costs: Costs, amount: Decimal, threads: int, budget: Budget
) -> Curve:
    """A tenth that does not pay for the included columns has no point."""
    curve, least = _Budgets(separator, inseparable, costs.units, budget), costs.of(list(separator.table.included))
    tenths = [each for step in range(1, STEPS + 1) if (each := EXACT.multiply(amount, Decimal(step) / STEPS)) >= least]
    limits = [min(int(costs.units.sum()), int(EXACT.divide_int(each, costs.unit))) for each in tenths]
    progress.info("%s", curve)
    curve.begin(limits)
    with suppress(StoppedError):
        for limit in curve.open()[::-1]:
            curve.offer(greedy_columns(separator, costs.units, curve.grace, limit))
            budget.check()
        if curve.open():
            curve.refine(threads)
    points = [
        replace(
            curve.point(limit), budget=Decimal(f"{each.normalize(EXACT):f}"), cost=costs.of(curve.points[limit].columns)
        )
        for each, limit in zip(tenths, limits, strict=True)
    ]
    return replace(curve.curve(points, whole=True), total_cost=costs.total)
