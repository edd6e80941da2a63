"""Counting a part's tests as they stream past, in bounded memory."""

from collections import Counter

import numpy as np

from ...runtime import bits
from ...runtime.bits import Words
from ..reducing.problem import Part
from .circuit import Circuit
from .multiplicities import Floats, multiplicities, unit_for
from .sieve import Sieve, Skipped

KEPT_WORDS = 1 << 22


def first_sets(sets: Words, count: int, shortest_first: bool) -> Words:
    """The first `count` sets in table order, or by length and then in table order."""
    if not shortest_first:
        return bits.in_table_order(sets, count)
    sizes, found = bits.sizes(sets), [sets[:0]]
    for size in np.flatnonzero(np.bincount(sizes)):
        if count > 0:
            found.append(bits.in_table_order(sets[sizes == size], count))
            count -= len(found[-1])
    return np.concatenate(found)


class Tally:
    """Exact counts of all sets added. The sets are kept while they fit; after that only the first `listed` are."""

    def __init__(self, part: Part, table_columns: int, listed: int, dead_end: bool) -> None:
        self.part, self._listed, self._dead_end = part, max(1, listed), dead_end
        self._twins = {column: len(group) for column, group in enumerate(part.groups) if len(group) > 1}
        self._room = KEPT_WORDS // bits.width_of(table_columns) + self._listed
        self._batches, self._held = [part.differences[:0]], 0
        self._sizes = np.array(list(map(len, part.groups)))
        self._last: Words | None = None  # of the first sets, once the others are no longer kept
        self.whole = True
        self.choices = 0  # sets, before twins multiply them
        self.by_length: Counter[int] = Counter()
        self._by_column, self._unit = np.zeros(part.columns), 1  # the tests that hold each, in that unit
        self.everywhere = bits.full_set(part.columns)

    @property
    def count(self) -> int:
        return self.by_length.total()

    @property
    def shares(self) -> list[float]:
        """Of the tests, for each column."""
        return (self._by_column / (self.count / self._unit)).tolist()

    def _add_columns(self, by_column: Floats, unit: int) -> None:
        before, self._unit = self._unit, unit_for(self.count)
        self._by_column = self._by_column * (before / self._unit) + by_column * (unit / self._unit)

    def add(self, sets: Words) -> None:
        alike = not (self._dead_end or self.part.weighted)  # cheapest tests without costs have one length
        sizes = np.repeat(bits.sizes(sets[:1]), len(sets)) if alike else bits.sizes(sets)
        weights, by_column, unit = multiplicities(
            sets[: len(sets) * bool(self._twins or not self._dead_end)], self._twins
        )
        for size, plain in enumerate(np.bincount(sizes).tolist()):
            if plain:
                self.by_length[size] += int(weights[sizes == size].sum()) if self._twins else plain
        self._add_columns(by_column[: self.part.columns], unit)
        self.choices += len(sets)
        for word in np.flatnonzero(self.everywhere):
            self.everywhere[word] &= np.bitwise_and.reduce(sets[:, word])
        self._batches.append(sets)
        self._held += len(sets)
        if self._held > (self._room if self.whole else self._room // 16 + self._listed):
            self._batches, self.whole = [self.first()], False
            self._held, self._last = len(self._batches[0]), self._batches[0][-1]

    def sieve(self, awaited: Words) -> Sieve | None:
        """For those who can count sets of one length themselves."""
        return None if self._last is None or self.part.weighted else Sieve(self._last, awaited, self._sizes)

    def add_skipped(self, skipped: Skipped) -> None:
        if skipped.choices:
            self.by_length[min(self.by_length)] += skipped.tests
            self._add_columns(skipped.by_column, skipped.unit)
            self.choices += skipped.choices
            self.everywhere &= skipped.everywhere

    def kept(self) -> Words:
        self._batches = [np.concatenate(self._batches)]
        return self._batches[0]

    def first(self) -> Words:
        """The sets from which the first `listed` tests come."""
        return first_sets(self.kept(), self._listed, self._dead_end)


class CircuitTally(Tally):
    """The same, from a circuit. Its sets are only built when they are asked for."""

    def __init__(self, part: Part, table_columns: int, listed: int, circuit: Circuit) -> None:
        super().__init__(part, table_columns, listed, dead_end=False)
        self.circuit, self.choices = circuit, circuit.choices()
        count, self._shares, everywhere = circuit.count_and_shares()
        self.by_length[circuit.extremes([1] * part.columns)[0]] = count  # with costs, the shortest stands for all
        self.whole, self.everywhere = self.choices <= self._room, bits.pack(np.array(everywhere))
        self._first = next(circuit.batches(in_order=True, size=self._listed))

    @property
    def shares(self) -> list[float]:
        return self._shares

    def kept(self) -> Words:
        if self.whole and len(self._batches[0]) < self.choices:
            self._batches = [np.concatenate(list(self.circuit.batches()))]
        return self._batches[0] if self.whole else self._first

    def first(self) -> Words:
        return self._first
