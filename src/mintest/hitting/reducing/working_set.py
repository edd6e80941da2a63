"""Few pairs matter: start from the smallest differences, and add those that a candidate misses."""

from dataclasses import replace

import numpy as np

from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.budget import Budget
from ..rows.scan import by_word, first_missed
from ..rows.separation import Separator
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
            refuting = table.refuting_pairs(self.part.lift(candidates[rows], table.columns), budget)
            false, fruitful = refuting[:, 0] >= 0, False
            if false.any():
                learned, plentiful = self._learn_from(table, candidates[rows[false]], refuting[false], budget)
                passed[rows[false]] = False
                passed[waiting] = hitting = self._hit_all(learned, candidates[waiting])
                waiting, fruitful = waiting[hitting], plentiful or bool((~hitting).sum() > len(rows))
            self._batch = 1 if fruitful else min(4 * self._batch, MOST_ASKED)

    def _learn_from(self, table: Separator, false: Words, refuting: Ints, budget: Budget) -> tuple[Words, bool]:
        """The smallest differences that the first false candidate misses, and one for each other that hits those.

        Also returns whether the first had as many to teach as are learned at once.
        """
        pairs = table.missed(self.part.lift(false[:1], table.columns)[0], table.affordable_pairs(1 << 16), budget)
        differences = table.differences(pairs)
        smallest = bits.order_by_size(differences)[:LEARNED_AT_ONCE]
        first = self.part.project(differences[smallest], table.columns)
        others = np.unique(refuting[self._hit_all(first, false)], axis=0)
        table.learned.append(np.concatenate([pairs[smallest], others]))
        self._learn(learned := np.concatenate([first, self.part.project(table.differences(others), table.columns)]))
        return learned, len(smallest) == LEARNED_AT_ONCE

    def _hit_all(self, differences: Words, candidates: Words) -> Flags:
        return first_missed(by_word(differences), len(differences), candidates, self.part.distance) < 0
