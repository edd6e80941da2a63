"""Kernels that compare sets with a list of differences.

A list is stored word by word (`listed[word, i]`) and padded, so that eight differences load at once.
"""

import numpy as np

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.lanes import LANES, load, splat, without, zero_lanes
from ...runtime.compiled.words import ALL, NONE, lowest, popcount
from .planes import PLANES, Planes, write_difference


def by_word(sets: Words, room: int = 0) -> Words:
    """The sets as a padded list, with room for more."""
    listed = np.full((sets.shape[1], max(len(sets), room) + LANES), ALL)
    listed[:, : len(sets)] = sets.T
    return listed


@inlined
def first_inside(listed: Words, count: int, sets: Words, row: int, flip: np.uint64) -> int:
    """The first listed difference that lies inside `sets[row] ^ flip`, or -1."""
    head = splat(sets[row, 0] ^ flip)
    for start in range(0, count, LANES):
        inside = zero_lanes(without(load(listed, (0, start)), head))
        word = 1
        while inside and word < len(listed):
            inside &= zero_lanes(without(load(listed, (word, start)), splat(sets[row, word] ^ flip)))
            word += 1
        if inside and start + lowest(inside) < count:
            return start + lowest(inside)
    return -1


@inlined
def _first_short(listed: Words, count: int, candidates: Words, row: int, distance: int) -> int:
    """The first listed difference of which a candidate holds fewer than `distance` columns, and not all; or -1."""
    for at in range(count):
        held, outside = 0, NONE
        for word in range(len(listed)):
            held += popcount(listed[word, at] & candidates[row, word])
            outside |= listed[word, at] & ~candidates[row, word]
        if held < distance and outside:
            return at
    return -1


@kernel("void(u8[:,::1], i8, u8[:,::1], i8[::1], i8)")
def _first_missed(listed: Words, count: int, candidates: Words, missed: Ints, distance: int) -> None:
    for row in range(len(candidates)):
        if distance == 1:
            missed[row] = first_inside(listed, count, candidates, row, ALL)
        else:
            missed[row] = _first_short(listed, count, candidates, row, distance)


def first_missed(listed: Words, count: int, candidates: Words, distance: int = 1) -> Ints:
    """For each candidate, the first of the `count` listed differences that it does not hit often enough, or -1."""
    missed = np.empty(len(candidates), np.int64)
    _first_missed(listed, count, np.ascontiguousarray(candidates), missed, distance)
    return missed


@kernel("i8(u8[:,::1], i8[::1], u8[:,::1], i8)")
def drop_supersets(differences: Words, tags: Ints, absorbers: Words, least: int) -> int:
    """Move to the front, with their tags, the differences that hold no earlier one of `least` columns or more.

    Returns their number. The differences are sorted by size. `absorbers` is an empty list, whose room bounds the work.
    """
    kept, listed = 0, 0
    for row in range(len(differences)):
        if first_inside(absorbers, listed, differences, row, np.uint64(0)) < 0:
            size, tags[kept] = 0, tags[row]
            for word in range(differences.shape[1]):
                differences[kept, word] = absorbers[word, listed] = differences[row, word]
                size += popcount(differences[row, word])
            kept += 1
            listed += (size >= least or size == 0) and listed < absorbers.shape[1] - LANES
    return kept


@kernel("UniTuple(i8, 3)(Planes, i8[::1], i8, u8[:,::1], i8, i8, u8[:,::1], i8[:,::1], i8)", Planes=PLANES)
def sieve_pairs(
    planes: Planes,
    labels: Ints,
    row: int,
    absorbers: Words,
    count: int,
    largest: int,
    out: Words,
    pairs: Ints,
    work: int,
) -> tuple[int, int, int]:
    """Write the differences of each row from `row` on with the rows before it, until `out` or `work` runs short.

    Empty and absorbed differences are left out, and so are those with more than `largest` columns.
    Returns the next row, the number written and the number that were too large.
    """
    written, too_large = 0, 0
    while row < len(labels) and written + row <= len(out) and work > 0:
        for other in range(row):
            if labels[other] == labels[row]:
                continue
            size = write_difference(planes, row, other, out, written)
            if size > largest:
                too_large += 1
            elif size and first_inside(absorbers, count, out, written, np.uint64(0)) < 0:
                pairs[written, 0], pairs[written, 1] = other, row
                written += 1
        work -= row * out.shape[1]
        row += 1
    return row, written, too_large
