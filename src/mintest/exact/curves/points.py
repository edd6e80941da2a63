"""The points of a curve, each with a limit on its columns' cost. Every open one gets a schedule of its own."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ...engines import scheduled
from ...engines.base import Bounds
from ...engines.scheduler import Schedule
from ...hitting.finding.finders import Finder
from ...hitting.finding.swap_search import SwapSearch, fits
from ...hitting.reducing.left import left_by
from ...hitting.reducing.problem import Part
from ...hitting.reducing.reduce import open_part, with_hints
from ...hitting.rows.leftover import gains_after, rows_told_apart
from ...hitting.rows.reliance import doubts_for
from ...hitting.rows.separation import Inseparable, Separator
from ...model.results import Curve, Point
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget, clock


class Best(Bounds):
    """The pairs that columns within one limit leave. Its sets go to the curve, where each may help the other points."""

    def __init__(self, curve: Points, limit: int, left: int, bound: int) -> None:
        allowance = limit - int(curve.costs[curve.included].sum())
        super().__init__(curve.part, curve.in_part([]), left, bound, allowance=allowance)
        self._curve, self.limit, self.columns, self.told_apart = curve, limit, list[int](), 0

    def value_of(self, columns: Words, budget: Budget) -> int:
        return gains_after(self._curve.separator, self._curve.in_table(columns), budget)[0]

    def offer(self, tests: Words) -> None:
        for test in tests:
            self._curve.offer(self._curve.in_table(test))
        if self not in self._curve.points.values():  # a shorter test has ended the curve
            self.upper = 0

    def keep(self, columns: list[int], left: int) -> None:
        curve = self._curve
        covering, separator = curve.separator.table.account.covering, curve.separator
        self.told_apart = curve.required - left if covering else rows_told_apart(separator, columns, curve.grace)
        self.columns, self.best, self.upper = sorted(columns), curve.in_part(columns), left
        self.prove(0)

    def local_search(self, budget: Budget) -> Finder | None:
        swaps = self._curve.swaps
        return (
            _Swaps(self._curve, swaps.fork(self.allowance, self.columns), self.limit)
            if swaps and self.columns
            else None
        )


class _Swaps:
    def __init__(self, curve: Points, search: SwapSearch, limit: int) -> None:
        self._curve, self._search, self._limit = curve, search, limit

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        found = self._search.find(self._limit, work, budget, bound)
        return None if found is None else self._curve.in_part(found)

    def fork(self, number: int) -> Finder:
        return _Swaps(self._curve, self._search.fork(number), self._limit)


class Points(ABC):
    def __init__(self, separator: Separator, inseparable: Inseparable, costs: Ints, budget: Budget) -> None:
        self.separator, self.inseparable, self.costs, self.budget = separator, inseparable, costs, budget
        self.included, self.required = (
            list(separator.table.included),
            separator.table.required_pairs - inseparable.count,
        )
        self.grace, self._start = budget.with_grace(), clock()
        self.points: dict[int, Best] = {}  # by their limits
        self.swaps: SwapSearch | None = None
        self.part = Part([], costs[:0], bits.no_sets(1), separator, tuple(self.included), source=separator)
        self._group_of: dict[int, int] = {}

    def __str__(self) -> str:
        return f"search: {sum(each.closed for each in self.points.values())} of {len(self.points)} points are proven"

    @abstractmethod
    def offer(self, columns: list[int]) -> None:
        """Keep the set wherever it is the best."""

    @abstractmethod
    def share(self, limit: int, limits: list[int]) -> float:
        """Of the work, beside the 1 of most other open points."""

    def head_start(self, limit: int) -> float:
        return 0

    def improved(self, limit: int) -> None:
        """A method has found a better set for this point."""
        return

    def in_table(self, columns: Words) -> list[int]:
        return [*self.included, *(self.part.groups[at][0] for at in bits.members(columns))]

    def in_part(self, columns: list[int]) -> Words:
        return bits.set_of([self._group_of[each] for each in columns if each in self._group_of], self.part.columns)

    def prove(self, limit: int, bound: int) -> None:
        """What holds for a limit holds for all lower ones."""
        for at, each in self.points.items():
            each.prove(bound if at <= limit else 0)

    def open(self) -> list[int]:
        return [limit for limit, each in sorted(self.points.items()) if not each.closed]

    def _prepare(self) -> None:
        separator, budget = self.separator, self.budget
        self.part = open_part(separator, self.costs, self.included)
        if left_by(self.part, budget) is None:
            self.part = with_hints(self.part, budget)
        self._group_of = {column: at for at, group in enumerate(self.part.groups) for column in group}
        if fits(separator):
            self.swaps = SwapSearch(separator, self.costs, self.part.heads.tolist(), self.included, budget)
        for each in self.points.values():
            each.part, each.best = self.part, self.in_part(each.columns)

    def refine(self, threads: int) -> None:
        self._prepare()
        engine, schedules, spent = scheduled(threads), dict[int, Schedule](), dict[int, float]()
        while limits := self.open():
            limit = min(limits, key=lambda at: spent.get(at, 0) - self.head_start(at))
            if limit not in schedules:
                schedules[limit] = engine.schedule(self.points[limit], self.budget)
            schedule, kept = schedules[limit], self.points[limit]
            work, upper = schedule.job.work, kept.upper
            list(schedule.turn())
            if len(limits) > 1 or kept.closed:
                schedule.rest()
            spent[limit] = spent.get(limit, 0) + (schedule.job.work - work) / self.share(limit, limits)
            self.prove(limit, kept.lower)
            if kept.upper < upper:
                self.improved(limit)

    def point(self, limit: int) -> Point:
        best = self.points[limit]
        return Point(
            length=len(best.columns),
            test=self.separator.table.names(best.columns),
            unseparated_pairs=best.upper,
            lower_bound=best.lower,
            share=best.upper / self.required if self.required else 0.0,
            rows_told_apart=best.told_apart,
        )

    def curve(self, points: list[Point], whole: bool) -> Curve:
        separator, table = self.separator, self.separator.table
        return Curve(
            curve=points,
            pairs=self.required,
            rows=int(np.sum(separator.repeats)) - table.account.covering,
            inseparable_pairs=self.inseparable.count,
            inseparable=self.inseparable.examples,
            partial=bool(self.open()) or not whole,
            interrupted=self.budget.interrupted,
            seconds={"read": table.account.seconds, "solve": clock() - self._start},
            doubts=doubts_for(separator, table.positions(points[-1].test) if points else [], self.grace),
            columns=separator.columns,
            **table.account.asked,
            _table=table,
        )
