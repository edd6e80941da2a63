"""A slice works on the columns that its node allows, renumbered. This gives its nodes their old numbers back."""

import numpy as np

from ...runtime.bits import Ints, Words
from ...runtime.compiled import kernel
from ...runtime.compiled.words import NONE, ONE, bit, lowest


@kernel("void(u8[:,:,::1], i8[::1], u8[::1], u8[:,:,::1])", "wide")
def _scatter(nodes: Words, columns: Ints, chosen: Words, wide: Words) -> None:
    for node in range(len(nodes)):
        for word in range(len(chosen)):
            wide[node, 0, word], wide[node, 1, word] = chosen[word], NONE
        for kind in range(2):
            for word in range(nodes.shape[2]):
                members = nodes[node, kind, word]
                while members:
                    column = columns[64 * word + lowest(members)]
                    wide[node, kind, column >> 6] |= bit(column)
                    members &= members - ONE


def widen(nodes: Words, columns: Ints, chosen: Words) -> Words:
    """Nodes over these `columns` as nodes over all, which have the `chosen` ones too."""
    wide = np.empty((len(nodes), 2, len(chosen)), np.uint64)
    _scatter(np.ascontiguousarray(nodes), columns, np.ascontiguousarray(chosen), wide)
    return wide
