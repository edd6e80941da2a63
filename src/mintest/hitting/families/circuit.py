"""A part's tests as a circuit: counted by arithmetic, and listed only as far as they are asked for."""

import heapq
import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from ...runtime import bits
from ...runtime.bits import Words
from ..reducing.problem import Part

NO_COLUMN = -1
BATCH = 4096

Way = tuple[int, tuple[int, ...]]  # a column or none, and one set from each of these nodes


class Circuit:
    """A node is a family of sets, made in any of its ways. No two ways make the same set. The last node is the root.

    A set is kept as an integer whose highest bit is column 0, so that the first in table order is the largest.
    """

    def __init__(self, part: Part) -> None:
        self._part, self._places = part, 64 * bits.width_of(part.columns)
        self._nodes: list[list[Way]] = []

    def add(self, ways: list[Way]) -> int:
        self._nodes.append(ways)
        return len(self._nodes) - 1

    def _counts(self, weights: list[int]) -> list[int]:
        counts: list[int] = []
        weights = [*weights, 1]
        for ways in self._nodes:
            counts.append(sum(weights[column] * math.prod(map(counts.__getitem__, inner)) for column, inner in ways))
        return counts

    def choices(self) -> int:
        """The sets, before twins multiply them."""
        return self._counts([1] * self._part.columns)[-1]

    def count_and_shares(self) -> tuple[int, list[float], list[bool]]:
        """The number of tests, and for each column the share of them that hold it or a twin, and whether all do."""
        weights = [*map(len, self._part.groups), 1]
        counts = self._counts(weights[:-1])
        passing = [0] * (len(counts) - 1) + [1]  # how many tests of the root each test of a node is in
        totals = [0] * len(weights)
        for node in reversed(range(len(counts))):
            for column, inner in self._nodes[node]:
                tests = passing[node] * weights[column] * math.prod(map(counts.__getitem__, inner))
                totals[column] += tests
                for child in inner:
                    passing[child] += tests // counts[child]
        return counts[-1], [total / counts[-1] for total in totals[:-1]], [total == counts[-1] for total in totals[:-1]]

    def extremes(self, values: list[int]) -> tuple[int, int]:
        """The least and the largest sum of the columns' values in a set."""
        return -self._largest([-value for value in values])[-1], self._largest(values)[-1]

    def _largest(self, values: list[int]) -> list[int]:
        largest: list[int] = []
        values = [*values, 0]
        for ways in self._nodes:
            largest.append(max(values[column] + sum(map(largest.__getitem__, inner)) for column, inner in ways))
        return largest

    def _numbers(self, in_order: bool) -> Iterator[int]:
        """Follow each node's first way, and note the others for later with the best set that they can still make."""
        values = [1 << self._places - 1 - column for column in range(self._part.columns)] + [0]
        largest = self._largest(values[:-1])
        ranked: dict[
            int, list[tuple[int, tuple[int, ...]]]
        ] = {}  # a node's ways, with what each loses against the best
        waiting: list[tuple[int, tuple[int, ...], Any]] = [(-largest[-1], (len(largest) - 1,), None)]
        push = heapq.heappush if in_order else list.append
        while waiting:
            key, inner, rest = heapq.heappop(waiting) if in_order else waiting.pop()
            while inner or rest:
                for child in inner:
                    rest = child, rest
                node, rest = rest
                if node not in ranked:
                    ranked[node] = sorted(
                        (largest[node] - values[column] - sum(map(largest.__getitem__, children)), children)
                        for column, children in self._nodes[node]
                    )
                for loss, children in ranked[node][1:]:
                    push(waiting, (key + loss, children, rest))
                inner = ranked[node][0][1]
            yield -key

    def batches(self, in_order: bool = False, size: int = BATCH) -> Iterator[Words]:
        """All sets. Out of order, they take no more memory as they go on."""
        numbers = self._numbers(in_order)
        while batch := b"".join(number.to_bytes(self._places // 8) for number in islice(numbers, size)):
            yield bits.pack(np.unpackbits(np.frombuffer(batch, np.uint8)).reshape(-1, self._places))
