"""Few pairs matter: start from the smallest differences, and add those that a candidate misses."""

from dataclasses import replace

import numpy as np

from ...runtime import bits
from ...runtime.bits import Flags, Words
from ...runtime.budget import Budget
from ..rows.scan import by_word, first_missed
from .problem import Part

LEARNED_AT_ONCE = 32
CHUNK = 1024
MOST_ASKED = 1 << 16


class WorkingSet:
    """Some of a part's differences. What does not hit them is no test; what does must pass `screen`."""

    def __init__(self, part: Part, size: int) -> None:
        self.part = part
        self.differences = part.differences[:size]
        self._reserve = part.differences[size:]
        self._start, self._batch = len(self.differences), 1

    @property
    def complete(self) -> bool:
        return self.part.table is None and not len(self._reserve)

    def as_part(self) -> Part:
        """The part with everything learned listed among its differences."""
        return replace(self.part, differences=bits.by_size(np.concatenate([self.differences, self._reserve])))

    def screen(self, candidates: Words, budget: Budget) -> Flags:
        """Which candidates are tests, given that they hit the first differences. Each other one teaches one more."""
        if self.complete or not len(candidates):
            return np.ones(len(candidates), bool)
        passed = self._hit_all(self.differences[self._start :], candidates)
        for start in range(0, len(candidates), CHUNK) if len(self._reserve) else ():
            budget.check()
            rows = start + np.flatnonzero(passed[start : start + CHUNK])
            # Neighbouring candidates have many columns in common, which hit most of the reserve for them all.
            unhit = self.part.unmet(self._reserve, np.bitwise_and.reduce(candidates[rows]))
            missed = first_missed(by_word(unhit), len(unhit), candidates[rows], self.part.distance)
            passed[rows] = missed < 0
            lone = len(rows) == 1  # then all that are unhit refute it, and a few more save the next rounds
            self._learn(unhit[:LEARNED_AT_ONCE] if lone else unhit[np.unique(missed[missed >= 0])])
        if self.part.table is not None:
            self._ask_table(candidates, passed, budget)
        return passed

    def _learn(self, differences: Words) -> None:
        if len(differences):
            self.differences = np.concatenate([self.differences, differences])

    def _ask_table(self, candidates: Words, passed: Flags, budget: Budget) -> None:
        """Ask singly while what one false candidate teaches refutes many more, and in growing batches otherwise."""
        table = self.part.table
        assert table is not None and not table.tolerance
        waiting = np.flatnonzero(passed)
        while len(waiting):
            budget.check()
            rows, waiting = np.split(waiting, [self._batch])
            lifted, before = self.part.lift(candidates[rows], table.columns), len(waiting)
            refuting = table.refuting_pairs(lifted, budget)
            if len(false := np.flatnonzero(refuting[:, 0] >= 0)):
                pairs = table.missed(lifted[false[0]], table.affordable_pairs(1 << 16), budget)
                pairs = pairs[bits.order_by_size(table.differences(pairs))[:LEARNED_AT_ONCE]]
                learned = self.part.project(table.differences(pairs), table.columns)
                others = refuting[false[self._hit_all(learned, candidates[rows[false]])]]
                table.learned.append(pairs := np.concatenate([pairs, np.unique(others, axis=0)]))
                self._learn(learned := self.part.project(table.differences(pairs), table.columns))
                passed[rows[false]] = False
                passed[waiting] = self._hit_all(learned, candidates[waiting])
                waiting = waiting[passed[waiting]]
            fruitful = len(false) and (len(pairs) >= LEARNED_AT_ONCE + len(others) or before - len(waiting) > len(rows))
            self._batch = 1 if fruitful else min(4 * self._batch, MOST_ASKED)

    def _hit_all(self, differences: Words, candidates: Words) -> Flags:
        return first_missed(by_word(differences), len(differences), candidates, self.part.distance) < 0
