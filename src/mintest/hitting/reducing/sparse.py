"""Reductions whose work follows the members of the differences, for when those are few among many columns."""

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.compiled import kernel

NARROW = 128  # columns; up to here a whole difference is compared as fast as one of its members
SPARSE = 16  # columns for each member of an average difference
COMPARISONS = 200_000_000  # about a second
SAMPLED = 1024


def is_sparse(differences: Words, columns: int) -> bool:
    sample = differences[:: 1 + len(differences) // SAMPLED]
    return columns > NARROW and SPARSE * int(bits.sizes(sample).sum()) <= columns * len(sample)


def are_sparse(differences: Lists) -> bool:
    return differences.width > NARROW and SPARSE * len(differences.members) <= differences.width * len(differences)


@kernel("void(i8[::1], i8[::1], i8[::1], i8[:,::1], b1[::1], i8)", "sparse")
def _absorb(starts: Ints, members: Ints, filed: Ints, lists: Ints, held: Flags, work: int) -> None:
    """Each set that is kept goes on the list of its column `filed`, if it has one, and later sets look only on theirs.

    `lists` has each column's frequency, its last set and the last row that held it, and each set's predecessor.
    """
    for row in range(len(held)):
        for column in members[starts[row] : starts[row + 1]]:
            lists[2, column] = row
        for column in members[starts[row] : starts[row + 1]]:
            other = lists[1, column]
            while other >= 0 and not held[row]:
                at = starts[other]
                while at < starts[other + 1] and lists[2, members[at]] == row:
                    at += 1
                held[row], other = at == starts[other + 1], lists[3, other]
        if not held[row] and filed[row] >= 0 and work > 0:
            lists[3, row], lists[1, filed[row]] = lists[1, filed[row]], row
            work -= lists[0, filed[row]]


def holds_earlier(sets: Lists, absorbing: Flags) -> Flags:
    """Which sets hold an earlier one that is `absorbing`. Each of those is filed under its rarest column."""
    members, places = sets.members, sets.width
    lists, rarest = np.full((4, max(places, len(sets))), -1), np.full(len(sets), 1 << 62)
    lists[0, :places] = np.bincount(members, minlength=places)
    np.minimum.at(rarest, sets.holders, lists[0, members] * places + members)
    filed, held = np.where(absorbing & (rarest < 1 << 62), rarest % places, -1), np.zeros(len(sets), bool)
    _absorb(sets.starts, members, filed, lists, held, COMPARISONS)
    return held


def both_ways(differences: Lists) -> tuple[Ints, Ints]:
    """For a kernel: the starts and the members of each difference, and after those, of each column's differences."""
    both = differences.followed_by(differences.transposed)
    return both.starts, both.members


def first_linked(starts: Ints, ends: Ints, count: int) -> Ints:
    """For each of so many nodes, the first one that these edges link it with."""
    labels = np.arange(count)
    while ((one := labels[starts]) != (other := labels[ends])).any():
        np.minimum.at(labels, np.maximum(one, other), np.minimum(one, other))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def component_labels(differences: Lists) -> Ints:
    """For each difference, none of them empty, the first column of all that are linked with it."""
    firsts = differences.members[differences.starts[:-1]]
    return first_linked(differences.members, firsts[differences.holders], differences.width)[firsts]
