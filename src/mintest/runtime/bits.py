"""Sets of columns as rows of 64-bit words: column c is bit c % 64 of word c // 64."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.lists import Lists

Words = NDArray[np.uint64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# Each byte mirrored and inverted, so that a set with an earlier column gets the smaller key.
_SORT_BYTES = ~np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little"))


def width_of(columns: int) -> int:
    """The number of words in a set over this many columns."""
    return max(1, -(-columns // 64))


def no_sets(width: int) -> Words:
    return np.zeros((0, width), np.uint64)


def full_set(columns: int) -> Words:
    return pack(np.ones(columns, bool))


def pack(flags: NDArray[Any]) -> Words:
    """The sets whose members are marked along the last axis."""
    packed = np.zeros((*flags.shape[:-1], 8 * width_of(flags.shape[-1])), np.uint8)
    packed[..., : -(-flags.shape[-1] // 8)] = np.packbits(flags, axis=-1, bitorder="little")
    return packed.view(np.uint64)


def unpack(sets: Words, columns: int) -> Flags:
    return np.unpackbits(np.ascontiguousarray(sets).view(np.uint8), axis=-1, count=columns, bitorder="little").view(
        bool
    )


def select(sets: Words, columns: int, wanted: list[int] | Ints) -> Words:
    """The sets on the wanted columns alone, renumbered in that order."""
    if len(wanted) == columns and np.array_equal(wanted, np.arange(columns)):
        return sets
    if sets.size > 1 << 14 and 2 * np.count_nonzero(sets) < sets.size and len(set(wanted)) == len(wanted):
        (rows, held), places = incidences(sets), np.full(64 * sets.shape[1], -1)
        places[wanted] = np.arange(len(wanted))
        return from_incidences(rows[places[held] >= 0], places[held][places[held] >= 0], len(sets), len(wanted))
    return pack(unpack(sets, columns).take(np.asarray(wanted, np.int64), axis=1))


def set_of(positions: Iterable[int], columns: int) -> Words:
    flags = np.zeros(columns, bool)
    flags[list(positions)] = True
    return pack(flags)


def members(one_set: Words) -> list[int]:
    return np.flatnonzero(unpack(one_set, 64 * len(one_set))).tolist()


def incidences(sets: Words) -> tuple[Ints, Ints]:
    """Each set's number once for each of its members, and those members. The work follows the words that have any."""
    rows, words = np.nonzero(sets)
    places = np.flatnonzero(np.unpackbits(sets[rows, words].view(np.uint8), bitorder="little").view(bool))
    return rows[places >> 6], 64 * words[places >> 6] + (places & 63)


def from_incidences(rows: Ints, members: Ints, count: int, columns: int) -> Words:
    sets = np.zeros((count, width_of(columns)), np.uint64)
    np.bitwise_or.at(sets, (rows, members >> 6), np.uint64(1) << (members & 63).astype(np.uint64))
    return sets


def as_lists(sets: Words, columns: int) -> Lists:
    return Lists.of_sizes(sizes(sets), incidences(sets)[1], columns)


def from_lists(lists: Lists) -> Words:
    return from_incidences(lists.holders, lists.members, len(lists), lists.width)


def member_lists(sets: Words, start: int = 0) -> list[list[int]]:
    """The members of each set, numbered from `start`."""
    numbers, ends = (incidences(sets)[1] + start).tolist(), np.cumsum(sizes(sets)).tolist()
    return [numbers[first:end] for first, end in zip([0, *ends], ends, strict=False)]


def sizes(sets: Words) -> Ints:
    counts = np.bitwise_count(sets)
    if counts.shape[-1] == 1:
        return counts[..., 0].astype(np.int64)
    return np.einsum("...w->...", counts, dtype=np.int64) if counts.ndim > 1 else counts.sum(dtype=np.int64)


def holds(sets: Words, column: int) -> Flags:
    """Which of the sets hold the column."""
    return (sets[:, column // 64] >> np.uint64(column % 64)) & np.uint64(1) == 1


def disjoint_from(sets: Words, columns: Words) -> Words:
    """The sets that hold none of the columns."""
    touched = sets[:, 0] & columns[0] if len(columns) == 1 else np.bitwise_or.reduce(sets & columns, axis=1)
    return sets.compress(touched == 0, axis=0)


def disjoint_sets(sets: Words) -> Iterator[list[int]]:
    """The members of each set, none of them empty, that shares none with those taken before it."""
    while len(sets):
        yield members(sets[0])
        sets = disjoint_from(sets, sets[0])


def order_by_size(sets: Words) -> Ints:
    # NumPy sorts 8- and 16-bit keys by radix, several times faster than wider ones.
    return np.argsort(sizes(sets).astype(np.min_scalar_type(64 * sets.shape[1])), kind="stable")


def by_size(sets: Words) -> Words:
    """The sets, smallest first."""
    return sets.take(order_by_size(sets), axis=0)


def _sort_keys(words: Words) -> Words:
    return _SORT_BYTES[np.ascontiguousarray(words).view(np.uint8)].view(">u8").astype(np.uint64)


def in_table_order(sets: Words, count: int | None = None) -> Words:
    """The sets, or the first `count`, as sorted lists of positions would sort, given that none holds another."""
    if count is not None and 0 < count < len(sets):
        sure, tied, wanted = [], np.arange(len(sets)), count
        for word in range(sets.shape[1]):
            keys = _sort_keys(sets[tied, word])
            last = np.partition(keys, wanted - 1)[wanted - 1]
            sure.append(tied[keys < last])
            tied, wanted = tied[keys == last], wanted - len(sure[-1])
        sets = sets[np.concatenate([*sure, tied])]
    return sets[np.lexsort(_sort_keys(sets).T[::-1])[:count]]


def fingerprints(sets: Words) -> Words:
    """A 64-bit hash of each set."""
    salts: NDArray[Any] = np.arange(1, sets.shape[1] + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed: NDArray[Any] = salts + sets
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed ^= mixed >> np.uint64(31)
        mixed *= np.uint64(multiplier)
    return (mixed ^ (mixed >> np.uint64(31))).sum(axis=1, dtype=np.uint64)


def distinct(sets: Words) -> tuple[Ints, Ints]:
    """The first position of each distinct row, in order, and for every row the number of its kind."""
    _, first, kind = np.unique(fingerprints(sets), return_index=True, return_inverse=True)
    if len(first) < len(sets) and not np.array_equal(sets[first[kind]], sets):  # two hashes collide
        _, first, kind = np.unique(sets, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(first)
    number = np.empty_like(order)
    number[order] = np.arange(len(order))
    return first[order], number[kind.ravel()]


def has_repeats(sets: Words) -> bool:
    hashes = np.sort(sets[:, 0] if sets.shape[1] == 1 else fingerprints(sets))
    return bool((hashes[1:] == hashes[:-1]).any()) and len(distinct(sets)[0]) < len(sets)
