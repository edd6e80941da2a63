"""Where pairs may stay together: those that a part's forced columns leave, as weighted lists of its columns."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.budget import Budget
from ..rows.leftover import Pairs, list_pairs, merged
from .problem import Part

ROOT_WORDS, MOST_MEMBERS = 1 << 22, 1 << 24  # of listed differences
FEW_LITERALS, SAFE = 50_000, 3


class Left(NamedTuple):
    differences: Lists
    weights: Ints

    def hits(self, columns: Words) -> Ints:
        return self.differences.sums(bits.unpack(columns, self.differences.width))

    def at_risk(self, good: Words) -> Flags:
        """What one good set hits often, the others hit too. A bound that leaves those out still holds."""
        return self.hits(good) < (SAFE if len(self.differences.members) > FEW_LITERALS else np.inf)

    def only(self, kept: Flags) -> "Left":
        return Left(self.differences.take(np.flatnonzero(kept)), self.weights[kept])


_pairs, _left = WeakKeyDictionary[Part, Pairs | None](), WeakKeyDictionary[Part, Left | None]()


def pairs_left(part: Part, budget: Budget) -> Pairs | None:
    """In the table's columns; None if they are too many to list."""
    if part not in _pairs and (table := part.source):
        pairs = list_pairs(table, part.forced, ROOT_WORDS, budget)
        _pairs[part] = pairs and merged(pairs)
    return _pairs[part]


def left_by(part: Part, budget: Budget) -> Left | None:
    if part not in _left and (table := part.source):
        if table.listed is not None:
            pairs = table.missed(bits.set_of(part.forced, table.columns), table.rows, budget)
            _left[part] = Left(table.difference_lists(pairs).select(part.heads), table.repeats[pairs[:, 0]])
        elif (few := pairs_left(part, budget)) and bits.sizes(few.differences).sum() <= MOST_MEMBERS:
            _left[part] = Left(bits.as_lists(few.differences, table.columns).select(part.heads), few.weights)
        else:
            _left[part] = None
    return _left[part]
