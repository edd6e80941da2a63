"""The answer by exhaustive search, straight from the definitions. Nothing here comes from mintest."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations, compress, count

import numpy as np


def differ(first, second):
    return first is not None and second is not None and first != second


@dataclass
class Case:
    """Rows of values, None for missing; columns are x1, x2, ... and the class, if any, comes last."""

    rows: list
    classes: list | None = None
    include: list = field(default_factory=list)
    exclude: list = field(default_factory=list)
    differ: object = differ  # when two cells differ

    def __setattr__(self, name, value):
        vars(self).update({name: value, "_known": {}})

    @property
    def usable(self):
        return [column for column in range(len(self.rows[0])) if column not in self.exclude]

    @property
    def cells(self):
        return (
            self.rows
            if self.classes is None
            else [[*row, label] for row, label in zip(self.rows, self.classes, strict=True)]
        )

    @property
    def options(self):
        label = None if self.classes is None else f"x{len(self.rows[0]) + 1}"
        return {"class_column": label, "include": names(self.include), "exclude": names(self.exclude)}

    def difference(self, first, second):
        if (first, second) not in self._known:
            differing = compress(count(), map(self.differ, self.rows[first], self.rows[second]))
            self._known[first, second] = frozenset(differing).difference(self.exclude)
        return self._known[first, second]

    def required_pairs(self):
        pairs = combinations(range(len(self.rows)), 2)
        return [pair for pair in pairs if self.classes is None or differ(*(self.classes[row] for row in pair))]

    def differences(self):
        return {self.difference(*pair) for pair in self.required_pairs()} - {frozenset()}

    def inseparable(self):
        return sum(not self.difference(*pair) for pair in self.required_pairs())

    def mandatory(self):
        return names(
            sorted(
                {
                    *self.include,
                    *(column for difference in self.differences() if len(difference) == 1 for column in difference),
                }
            )
        )

    def dead_end_tests(self):
        """By length, then in table order: mark the subsets of every difference's complement as failures."""
        width = len(self.rows[0])
        fails = np.zeros(2**width, bool)
        for needed in [*self.differences(), *({column} for column in self.include)]:
            fails[2**width - 1 - sum(2**column for column in needed)] = True
        for column in range(width):
            halves = fails.reshape(-1, 2, 2**column)
            halves[:, 0] |= halves[:, 1]
        dead_end = ~fails
        for column in range(width):
            dead_end.reshape(-1, 2, 2**column)[:, 1] &= fails.reshape(-1, 2, 2**column)[:, 0]
        tests = [
            tuple(column for column in range(width) if number >> column & 1)
            for number in np.flatnonzero(dead_end).tolist()
        ]
        return sorted(tests, key=lambda test: (len(test), test))

    def pairs_left(self, distance=1):
        """For every set of columns, as a number, how many required pairs it separates less often than it could
        and should.
        """
        sets, left = np.arange(2 ** len(self.rows[0])), 0
        for difference, times in Counter(self.difference(*pair) for pair in self.required_pairs()).items():
            left += times * (
                np.bitwise_count(sets & sum(2**column for column in difference)) < min(distance, len(difference))
            )
        return left + 0 * sets

    def sets_where(self, wanted):
        """Those of the marked sets that hold the included columns and no excluded one."""
        sets, (inside, outside) = (
            np.flatnonzero(wanted),
            (sum(2**column for column in each) for each in (self.include, self.exclude)),
        )
        sets = sets[(sets & inside == inside) & (sets & outside == 0)]
        return sets, sets[:, None] >> np.arange(len(self.rows[0])) & 1

    def cheapest_tests(self, costs=None, distance=1, tolerance=0):
        if distance > 1 or tolerance:
            flags = self.sets_where(self.pairs_left(distance) <= tolerance)[1]
            rough = flags @ np.array(costs or [1] * flags.shape[1], float)
            tests = [tuple(np.flatnonzero(row).tolist()) for row in flags[rough < rough.min() + 1e-6]]
        else:
            tests = self.dead_end_tests()
        prices = [sum(costs[column] if costs else 1 for column in test) for test in tests]
        least = min(prices)
        return least, sorted(test for test, price in zip(tests, prices, strict=True) if price == least)

    def shortest_tests_of_wide_table(self):
        """All sets of 1, 2, ... columns, as masks of the at most 64 differences that they hit."""
        differences = list(self.differences())
        hits = np.array(
            [sum(2**at for at, needed in enumerate(differences) if column in needed) for column in self.usable],
            np.uint64,
        )
        sets, hit = np.arange(len(hits), dtype=np.uint8)[:, None], hits
        while not (whole := hit == 2 ** len(differences) - 1).any():
            before = [np.flatnonzero(sets[:, -1] < column) for column in range(len(hits))]
            hit = np.concatenate([hit[rows] | hits[column] for column, rows in enumerate(before)])
            sets = np.vstack(
                [
                    np.column_stack([sets[rows], np.full(len(rows), column, np.uint8)])
                    for column, rows in enumerate(before)
                ]
            )
        return sorted(map(tuple, sets[whole].tolist()))


def names(columns):
    return tuple(f"x{column + 1}" for column in columns)


def named(tests):
    return [names(test) for test in tests]
