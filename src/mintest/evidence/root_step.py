"""The weights that a piece's tree opens with: those of the root's bound, or else of disjoint differences."""

import numpy as np

from ..engines.base import Bounds
from ..hitting.reducing.lagrangian import Weights, incidence_of, weighed
from ..hitting.reducing.lower_bounds import packing
from ..hitting.reducing.problem import Needs
from ..runtime import bits
from ..runtime.bits import Ints, Words


def _on_piece(piece: Needs, differences: Words, weights: Ints, scale: int) -> tuple[Ints, Weights]:
    row_of = {piece.differences[row].tobytes(): row for row in np.argsort(piece.needs, kind="stable").tolist()}
    on_rows = np.zeros(len(piece.needs) + 1, np.int64)  # the last is for those that the forced columns meet
    np.add.at(on_rows, np.array([row_of.get(each.tobytes(), -1) for each in differences], int), weights)
    rows = np.flatnonzero(on_rows[:-1])
    incidence = incidence_of(bits.as_lists(piece.differences[rows], len(piece.costs)))
    return rows, weighed(incidence, piece.needs[rows], piece.costs, on_rows[rows], scale)


def root_step(piece: Needs, bounds: Bounds, free: list[int]) -> tuple[Ints, Weights]:
    """The piece has the part's `free` columns. Returns the rows that have a weight, and what those prove."""
    part, packed = bounds.part, packing(bounds.part)
    sets = np.array([bits.set_of(columns, part.columns) for columns in packed])
    given = [(sets, np.array([np.sort(part.costs[each])[: part.distance][-1] for each in packed]), 1)]
    if (root := bounds.root) is not None:
        rows = np.flatnonzero(root.weights[: len(part.differences)])
        given.append((part.differences[rows], root.weights[rows], root.scale))
    room = (1 << 59) // (2 * len(free) + 2)  # of a step, for all its weights
    steps = [
        _on_piece(piece, bits.select(differences, part.columns, free), weights * (weights.sum() < room), scale)
        for differences, weights, scale in given
    ]
    return max(steps, key=lambda step: step[1].value / step[1].scale)
