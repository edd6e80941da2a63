"""Sets of tests in factored form: counted by arithmetic, and expanded lazily in sorted order."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...runtime import bits
from ...runtime.bits import Words
from ..reducing.twins import Group
from .multiplicities import multiplicities

BLOCK_WORDS = 1 << 13


@dataclass(frozen=True)
class _Factor:
    sets: Words
    twins: dict[int, Group]

    @cached_property
    def count(self) -> int:
        return int(multiplicities(self.sets, {first: len(group) for first, group in self.twins.items()})[0].sum())

    @cached_property
    def first_open(self) -> float:
        """The first column that only some of its tests hold."""
        varying = bits.members(np.bitwise_or.reduce(self.sets) & ~np.bitwise_and.reduce(self.sets))[:1]
        return min([*varying, *self.twins], default=math.inf)

    def split(self) -> list[_Factor]:
        """The tests without and with that column."""
        column = int(self.first_open)
        holding = bits.holds(self.sets, column)
        twins = {first: group for first, group in self.twins.items() if first != column}
        within = _Factor(self.sets[holding], twins)
        if column not in self.twins:
            return [_Factor(self.sets[~holding], twins), within]
        others = self.twins[column][1:]
        renamed = self.sets.copy()
        renamed[holding] ^= bits.set_of([column, others[0]], 64 * self.sets.shape[1])
        return [_Factor(renamed, twins | ({others[0]: others} if len(others) > 1 else {})), within]

    def expanded(self) -> Words:
        tests, columns = self.sets, 64 * self.sets.shape[1]
        for first, (_, *others) in self.twins.items():
            if len(holding := tests[bits.holds(tests, first)]):
                tests = np.concatenate([tests, *(holding ^ bits.set_of([first, twin], columns) for twin in others)])
        return tests


@dataclass(frozen=True)
class Family:
    """The tests that join one set from each factor, where a key of `twins` stands for any column of its group.

    The factors have no column in common, and none of their sets holds another.
    """

    factors: list[Words]
    twins: dict[int, Group]

    def _with_own_twins(self) -> list[_Factor]:
        held = (self.twins.keys() & set(bits.members(np.bitwise_or.reduce(sets))) for sets in self.factors)
        return [
            _Factor(sets, {first: self.twins[first] for first in firsts})
            for sets, firsts in zip(self.factors, held, strict=True)
        ]

    def count(self) -> int:
        return math.prod(factor.count for factor in self._with_own_twins())

    def blocks(self) -> Iterator[Words]:
        """All tests in table order, a bounded number at a time."""
        waiting, width = [self._with_own_twins()], self.factors[0].shape[1]
        while waiting:
            factors = waiting.pop()
            count = math.prod(factor.count for factor in factors)
            if count > max(1, BLOCK_WORDS // width):
                at = min(range(len(factors)), key=lambda at: factors[at].first_open)
                waiting += [[*factors[:at], half, *factors[at + 1 :]] for half in factors[at].split()]
            elif count:
                tests = np.zeros((1, width), np.uint64)
                for factor in sorted(factors, key=lambda factor: factor.count):
                    tests = (tests[:, None] | factor.expanded()).reshape(-1, width)
                yield bits.in_table_order(tests)
