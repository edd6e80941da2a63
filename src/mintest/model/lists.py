"""Sets held by their members, so that work and memory follow those and not the number of columns."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Lists:
    """Set k is `members[starts[k] : starts[k + 1]]`: numbers below `width`, rising."""

    starts: Ints
    members: Ints
    width: int

    @classmethod
    def of(cls, holders: NDArray[Any], members: NDArray[Any], count: int, width: int) -> Lists:
        """From each member with the number of its set, in any order and however often."""
        keys = np.sort(holders.astype(np.int64) * width + members)
        holders, members = np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(1, width))
        return cls.of_sizes(np.bincount(holders, minlength=count), members, width)

    @classmethod
    def of_sizes(cls, sizes: Ints, members: Ints, width: int) -> Lists:
        return cls(np.concatenate([[0], np.cumsum(sizes)]), members, width)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, number: int) -> Ints:
        return self.members[self.starts[number] : self.starts[number + 1]]

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @property
    def holders(self) -> Ints:
        """The set of each member."""
        return np.repeat(np.arange(len(self)), self.sizes)

    @cached_property
    def transposed(self) -> Lists:
        order = np.argsort(self.members.astype(np.min_scalar_type(self.width)), kind="stable")
        return Lists.of_sizes(np.bincount(self.members, minlength=self.width), self.holders[order], len(self))

    def take(self, numbers: NDArray[Any]) -> Lists:
        """These sets, in this order."""
        sizes = self.sizes[numbers]
        shifts = np.repeat(self.starts[:-1][numbers] - (np.cumsum(sizes) - sizes), sizes)
        return Lists.of_sizes(sizes, self.members[shifts + np.arange(len(shifts))], self.width)

    def select(self, wanted: list[int] | Ints) -> Lists:
        """The sets on these distinct numbers alone, renumbered in that order."""
        places = np.full(self.width, -1)
        places[wanted] = np.arange(len(wanted))
        kept = (members := places[self.members]) >= 0
        if (np.diff(wanted) < 0).any():
            return Lists.of(self.holders[kept], members[kept], len(self), len(wanted))
        return Lists(np.concatenate([[0], np.cumsum(kept)])[self.starts], members[kept], len(wanted))

    def followed_by(self, other: Lists) -> Lists:
        return Lists.of_sizes(np.append(self.sizes, other.sizes), np.append(self.members, other.members), self.width)

    def sums(self, values: NDArray[Any]) -> Ints:
        """For each set, the sum of its members' values."""
        padded = np.append(values[self.members], values.dtype.type(0))
        return np.add.reduceat(padded, self.starts, dtype=np.int64)[:-1] * (self.sizes > 0)

    def flags(self) -> NDArray[np.bool_]:
        flags = np.zeros((len(self), self.width), bool)
        flags[self.holders, self.members] = True
        return flags

    def tolist(self) -> list[list[int]]:
        numbers = self.members.tolist()
        return [numbers[start:end] for start, end in pairwise(self.starts.tolist())]

    def distinct(self) -> tuple[Ints, Ints]:
        """The first place of each distinct set, in order, and for every set the number of its kind."""
        content, seen = self.members.astype(np.int32).tobytes(), dict[bytes, int]()
        spans = pairwise((4 * self.starts).tolist())
        kinds = np.array([seen.setdefault(content[start:end], len(seen)) for start, end in spans], np.int64)
        return np.unique(kinds, return_index=True)[1], kinds
