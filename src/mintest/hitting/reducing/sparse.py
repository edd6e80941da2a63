"""Reductions whose work follows the members of the differences, for when those are few among many columns."""

import numpy as np

from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.compiled import kernel
from ...runtime.compiled.words import ONE, bit, lowest

NARROW = 128  # columns; up to here a whole difference is compared as fast as one of its members
SPARSE = 16  # columns for each member of an average difference
COMPARISONS = 200_000_000  # about a second
SAMPLED = 1024


def is_sparse(differences: Words, columns: int) -> bool:
    sample = differences[:: 1 + len(differences) // SAMPLED]
    return columns > NARROW and SPARSE * int(bits.sizes(sample).sum()) <= columns * len(sample)


@kernel("void(u8[:,::1], i8[::1], i8[::1], i8[::1], i8[:,::1], b1[::1], i8)", "sparse")
def _absorb(sets: Words, starts: Ints, members: Ints, filed: Ints, lists: Ints, held: Flags, work: int) -> None:
    """Each set that is kept goes on the list of its column `filed`, if it has one, and later sets look only on theirs.

    `lists` has each column's frequency and last set, and each set's predecessor.
    """
    for row in range(len(sets)):
        for word in range(sets.shape[1]):
            columns = sets[row, word]
            while columns and not held[row]:
                other = lists[1, 64 * word + lowest(columns)]
                while other >= 0 and not held[row]:
                    at = starts[other]
                    while at < starts[other + 1] and sets[row, members[at] >> 6] & bit(members[at]):
                        at += 1
                    held[row], other = at == starts[other + 1], lists[2, other]
                columns &= columns - ONE
        if not held[row] and filed[row] >= 0 and work > 0:
            lists[2, row], lists[1, filed[row]] = lists[1, filed[row]], row
            work -= lists[0, filed[row]]


def holds_earlier(sets: Words, absorbing: Flags) -> Flags:
    """Which sets hold an earlier one that is `absorbing`. Each of those is filed under its rarest column."""
    (rows, members), starts = bits.incidences(sets), np.concatenate([[0], np.cumsum(bits.sizes(sets))])
    places = 64 * sets.shape[1]
    lists, rarest = np.full((3, max(places, len(sets))), -1), np.full(len(sets), 1 << 62)
    lists[0, :places] = np.bincount(members, minlength=places)
    np.minimum.at(rarest, rows, lists[0, members] * places + members)
    filed, held = np.where(absorbing & (rarest < 1 << 62), rarest % places, -1), np.zeros(len(sets), bool)
    _absorb(np.ascontiguousarray(sets), starts, members, filed, lists, held, COMPARISONS)
    return held


def first_linked(starts: Ints, ends: Ints, count: int) -> Ints:
    """For each of so many nodes, the first one that these edges link it with."""
    labels = np.arange(count)
    while ((one := labels[starts]) != (other := labels[ends])).any():
        np.minimum.at(labels, np.maximum(one, other), np.minimum(one, other))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def component_labels(differences: Words) -> Ints:
    """For each difference, none of them empty, the first column of all that are linked with it."""
    rows, members = bits.incidences(differences)
    firsts = members[np.searchsorted(rows, np.arange(len(differences)))]
    return first_linked(members, firsts[rows], 64 * differences.shape[1])[firsts]
