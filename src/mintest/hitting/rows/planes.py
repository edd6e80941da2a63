"""Rows as bit planes, so that `Table.separates` is decided for 64 columns at once. Planes are `[row, plane, word]`."""

from typing import NamedTuple

import numpy as np

from ...model.table import MISSING, Table
from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.lanes import LANES, load, popcounts, splat, store, total
from ...runtime.compiled.words import NONE, popcount

GUIDES = 3  # for a column whose cells overlap; more would hardly shorten the walk


class Planes(NamedTuple):
    values: Words  # plane 0 marks the known cells, and the others hold the bits of their codes
    states: Words  # one for each state that different cells of a column share
    reach: Words  # the bits of the highest code that is too near to differ; no planes if there is no resolution

    def of_rows(self, rows: Ints) -> "Planes":
        return Planes(*(planes[rows] for planes in self))


PLANES = Planes(*[np.zeros((1, 1, 1), np.uint64)] * 3)


def _bit_planes(codes: Ints, depth: int) -> list[Words]:
    return [bits.pack(codes & (1 << plane)) for plane in range(depth)]


def _stacked(planes: list[Words], like: Words) -> Words:
    return np.stack(planes, axis=1) if planes else like[:, :0].copy()


def pack_rows(table: Table, depth: int) -> Planes:
    codes = table.codes
    values = np.stack([bits.pack(codes != MISSING), *_bit_planes(codes, depth)], axis=1)
    shared = {column: states[:, states.sum(axis=0) > 1] for column, states in table.cells.states.items()}
    states = []
    for plane in range(max((held.shape[1] for held in shared.values()), default=0)):
        flags = np.zeros(codes.shape, bool)
        for column, held in shared.items():
            if plane < held.shape[1]:
                flags[:, column] = held[codes[:, column], plane]
        states.append(bits.pack(flags))
    reached = codes.copy() if table.cells.reach else codes
    for column, reach in table.cells.reach.items():
        reached[:, column] = reach[codes[:, column]]
    return Planes(
        values, _stacked(states, values), _stacked(_bit_planes(reached, depth * bool(table.cells.reach)), values)
    )


def _sides(table: Table, column: int, codes: Ints) -> list[tuple[Flags, Flags]]:
    """Pairs of sets of codes, as even as can be, where each code of one set differs from each of the other."""
    if column in table.cells.states:
        states = table.cells.states[column]
        sides = [(held & (states.sum(axis=1) == 1), ~held) for held in states.T]
        counts = np.bincount(codes, minlength=len(states))
        return sorted(sides, key=lambda side: -int(counts[side[0]].sum()) * int(counts[side[1]].sum()))[:GUIDES]
    reach, ordered = table.cells.reach[column], np.sort(codes)
    cuts = [ordered[len(ordered) * quarter // 4] for quarter in (2, 1, 3)] if len(codes) else []
    return [(np.arange(len(reach)) <= cut, np.arange(len(reach)) > reach[cut]) for cut in cuts]


def with_guides(table: Table, rows: Ints, values: Words) -> tuple[Words, list[tuple[int, int, int]]]:
    """Planes by which `walk` can sort the rows on a column whose cells overlap: two sure sides, and the rest.

    Returns them after the value planes, and for each guide its column, its plane and the plane of its sure rows.
    """
    if not table.cells.overlapping:
        return values, []
    flags, guides = np.zeros((len(rows), 2 * GUIDES, len(table.columns)), bool), []
    for column in table.cells.overlapping:
        codes = table.codes[rows, column]
        for number, (one, other) in enumerate(_sides(table, column, codes[codes != MISSING])):
            flags[:, 2 * number, column] = one[codes]
            flags[:, 2 * number + 1, column] = (one | other)[codes] & (codes != MISSING)
            guides.append((column, values.shape[1] + 2 * number, values.shape[1] + 2 * number + 1))
    return np.concatenate([values, bits.pack(flags)], axis=1), guides


@inlined
def _beyond_reach(planes: Planes, first: int, second: int, word: int) -> np.uint64:
    """The columns where the first row's code is above the second's reach, compared from the lowest bit up."""
    above = NONE
    for plane in range(planes.reach.shape[1]):
        code, reach = planes.values[first, plane + 1, word], planes.reach[second, plane, word]
        above = (code & ~reach) | (above & ~(code ^ reach))
    return above


@inlined
def difference_word(planes: Planes, first: int, second: int, word: int) -> np.uint64:
    """One word of the columns that separate two rows."""
    differing = NONE
    for plane in range(1, planes.values.shape[1]):
        differing |= planes.values[first, plane, word] ^ planes.values[second, plane, word]
    for plane in range(planes.states.shape[1]):
        differing &= ~(planes.states[first, plane, word] & planes.states[second, plane, word])
    if planes.reach.shape[1]:
        differing &= _beyond_reach(planes, first, second, word) | _beyond_reach(planes, second, first, word)
    return differing & planes.values[first, 0, word] & planes.values[second, 0, word]


@inlined
def _write_words(planes: Planes, first: int, second: int, out: Words, row: int, start: int) -> int:
    size = 0
    for word in range(start, out.shape[1]):
        out[row, word] = difference_word(planes, first, second, word)
        size += popcount(out[row, word])
    return size


@inlined
def write_difference(planes: Planes, first: int, second: int, out: Words, row: int) -> int:
    """Write a pair's difference to `out[row]`, and return its size."""
    values, size = planes.values, 0
    sharp = planes.states.shape[1] + planes.reach.shape[1] == 0
    if sharp and values.shape[1] == 2 and out.shape[1] < LANES:  # in this copy, the loops over planes vanish
        return _write_words(planes, first, second, out, row, 0)
    whole = out.shape[1] // LANES * LANES if sharp else 0
    for word in range(0, whole, LANES):
        differing = splat(NONE)
        for plane in range(1, values.shape[1]):
            differing = differing | (load(values, (first, plane, word)) ^ load(values, (second, plane, word)))
        differing = differing & load(values, (first, 0, word)) & load(values, (second, 0, word))
        store(out, (row, word), differing)
        size += total(popcounts(differing))
    return size + _write_words(planes, first, second, out, row, whole)


@kernel("void(Planes, i8[:,::1], u8[:,::1])", Planes=PLANES)
def write_differences(planes: Planes, pairs: Ints, out: Words) -> None:
    for row in range(len(pairs)):
        write_difference(planes, pairs[row, 0], pairs[row, 1], out, row)
