"""What 1, 2, ... columns can do at best. Every length gets a good set first, and then each goes to the scheduler."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..engines import scheduled
from ..engines.base import Bounds
from ..engines.partial.slices import root_node
from ..engines.scheduler import Schedule
from ..hitting.finding.finders import Finder
from ..hitting.finding.swap_search import SwapSearch, fits
from ..hitting.reducing.differences import gather
from ..hitting.reducing.lower_bounds import counting_bound, least_left
from ..hitting.reducing.problem import Part
from ..hitting.reducing.twins import same_partition
from ..hitting.rows.leftover import gains_after, rows_told_apart
from ..hitting.rows.reliance import doubts_for
from ..hitting.rows.separation import Inseparable, Separator
from ..model.errors import StoppedError
from ..model.question import Question
from ..model.results import Curve, Point
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget, clock, progress
from .answer import find_answer
from .listing import best_test

DESCENT_SHARE, TEST_SHARE = 0.4, 0.25  # of the time that is left


class _Length(Bounds):
    """The pairs that so many columns leave together. Its sets go through the climb, where each may help the others."""

    def __init__(self, climb: _Climb, length: int, left: int, bound: int) -> None:
        super().__init__(climb.part, bits.no_sets(1), left, bound, length=length - len(climb.included))
        self._climb, self.columns, self.told_apart = climb, list[int](), 0

    def value_of(self, columns: Words, budget: Budget) -> int:
        return gains_after(self._climb.separator, self._climb.in_table(columns), budget)[0]

    def offer(self, tests: Words) -> None:
        for test in tests:
            self._climb.offer(self._climb.in_table(test))
        if self not in self._climb.lengths.values():  # a shorter test has ended the curve
            self.upper = 0

    def local_search(self, budget: Budget) -> Finder | None:
        swaps = self._climb.swaps
        return _Swaps(self._climb, swaps.fork(self.length, self.columns), len(self.columns)) if swaps else None


class _Swaps:
    def __init__(self, climb: _Climb, search: SwapSearch, length: int) -> None:
        self._climb, self._search, self._length = climb, search, length

    def find(self, bound: int, work: float, budget: Budget) -> Words | None:
        found = self._search.find(self._length, work, budget, bound)
        return None if found is None else self._climb.in_part(found)

    def fork(self, number: int) -> Finder:
        return _Swaps(self._climb, self._search.fork(number), self._length)


class _Climb:
    def __init__(self, separator: Separator, inseparable: Inseparable, longest: int, budget: Budget) -> None:
        self.separator, self.inseparable, self.budget = separator, inseparable, budget
        self.included, self.longest = list(separator.table.included), min(longest, separator.columns)
        self.grace, self.required = budget.with_grace(), separator.table.required_pairs - inseparable.count
        self.floors = least_left(separator, inseparable, self.longest)
        self.lengths: dict[int, _Length] = {}
        self._group_of: dict[int, int] = {}
        self.swaps: SwapSearch | None = None
        self.part = Part([], np.ones(0, np.int64), bits.no_sets(1), separator, tuple(self.included), source=separator)

    def __str__(self) -> str:
        return f"search: {sum(each.closed for each in self.lengths.values())} of {len(self.lengths)} lengths are proven"

    def in_table(self, columns: Words) -> list[int]:
        return [*self.included, *(self.part.groups[at][0] for at in bits.members(columns))]

    def in_part(self, columns: list[int]) -> Words:
        return bits.set_of([self._group_of[each] for each in columns if each in self._group_of], self.part.columns)

    def offer(self, columns: list[int]) -> None:
        """Keep the set if it is the best of its length, and so its greedy extensions. A test ends the curve."""
        while (length := len(columns)) <= self.longest:
            self.grace.check()
            left, gains = gains_after(self.separator, columns, self.grace)
            if length and length in self.lengths and left >= self.lengths[length].upper:
                return
            if length:
                covering = self.separator.table._covering
                told_apart = self.required - left if covering else rows_told_apart(self.separator, columns, self.grace)
                kept = self.lengths.setdefault(length, _Length(self, length, left, self.floors[length]))
                kept.columns, kept.best, kept.upper, kept.told_apart = (
                    sorted(columns),
                    self.in_part(columns),
                    left,
                    told_apart,
                )
                kept.prove(0)
                if not left:
                    self.longest, self.lengths = length, {at: each for at, each in self.lengths.items() if at <= length}
            columns = [*columns, int(gains.argmax())]

    def prove(self, length: int, bound: int) -> None:
        """What holds for a length holds for all shorter ones."""
        for at, each in self.lengths.items():
            each.prove(bound if at <= length else 0)

    def open(self) -> list[int]:
        return [length for length, each in sorted(self.lengths.items()) if not each.closed]

    def bound_by_gains(self) -> None:
        """Columns together gain no more than they do apart."""
        left, gains = gains_after(self.separator, self.included, self.grace)
        for length, gained in enumerate(np.cumsum([0, *-np.sort(-gains)[: self.longest]]).tolist(), len(self.included)):
            self.prove(length, left - gained)

    def descend(self, length: int, budget: Budget) -> None:
        """Swap a column for the best other one while that helps. Each set of one less is on offer too."""
        before = None
        while (kept := self.lengths.get(length)) and kept.upper != before and not kept.closed:
            before = kept.upper
            for column in set(kept.columns).difference(self.included):
                budget.check()
                rest = [other for other in kept.columns if other != column]
                left, gains = gains_after(self.separator, rest, budget)
                if len(rest) in self.lengths and left < self.lengths[len(rest)].upper:
                    self.offer(rest)
                if len(rest) < length and left - gains.max() < kept.upper:
                    self.offer([*rest, int(gains.argmax())])

    def seek_test(self, threads: int) -> None:
        """The methods for tests are far quicker to show where the curve ends, and that it does not end sooner."""
        separator, budget = self.separator, self.budget.share(TEST_SHARE)
        answer = find_answer(separator, self.inseparable, Question(one=True), scheduled(threads), budget)
        self.prove(answer.lower - 1, 1)
        self.offer(best_test(answer))

    def _prepare(self) -> None:
        separator, budget = self.separator, self.budget
        groups = sorted(same_partition(separator, sorted({*range(separator.columns)} - {*self.included})))
        self._group_of = {column: at for at, group in enumerate(groups) for column in group}
        none = bits.no_sets(bits.width_of(len(groups)))
        self.part = replace(self.part, groups=groups, costs=np.ones(len(groups), np.int64), differences=none)
        if root_node(self.part, budget).pairs is None:
            hard = self.part.project(gather(separator, budget)[0][:4096], separator.columns)
            self.part = replace(self.part, differences=hard)
        if fits(separator):
            costs, heads = np.ones(separator.columns, np.int64), [group[0] for group in groups]
            self.swaps = SwapSearch(separator, costs, heads, self.included, budget)
        for each in self.lengths.values():
            each.part, each.best = self.part, self.in_part(each.columns)

    def refine(self, threads: int) -> None:
        """The shortest open length, which is the easiest, gets as much work as all the others."""
        self._prepare()
        engine, schedules, dues = scheduled(threads), dict[int, Schedule](), dict[int, float]()
        while lengths := self.open():
            length = min(lengths, key=lambda at: dues.get(at, 0))
            if length not in schedules:
                schedules[length] = engine.schedule(self.lengths[length], self.budget)
            schedule, kept = schedules[length], self.lengths[length]
            work, upper = schedule.job.work, kept.upper
            list(schedule.turn())
            if len(lengths) > 1 or kept.closed:
                schedule.rest()
            dues[length] = dues.get(length, 0) + (schedule.job.work - work) / (
                len(lengths) if length == lengths[0] else 1
            )
            self.prove(length, kept.lower)
            if kept.upper < upper:
                self.descend(length, self.budget)


def best_curve(separator: Separator, inseparable: Inseparable, longest: int, threads: int, budget: Budget) -> Curve:
    climb, start, table = _Climb(separator, inseparable, longest, budget), clock(), separator.table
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
            and climb.lengths[climb.longest].upper <= 2 * climb.longest
            and counting_bound(separator, inseparable, budget).bound <= climb.longest + 1
        ):
            climb.seek_test(threads)
        if climb.open():
            climb.refine(threads)
    if not climb.lengths:
        budget.check()
    points = [
        Point(
            length=length,
            test=table.names(each.columns),
            unseparated_pairs=each.upper,
            lower_bound=each.lower,
            share=each.upper / climb.required if climb.required else 0.0,
            rows_told_apart=each.told_apart,
        )
        for length, each in sorted(climb.lengths.items())
    ]
    partial_result = bool(climb.open()) or len(points) <= climb.longest - max(1, len(climb.included))
    return Curve(
        curve=points,
        pairs=climb.required,
        rows=int(separator.repeats.sum()) - table._covering,
        inseparable_pairs=inseparable.count,
        inseparable=inseparable.examples,
        partial=partial_result,
        interrupted=budget.interrupted,
        seconds={"read": table._seconds, "solve": clock() - start},
        doubts=doubts_for(separator, table.positions(points[-1].test) if points else [], climb.grace),
        **table._asked,
        _table=table,
    )
