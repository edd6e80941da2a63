"""What a certificate states beside a tree proof, and its JSON form. Rows, columns and groups are numbered from 0."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.costs import Costs, scale_costs
from ..model.errors import InputError
from ..model.proof_steps import Core
from ..model.table import Table
from .rejection import Rejected, require
from .schema import Pairs, PieceForm, TreeForm

Ints = NDArray[np.int64]
Words = NDArray[np.uint64]
Flags = NDArray[np.bool_]

MOST_CELLS = 1 << 29  # tests times groups: twice what a search keeps


@dataclass(frozen=True)
class Piece:
    """Pairs of rows that only these groups of columns separate, beside the forced columns.

    Separating them costs at least `least`. If there are `tests`, they are all the ways to do it at that cost.
    """

    groups: list[list[int]]
    pairs: Ints
    least: int
    tests: Words | None  # sets of groups
    cores: list[Core] | None = None  # if they, and not a tree, show this


@dataclass(frozen=True)
class Statement:
    distance: int
    costs: Costs | None
    test: list[int]  # the best one known
    forcing: Ints  # pairs of rows that need every column which separates them
    pieces: list[Piece]
    crowd: Ints  # rows that must all be told apart, for the counting bound


def as_words(flags: Flags) -> Words:
    """Each row of flags as a set: member c is bit c % 64 of word c // 64."""
    padded = np.zeros((len(flags), 64 * (max(1, flags.shape[1] + 63) // 64 or 1)), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")


def as_flags(sets: Words, members: int) -> Flags:
    return np.unpackbits(np.ascontiguousarray(sets).view(np.uint8), axis=1, count=members, bitorder="little").view(bool)


def as_lists(sets: Words) -> list[list[int]]:
    rows, words = np.nonzero(sets)
    at, bit = np.nonzero(as_flags(sets[rows, words][:, None], 64))
    numbers, ends = (64 * words[at] + bit).tolist(), np.cumsum(np.bitwise_count(sets).sum(axis=1, dtype=int)).tolist()
    return [numbers[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def to_json(statement: Statement, table: Table) -> dict[str, Any]:
    costs = statement.costs
    return {
        "distance": statement.distance,
        "costs": costs and {name: f"{costs.of([column]):f}" for column, name in enumerate(table.columns)},
        "test": table.names(statement.test),
        "forcing": statement.forcing.tolist(),
        "crowd": statement.crowd.tolist(),
        "pieces": [
            {
                "least": piece.least,
                "groups": [table.names(group) for group in piece.groups],
                "tests": None if piece.tests is None else as_lists(piece.tests),
                "pairs": piece.pairs.tolist(),
                **({"cores": piece.cores} if piece.cores else {}),
            }
            for piece in statement.pieces
        ],
    }


def sets_of(lists: Sequence[Sequence[int]], members: int) -> Words:
    """Distinct lists of distinct numbers below `members`, as sets."""
    require(len(lists) * members <= MOST_CELLS, "it lists more tests than the format allows")
    require(len(set(map(tuple, lists))) == len(lists), "a test is listed twice")
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    numbers = _below(list(itertools.chain.from_iterable(lists)), members, "tests' groups")
    sets = np.zeros((len(lists), (members + 63) // 64 or 1), np.uint64)
    places = np.repeat(np.arange(len(lists)), sizes), numbers >> 6
    np.bitwise_or.at(sets, places, np.uint64(1) << (numbers & 63).astype(np.uint64))
    require((np.bitwise_count(sets).sum(axis=1) == sizes).all(), "a listed test names a group twice")
    return sets


def _below(given: Sequence[Any], limit: int, what: str) -> Ints:
    numbers = np.array(given, np.int64)
    require((numbers < limit).all(), f"its {what} are not numbers from 0 to {limit - 1}")
    return numbers


def _columns_of(positions: dict[str, int], names: Sequence[str]) -> list[int]:
    """Names must be spelled exactly, and none may come twice."""
    for name in names:
        require(name in positions, f"it names the column {name!r:.60}, which the table lacks")
    require(len(set(names)) == len(names), "a column is in two groups, or twice in a test")
    return [positions[name] for name in names]


def _costs(table: Table, given: dict[str, str]) -> Costs:
    require(given.keys() == set(table.columns), "its costs are not those of the table's columns")
    try:
        return scale_costs(table, given, "its costs")
    except InputError as error:
        raise Rejected(str(error)) from None


def from_json(given: TreeForm, table: Table) -> Statement:
    """All sizes are held against the table's before anything is built from them."""
    positions = {name: position for position, name in enumerate(table.columns)}

    def pairs_of(pairs: Pairs) -> Ints:
        return _below(pairs, len(table.rows), "rows").reshape(-1, 2)

    def piece_of(piece: PieceForm) -> Piece:
        require(len(piece.pairs) * len(piece.groups) <= 8 * MOST_CELLS, "it names more pairs than the format allows")
        tests = None if piece.tests is None else sets_of(piece.tests, len(piece.groups))
        groups = [_columns_of(positions, group) for group in piece.groups]
        return Piece(groups, pairs_of(piece.pairs), piece.least, tests, piece.cores or None)

    _columns_of(positions, [name for piece in given.pieces for group in piece.groups for name in group])
    return Statement(
        distance=given.distance,
        costs=None if given.costs is None else _costs(table, given.costs),
        test=sorted(_columns_of(positions, given.test)),
        forcing=pairs_of(given.forcing),
        pieces=list(map(piece_of, given.pieces)),
        crowd=_below(given.crowd, len(table.rows), "rows"),
    )
