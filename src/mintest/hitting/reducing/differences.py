"""Gathering the differences that matter: the small ones, which absorb their supersets."""

from typing import NamedTuple

import numpy as np

from ...model.lists import Lists
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..rows.listed import ListedSeparator
from ..rows.marks import MOST_PAIRS, pairs_within
from ..rows.scan import by_word, drop_supersets, sieve_pairs
from ..rows.separation import Separator
from .sparse import are_sparse, holds_earlier, is_sparse

ABSORBERS = 1024  # absorbing is quadratic, so of dense differences only this many of the smallest do it
KEPT = 200_000
WORDS_PER_KEPT = 5  # of wider differences, fewer are kept
SPARSE_WORDS = 1 << 24  # sparse ones may fill more, since little of the work on them goes by words
SCANNED_PAIRS = 40_000_000  # a taller table is sampled
SCANNED_WORDS = 1_500_000_000
SLICE_WORDS = 4_000_000
SAMPLES = 8
FEW_ROWS, LOPSIDED = 128, 64  # rows; and how many of them there must be for each that is not of the largest class


class Gathered(NamedTuple):
    differences: Words
    pairs: Ints  # the two rows behind each, or -1 for an included column
    complete: bool  # whether they stand for all required pairs


def _unabsorbed(differences: Words, absorbers: int, distance: int) -> tuple[Words, Ints]:
    order = bits.order_by_size(differences)
    ordered = differences.take(order, axis=0)
    count = drop_supersets(ordered, order, by_word(ordered[:0], min(len(ordered), absorbers)), distance)
    return ordered[:count], order[:count]


def absorb(differences: Words, absorbers: int = ABSORBERS, distance: int = 1) -> Words:
    """The differences, smallest first, without those that hold another. The tests stay the same.

    One with fewer columns than the `distance` asks for less than its supersets, and so absorbs nothing.
    """
    return _unabsorbed(differences, absorbers, distance)[0]


def _merged(found: list[Gathered], absorbers: int, separator: Separator, complete: bool) -> Gathered:
    """Where the differences are sparse, all of them absorb."""
    differences, pairs = (np.concatenate([each[field] for each in found]) for field in (0, 1))
    if len(differences) > absorbers and is_sparse(differences, separator.columns):
        kept = bits.order_by_size(differences)
        lists = bits.as_lists(differences, separator.columns).take(kept)
        kept = kept[~holds_earlier(lists, lists.sizes >= separator.distance)]
        return Gathered(differences[kept], pairs[kept], complete)
    differences, kept = _unabsorbed(differences, absorbers, separator.distance)
    return Gathered(differences, pairs[kept], complete)


def gather(separator: Separator, budget: Budget, room: int = KEPT) -> Gathered:
    """Absorbed differences, with each included column as one."""
    forced = [bits.set_of([column], separator.columns) for column in separator.table.included]
    width = len(separator.every_column)
    start = Gathered(np.array(forced, np.uint64).reshape(-1, width), np.full((len(forced), 2), -1), True)
    rooms = max(1, min(room, WORDS_PER_KEPT * room // width)), max(room, SPARSE_WORDS) // width
    if (few := _few_required(separator)) is not None:
        return _with_pairs(separator, start, few, rooms, budget)
    if (sparse := _from_marks(separator, start, rooms, budget)) is not None:
        return sparse
    pairs = separator.rows * (separator.rows - 1) // 2
    if pairs <= SCANNED_PAIRS and pairs * width <= SCANNED_WORDS:
        return _scan_all_pairs(separator, start, rooms[0], budget)
    return _merged([start, *_sample_near_pairs(separator, budget)], ABSORBERS, separator, False)


def absorbed_rows(separator: Separator) -> tuple[Lists, Ints] | None:
    """All that `gather` would give of a sparse cover, however many they are, and their pairs. None of another table."""
    if not (isinstance(separator, ListedSeparator) and are_sparse(separator.listed)):
        return None
    included = np.array(separator.table.included, np.int64)
    lists = Lists.of_sizes(np.ones_like(included), included, separator.columns).followed_by(separator.listed)
    pairs = np.concatenate([np.full((len(included), 2), -1), separator.with_zeros(np.arange(separator.rows))])
    order = np.argsort(lists.sizes, kind="stable")[np.count_nonzero(lists.sizes == 0) :]
    order = order[~holds_earlier(lists.take(order), lists.sizes[order] >= separator.distance)]
    return lists.take(order), pairs[order]


def _few_required(separator: Separator) -> Ints | None:
    """The required pairs, if nearly all rows are of one class. The work then grows as the rows do."""
    if isinstance(separator, ListedSeparator):
        return separator.with_zeros(np.arange(separator.rows - 1))
    if separator.table.classes is None or separator.rows < FEW_ROWS:
        return None
    others = np.flatnonzero(separator.labels != np.bincount(separator.labels).argmax())
    if len(others) * LOPSIDED > separator.rows or len(others) * separator.rows > MOST_PAIRS:
        return None
    pairs = np.column_stack([np.repeat(others, separator.rows), np.tile(np.arange(separator.rows), len(others))])
    return np.sort(pairs)


def _with_pairs(separator: Separator, kept: Gathered, pairs: Ints, rooms: tuple[int, int], budget: Budget) -> Gathered:
    """`rooms` says how many differences fit if they are dense, and if sparse. Of more, only the smallest stay."""
    pairs = pairs[separator.labels[pairs[:, 0]] != separator.labels[pairs[:, 1]]]
    for start in range(0, len(pairs), step := max(1, min(rooms[1] // 2, 1 << 18))):
        budget.check()
        differences = separator.differences(pairs[start : start + step])
        some = differences.any(axis=1)
        fresh = Gathered(differences[some], pairs[start : start + step][some], True)
        kept = _merged([kept, fresh], ABSORBERS, separator, kept.complete)
        if len(kept.pairs) > (room := rooms[is_sparse(kept.differences, separator.columns)]):
            smallest = max(1, room // 4, len(separator.table.included))
            kept = Gathered(kept.differences[:smallest], kept.pairs[:smallest], False)
    return kept


def _from_marks(separator: Separator, start: Gathered, rooms: tuple[int, int], budget: Budget) -> Gathered | None:
    """The differences that matter, if the table is sparse.

    A pair with no mark in common is absorbed as soon as some difference lies within the marks of one of its rows. So it
    is enough to compare the rows that share a mark, and those that hold no difference.
    """
    if (marks := separator.marks) is None or (close := separator.close_pairs) is None:
        return None
    kept = _with_pairs(separator, start, close, rooms, budget)
    absorbing = np.concatenate([bits.sizes(kept.differences) >= separator.distance, np.zeros(len(marks), bool)])
    sets = np.concatenate([kept.differences, marks & separator.planes.values[:, 0]])
    held = holds_earlier(bits.as_lists(sets, separator.columns), absorbing)
    others = np.flatnonzero(~held[len(kept.pairs) :])
    rest = pairs_within(others, 0 * others)
    return None if rest is None else _with_pairs(separator, kept, rest, rooms, budget)


def _scan_all_pairs(separator: Separator, kept: Gathered, room: int, budget: Budget) -> Gathered:
    rows, width, distance = separator.rows, len(separator.every_column), separator.distance
    row, largest, complete = 0, separator.columns, True
    fresh: list[Gathered] = []
    while row < rows:
        budget.check()
        if not fresh:
            smallest = kept.differences[: ABSORBERS // 4]
            smallest = smallest[bits.sizes(smallest) >= distance]
            absorbers = by_word(smallest), len(smallest)
        out = np.empty((rows + min(room, max(len(kept.pairs), 8192)), width), np.uint64)
        pairs = np.empty((len(out), 2), np.int64)
        row, written, too_large = sieve_pairs(
            separator.planes, separator.labels, row, *absorbers, largest, out, pairs, SLICE_WORDS
        )
        fresh.append(Gathered(out[:written].copy(), pairs[:written].copy(), True))
        complete &= not too_large
        if row == rows or sum(len(each.pairs) for each in fresh) > min(room, 2 * len(kept.pairs)):
            kept, fresh = _merged([kept, *fresh], ABSORBERS if row == rows else ABSORBERS // 4, separator, True), []
            if len(kept.pairs) > room:
                first = bits.distinct(kept.differences)[0]
                if len(first) > room:
                    first, complete = first[: max(1, room // 4, len(separator.table.included))], False
                    largest = int(bits.sizes(kept.differences[first[-1]])) - 1
                kept = Gathered(kept.differences[first], kept.pairs[first], True)
    return kept._replace(complete=complete)


def _sample_near_pairs(separator: Separator, budget: Budget) -> list[Gathered]:
    """Small differences of a tall table: those of rows that agree on a random set of as many columns as possible."""
    random = np.random.default_rng(0)
    limit = separator.affordable_pairs(1 << 16)
    samples, size = [], 0
    for _ in range(SAMPLES):
        order = random.permutation(separator.columns)
        pairs = np.zeros((0, 2), np.int64)
        while True:
            budget.check()
            columns = bits.set_of([*order[:size], *separator.table.included], separator.columns)
            nearer = separator.missed(columns, limit, budget)
            pairs = nearer if len(nearer) else pairs
            if len(nearer) < limit:
                break
            size += 1 + size // 8
        pairs = pairs[bits.order_by_size(separator.differences(pairs))[:1024]]
        samples.append(Gathered(separator.differences(pairs), pairs, False))
        size -= min(size, 1 + size // 8)
    return samples
