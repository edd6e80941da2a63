"""Sets of tests in factored form: counted by arithmetic, and expanded lazily in sorted order."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...runtime import bits
from ...runtime.bits import Words
from ..reducing.twins import Group
from .multiplicities import multiplicities

BLOCK_WORDS = 1 << 13


@dataclass(frozen=True)
class Family:
    """The tests that join one set from each factor, where a key of `twins` stands for any column of its group.

    The factors have no column in common, and none of their sets holds another.
    """

    factors: list[Words]
    twins: dict[int, Group]

    def count(self) -> int:
        sizes = {column: len(group) for column, group in self.twins.items()}
        return math.prod(int(multiplicities(factor, sizes)[0].sum()) for factor in self.factors)

    def blocks(self) -> Iterator[Words]:
        """All tests in table order, a bounded number at a time."""
        waiting = [self]
        most = max(1, BLOCK_WORDS // self.factors[0].shape[1])
        while waiting:
            family = waiting.pop()
            count = family.count()
            if count > most:
                waiting += family._split()
            elif count:
                yield bits.in_table_order(family._expand())

    def _split(self) -> list[Family]:
        """The tests without and with the first column that only some of them hold."""
        firsts = []
        for number, factor in enumerate(self.factors):
            everywhere = set(bits.members(np.bitwise_and.reduce(factor))) - self.twins.keys()
            firsts += [
                (column, number) for column in bits.members(np.bitwise_or.reduce(factor)) if column not in everywhere
            ][:1]
        column, number = min(firsts)
        factor = self.factors[number]
        holding = bits.holds(factor, column)
        twins = {first: group for first, group in self.twins.items() if first != column}
        within = self._with(number, factor[holding], twins)
        if column not in self.twins:
            return [self._with(number, factor[~holding], twins), within]
        others = self.twins[column][1:]
        renamed = factor.copy()
        renamed[holding] ^= bits.set_of([column, others[0]], 64 * factor.shape[1])
        return [self._with(number, renamed, twins | ({others[0]: others} if len(others) > 1 else {})), within]

    def _with(self, number: int, factor: Words, twins: dict[int, Group]) -> Family:
        return replace(self, factors=[*self.factors[:number], factor, *self.factors[number + 1 :]], twins=twins)

    def _expand(self) -> Words:
        tests = self.factors[0]
        width = tests.shape[1]
        for factor in self.factors[1:]:
            tests = (tests[:, None] | factor).reshape(-1, width)
        for first in self.twins.keys() & set(bits.members(np.bitwise_or.reduce(tests))):
            holding = tests[bits.holds(tests, first)]
            tests = np.concatenate(
                [tests, *(holding ^ bits.set_of([first, twin], 64 * width) for twin in self.twins[first][1:])]
            )
        return tests
