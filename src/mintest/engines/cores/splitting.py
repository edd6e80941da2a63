"""The kernel of the counter: what is left of a component after a decision, as independent components."""

import numpy as np
from numpy.typing import NDArray

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.words import ALL, NONE, ONE, bit, lowest, popcount

Floats = NDArray[np.float64]

COLUMNS, GROUP = range(2)  # of `sets`, for each component


@inlined
def _meets(sets: Words, row: int, other: Words) -> bool:
    common = NONE
    for word in range(len(other)):
        common |= sets[row, word] & other[word]
    return common != NONE


@inlined
def _absorb(differences: Words, rows: Ints, count: int, columns: Words, dropped: Words, labels: Ints) -> None:
    """Label with -1 the differences that hold another. None did before, so only one that has shrunk can be held."""
    for inner in range(count):
        if labels[inner] >= 0 and _meets(differences, rows[inner], dropped):
            first = 0
            while first + 1 < len(columns) and not differences[rows[inner], first] & columns[first]:
                first += 1
            for outer in range(count):
                outside = differences[rows[inner], first] & ~differences[rows[outer], first] & columns[first]
                if not outside and outer != inner:
                    for word in range(first + 1, len(columns)):
                        outside |= differences[rows[inner], word] & ~differences[rows[outer], word] & columns[word]
                    labels[outer] = labels[outer] if outside else -1


@inlined
def _grow(differences: Words, rows: Ints, count: int, columns: Words, labels: Ints, label: int, reached: Words) -> None:
    """Label the differences that are linked with the reached columns, and reach theirs."""
    growing = True
    while growing:
        growing = False
        for at in range(count):
            if labels[at] == 0 and _meets(differences, rows[at], reached):
                labels[at] = label
                for word in range(len(columns)):
                    new = differences[rows[at], word] & columns[word] & ~reached[word]
                    reached[word], growing = reached[word] | new, growing or new != NONE


@inlined
def _choose(differences: Words, rows: Ints, columns: Words, ranks: Floats, scores: Floats, group: Words) -> None:
    """The column to decide next, with its twins: the highest in rank, and then the one in most small differences."""
    for word in range(len(columns)):
        members = columns[word]
        while members:
            scores[64 * word + lowest(members)] = ranks[64 * word + lowest(members)]
            members &= members - ONE
    for row in rows:
        size = 0
        for word in range(len(columns)):
            size += popcount(differences[row, word] & columns[word])
        for word in range(len(columns) if size < 40 or row == rows[0] else 0):
            members = differences[row, word] & columns[word]
            while members:
                scores[64 * word + lowest(members)] += 1.0 / (1 << min(size, 40))
                members &= members - ONE
    best = -1
    for word in range(len(columns)):
        members = group[word] = columns[word]
        while members:
            if best < 0 or scores[64 * word + lowest(members)] > scores[best]:
                best = 64 * word + lowest(members)
            members &= members - ONE
    for row in rows:
        flip = NONE if differences[row, best >> 6] & bit(best) else ALL
        for word in range(len(columns)):
            group[word] &= differences[row, word] ^ flip


@kernel("i8(u8[:,::1], i8[::1], u8[:,::1], f8[::1], f8[::1], i8[:,::1], u8[:,:,::1])", "sparse")
def split_kernel(
    differences: Words, given: Ints, masks: Words, ranks: Floats, scores: Floats, scratch: Ints, sets: Words
) -> int:
    """Write each component's columns and next group to `sets`, and return their number.

    `masks` has the columns that are left, those just taken and those just dropped. The components' differences go to
    `scratch[2]`, in their order, and where each component's end goes to `scratch[3]`.
    """
    columns, rows, labels, out, ends, count = masks[0], scratch[0], scratch[1], scratch[2], scratch[3], 0
    for row in given:
        rows[count], labels[count] = row, 0
        count += not _meets(differences, row, masks[1])
    _absorb(differences, rows, count, columns, masks[2], labels)
    found, written = 0, 0
    for seed in range(count):
        if labels[seed] == 0:
            reached, start = sets[found, COLUMNS], written
            for word in range(len(columns)):
                reached[word] = differences[rows[seed], word] & columns[word]
            _grow(differences, rows, count, columns, labels, found + 1, reached)
            for at in range(seed, count):
                out[written] = rows[at]
                written += labels[at] == found + 1
            _choose(differences, out[start:written], reached, ranks, scores, sets[found, GROUP])
            ends[found] = written
            found += 1
    return found
