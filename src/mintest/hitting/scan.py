"""Kernels that compare sets with a list of differences.

A list is stored word by word (`listed[word, i]`) and padded, so that eight differences load at once.
"""

import numpy as np

from ..runtime.bits import Ints, Words
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.lanes import LANES, load, popcounts, splat, store, total, without, zero_lanes
from ..runtime.compiled.words import ALL, NONE, difference_word, lowest, popcount, variable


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


@kernel("void(u8[:,::1], i8, u8[:,::1], i8[::1])")
def _first_missed(listed: Words, count: int, candidates: Words, missed: Ints) -> None:
    for row in range(len(candidates)):
        missed[row] = first_inside(listed, count, candidates, row, ALL)


def first_missed(listed: Words, count: int, candidates: Words) -> Ints:
    """For each candidate, the first of the `count` listed differences that it does not hit, or -1."""
    missed = np.empty(len(candidates), np.int64)
    _first_missed(listed, count, np.ascontiguousarray(candidates), missed)
    return missed


@kernel("i8(u8[:,::1], u8[:,::1])")
def drop_supersets(differences: Words, absorbers: Words) -> int:
    """Move to the front the differences that hold none of the first ones kept, and count them.

    The differences are sorted by size. `absorbers` is an empty list, whose room bounds the work.
    """
    kept, room = variable(0), absorbers.shape[1] - LANES
    for row in range(len(differences)):
        if first_inside(absorbers, min(kept, room), differences, row, np.uint64(0)) < 0:
            for word in range(differences.shape[1]):
                differences[kept, word] = differences[row, word]
                if kept < room:
                    absorbers[word, kept] = differences[row, word]
            kept += 1
    return kept


@inlined
def _write_difference(planes: Words, first: int, second: int, out: Words, row: int) -> int:
    """Write a pair's difference to `out[row]`, and return its size."""
    size, whole = 0, out.shape[1] // LANES * LANES
    for word in range(0, whole, LANES):
        differing = splat(NONE)
        for plane in range(1, planes.shape[1]):
            differing = differing | (load(planes, (first, plane, word)) ^ load(planes, (second, plane, word)))
        differing = differing & load(planes, (first, 0, word)) & load(planes, (second, 0, word))
        store(out, (row, word), differing)
        size += total(popcounts(differing))
    for word in range(whole, out.shape[1]):
        out[row, word] = difference_word(planes, first, second, word)
        size += popcount(out[row, word])
    return size


@kernel("UniTuple(i8, 3)(u8[:,:,::1], i8[::1], i8, u8[:,::1], i8, i8, u8[:,::1], i8)")
def sieve_pairs(
    planes: Words, labels: Ints, row: int, absorbers: Words, count: int, largest: int, out: Words, work: int
) -> tuple[int, int, int]:
    """Write the differences of each row from `row` on with the rows before it, until `out` or `work` runs short.

    Empty and absorbed differences are left out, and so are those with more than `largest` columns.
    Returns the next row, the number written and the number that were too large.
    """
    written, too_large = variable(0), 0
    while row < len(planes) and written + row <= len(out) and work > 0:
        for other in range(row):
            if labels[other] == labels[row]:
                continue
            size = _write_difference(planes, row, other, out, written)
            if size > largest:
                too_large += 1
            elif size and first_inside(absorbers, count, out, written, np.uint64(0)) < 0:
                written += 1
        work -= row * out.shape[1]
        row += 1
    return row, written, too_large
