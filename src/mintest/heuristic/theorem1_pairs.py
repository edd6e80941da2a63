"""Theorem 1: columns are a local test unless they leave two equal subrows in a block."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.scan import by_word, first_inside, first_missed
from ..runtime import bits
from ..runtime.bits import Flags, Ints, Words
from ..runtime.compiled import inlined, kernel
from ..runtime.compiled.lanes import LANES, common, load, splat, store, store_selected, where, zero_lanes
from ..runtime.compiled.words import ALL, NONE, ONE, below, bit, lowest, popcount
from .subsets import SLICE_WORK, Stretch, Work, last_stop, precedes, sets_before, skip, stretches

FOUND_ROOM = 1024
# How many of the pairs that a prefix leaves are carried along, by the columns still to come. Each column separates
# about half of them, and whatever passes them all is checked on all pairs.
CARRIED = np.array([0, 0, 40, 96, 256, 640, 1600, 4096])
CARRIED_WORDS = 1 << 22  # at all places of a long prefix together
NO_MARKS = np.zeros(0, bool), np.zeros((0, 0), np.int64)


@inlined
def rank(prefix: Ints, size: int, binomials: Ints) -> int:
    """How many sets of this size come after the prefix's first `size` columns."""
    number = 0
    for place in range(size):
        number += binomials[prefix[place], size - place]
    return number


@inlined
def _carry(left: Words, sizes: Ints, place: int, column: int, most: int) -> bool:
    """Pass on pairs that the column leaves together. False if no later column separates one of them."""
    kept, start, stuck, width = 0, 0, 0, left.shape[1]
    while start < sizes[place] and kept < most:
        together, later = zero_lanes(load(left, (place, column >> 6, start)) & splat(bit(column))), splat(NONE)
        for word in range(width):
            pairs = load(left, (place, word, start))
            store_selected(left, (place + 1, word, kept), pairs, together)
            later = later | (pairs & splat(~below(column + 1 - 64 * word)))
        kept, start, stuck = kept + popcount(together), start + LANES, stuck | (together & zero_lanes(later))
    for word in range(width):
        store(left, (place + 1, word, kept), splat(ALL))
    sizes[place + 1] = kept
    return stuck == 0


@inlined
def _last_columns(left: Words, place: int, size: int, column: int, word: int) -> np.uint64:
    """One word of the later columns that separate every carried pair which this column does not."""
    shared = splat(~below(column + 1 - 64 * word))
    for start in range(0, size, LANES):
        together = zero_lanes(load(left, (place, column >> 6, start)) & splat(bit(column)))
        shared = where(together, shared & load(left, (place, word, start)), shared)
    return common(shared)


@kernel(
    "UniTuple(i8, 2)(u8[:,::1], i8, b1[::1], i8[:,::1], i8, i8[::1], i8[::1], u8[:,:,::1], i8[::1], u8[:,::1], i8, i8)"
)
def _sweep(
    pairs: Words,
    pair_count: int,
    open_sets: Flags,
    binomials: Ints,
    columns: int,
    prefix: Ints,
    end: Ints,
    left: Words,
    sizes: Ints,
    found: Words,
    enough: int,
    work: int,
) -> tuple[int, int]:
    """From `prefix` towards `end`, write the sets that are a prefix and one more column and separate all pairs.

    If there are `open_sets`, the other prefixes leave a crowd (Theorem 2). `left[0]` starts with the first pairs.
    Returns the numbers of sets found and of pairs compared.
    """
    last, width, count, compared, place = len(prefix) - 1, len(pairs), 0, 0, 0
    while precedes(prefix, end, len(prefix)) and count < enough and compared < work:
        while place < last and _carry(
            left, sizes, place, prefix[place], CARRIED[min(last + 1 - place, len(CARRIED) - 1)]
        ):
            compared += sizes[place]
            place += 1
        if place == last:
            stop, number = last_stop(prefix, end, columns), rank(prefix, last + 1, binomials) if len(open_sets) else 0
            for column in range(prefix[last], min(stop, columns - 1)):
                if len(open_sets) and not open_sets[number + prefix[last] - column]:
                    continue
                compared += sizes[last]
                for word in range(column >> 6, width):
                    finishing = _last_columns(left, last, sizes[last], column, word) & below(columns - 64 * word)
                    while finishing:
                        for at in range(width):
                            found[count, at] = bit(lowest(finishing)) if at == word else NONE
                        for at in range(last + 1):
                            found[count, (prefix[at] if at < last else column) >> 6] |= bit(
                                prefix[at] if at < last else column
                            )
                        witness = first_inside(pairs, pair_count, found, count, ALL)
                        compared += pair_count if witness < 0 else witness + 1
                        count += witness < 0
                        finishing &= finishing - ONE if witness < 0 else pairs[word, witness]
                if count >= enough or compared >= work:
                    stop = column + 1
                    break
            prefix[last] = stop - 1
        compared += 8
        place = skip(prefix, place, columns)
    return count, compared


def sweep_stretch(
    differences: Words,
    pairs: Words,
    columns: int,
    enough: int,
    marks: tuple[Flags, Ints],
    start: Ints,
    end: Ints,
    work: int = 0,
) -> Stretch[tuple[Words, int]]:
    """The tests and the number of pairs compared, from one prefix towards another.

    `pairs` is `by_word(differences)`.
    """
    width = differences.shape[1]
    carried = min(CARRIED[min(len(start) + 1, len(CARRIED) - 1)], 1 + CARRIED_WORDS // (len(start) * width))
    head = by_word(differences[:carried])
    left, sizes = np.empty((len(start), width, head.shape[1] + LANES), np.uint64), np.zeros(len(start), np.int64)
    left[0, :, : head.shape[1]], sizes[0] = head, head.shape[1] - LANES
    found = np.empty((enough + columns, width), np.uint64)
    comparisons = 1 + 4 * (work or SLICE_WORK) // width  # each takes every word
    count, compared = _sweep(
        pairs, len(differences), *marks, columns, start, end, left, sizes, found, enough, comparisons
    )
    return Stretch((found[:count], compared), start, compared * width // 4)


def sweeper(
    local: WorkingSet, enough: int, marks: tuple[Flags, Ints] = NO_MARKS
) -> Callable[..., Stretch[tuple[Words, int]]]:
    """A stretch of the sweep, on the pairs that are known now. What it finds must still pass `screen`."""
    return partial(sweep_stretch, local.differences, by_word(local.differences), local.part.columns, enough, marks)


def _short_tests(local: WorkingSet, size: int, work: Work, eager: bool) -> Words:
    """The sets of no column or one have no prefix."""
    work.check()
    columns, pairs = local.part.columns, local.differences
    possible = bits.members(np.bitwise_and.reduce(pairs) & bits.full_set(columns))
    sets = np.array(
        [bits.set_of(members, columns) for members in ([[column] for column in possible] if size else [[]])], np.uint64
    )
    sets = sets.reshape(-1, pairs.shape[1])
    sets = sets[first_missed(by_word(pairs), len(pairs), sets) < 0]
    tests = sets[local.screen(sets, work.budget)]
    work.subsets += bits.members(tests[0])[0] + 1 if size and eager and len(tests) else math.comb(columns, size)
    work.pairs += len(pairs)
    return tests[:1] if eager else tests


def tests_of_size(local: WorkingSet, size: int, work: Work, *, eager: bool = False) -> Iterator[Words]:
    """Batches of the local tests with `size` columns, in order. If `eager`, only the first test."""
    columns, before = local.part.columns, work.subsets
    if size > columns:
        return
    if size < 2:
        yield from filter(len, [_short_tests(local, size, work, eager)])
        return
    for (found, compared), reached in stretches(
        columns, size, size - 1, sweeper(local, 1 if eager else FOUND_ROOM), work
    ):
        tests = found[local.screen(found, work.budget)]
        work.subsets, work.pairs = before + sets_before(reached, columns, size), work.pairs + compared
        if eager and len(tests):
            work.subsets = before + sets_before(bits.members(tests[0]), columns, size) + 1
            yield tests[:1]
            return
        if len(tests):
            yield tests
