"""Gathering the differences that matter: the small ones, which absorb their supersets."""

import numpy as np

from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget
from .scan import by_word, drop_supersets, sieve_pairs
from .separation import Separator

ABSORBERS = 1024  # absorbing is quadratic, so only this many of the smallest differences do it
KEPT = 200_000
WORDS_PER_KEPT = 5  # of wider differences, fewer are kept
SCANNED_PAIRS = 40_000_000  # a taller table is sampled
SCANNED_WORDS = 1_500_000_000
SLICE_WORDS = 4_000_000
SAMPLES = 8


def absorb(differences: Words, absorbers: int = ABSORBERS) -> Words:
    """The differences, smallest first, without those that hold another. The hitting sets stay the same."""
    ordered = bits.by_size(differences)
    room = min(len(ordered), absorbers)
    return ordered[: drop_supersets(ordered, by_word(ordered[:0], room))]


def gather(separator: Separator, budget: Budget, room: int = KEPT) -> tuple[Words, bool]:
    """Absorbed differences, with each included column as one, and whether they stand for all required pairs."""
    forced = [bits.set_of([column], separator.columns) for column in separator.table.included]
    start = np.array(forced, np.uint64).reshape(-1, len(separator.every_column))
    pairs = len(separator.planes) * (len(separator.planes) - 1) // 2
    if pairs <= SCANNED_PAIRS and pairs * start.shape[1] <= SCANNED_WORDS:
        return _scan_all_pairs(separator, start, max(1, min(room, WORDS_PER_KEPT * room // start.shape[1])), budget)
    return absorb(np.concatenate([start, *_sample_near_pairs(separator, budget)])), False


def _scan_all_pairs(separator: Separator, kept: Words, room: int, budget: Budget) -> tuple[Words, bool]:
    rows, width = len(separator.planes), kept.shape[1]
    row, largest, complete = 0, separator.columns, True
    fresh: list[Words] = []
    absorbers, absorber_count = by_word(kept), len(kept)
    while row < rows:
        budget.check()
        out = np.empty((rows + min(room, max(len(kept), 8192)), width), np.uint64)
        row, written, too_large = sieve_pairs(
            separator.planes, separator.labels, row, absorbers, absorber_count, largest, out, SLICE_WORDS
        )
        fresh.append(out[:written].copy())
        complete &= not too_large
        if row == rows or sum(map(len, fresh)) > min(room, 2 * len(kept)):
            kept, fresh = absorb(np.concatenate([kept, *fresh]), ABSORBERS if row == rows else ABSORBERS // 4), []
            if len(kept) > room:
                kept = kept[bits.distinct(kept)[0]]
            if len(kept) > room:
                kept, complete = kept[: max(1, room // 4)], False
                largest = int(bits.sizes(kept[-1])) - 1
            absorber_count = min(len(kept), ABSORBERS // 4)
            absorbers = by_word(kept[:absorber_count])
    return kept, complete


def _sample_near_pairs(separator: Separator, budget: Budget) -> list[Words]:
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
        samples.append(bits.by_size(separator.differences(pairs))[:1024])
        size -= min(size, 1 + size // 8)
    return samples
