"""Short tests of wide tables, with no proof: swap columns in and out, and weight the pairs that stay together."""

import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import kernel
from ...runtime.compiled.lanes import LANES
from ..rows.planes import PLANES
from ..rows.separation import Separator
from . import swaps
from .swaps import Board

MOST_ROWS = 16_384  # a step looks at all pairs, 512 at a time
MOST_WORDS = 1 << 24  # of `apart`
MOST_LISTED_CELLS = 1 << 23  # of a sparse cover, all of which this search would have to hold
NEAR_PAIRS = 1 << 17
WEIGHED_WORDS = 1 << 18  # of the differences that one step adds up
SLICE_WORK = 1 << 27
TRIES = 3  # from 2 to 6 the better swaps just pay for the longer steps


def _board(
    apart: Words, codes: NDArray[Any], required: Words, repeats: Ints, costs: Ints, locked: Ints, distance: int
) -> Board:
    width = bits.width_of(len(costs))
    weighed = min(4096, max(64, WEIGHED_WORDS // width))
    return Board(
        apart=apart,
        codes=np.ascontiguousarray(codes, np.int32),
        required=required,
        repeats=repeats,
        costs=costs,
        locked=locked,
        moved=np.zeros(len(costs), np.int64),
        slots=np.zeros((2, 2), np.int64),
        values=np.zeros((len(required), 2), np.int32),
        weights=np.zeros(min(1 << 20, 1 << 2 * len(required).bit_length()), np.int32),
        near=np.empty((NEAR_PAIRS, 5), np.int64),
        levels=np.zeros((distance + 1, LANES), np.uint64),
        differences=np.empty((weighed, width), np.uint64),
        amounts=np.empty(weighed, np.int64),
        gains=np.zeros(64, np.uint16),
        state=np.zeros(4, np.int64),
    )


_ONES = np.ones(1, np.int64)
_BOARD = _board(bits.no_sets(1), _ONES[None], bits.no_sets(1), _ONES, _ONES, _ONES, 1)
_kernel = kernel("i8(Board, Planes, i8, i8, i8, i8, i8)", "wide", Board=_BOARD, Planes=PLANES)(swaps.swap)


def _row_sets(flags: bits.Flags) -> Words:
    """Sets of rows, padded to whole vectors."""
    sets = bits.pack(flags)
    return np.pad(sets, ((0, 0), (0, -sets.shape[1] % LANES)))


def _apart(separator: Separator) -> tuple[Words, NDArray[Any]]:
    """For each value of each column, the rows that differ from it; and each cell's place among those. 0 is a gap."""
    table, values = separator.table, separator.values
    codes, starts = np.ascontiguousarray(table.cells.of_rows(separator.origin).T), np.cumsum(values) - values + 1
    known = _row_sets(codes >= 0)
    apart = np.zeros((1 + int(values.sum()), known.shape[1]), np.uint64)
    for value in range(values.max()):
        columns = np.flatnonzero(values > value)
        apart[starts[columns] + value] = known[columns] & ~_row_sets(codes[columns] == value)
    for column in np.flatnonzero(separator.overlapping).tolist():
        for value, row in zip(*np.unique(codes[column], return_index=True), strict=True):
            if value >= 0:
                others = table.separates(np.full(separator.rows, separator.origin[row]), separator.origin, [column])
                apart[starts[column] + value] = _row_sets(others.T)[0]
    return apart, (codes + starts.astype(np.int32)[:, None]) * (codes >= 0)


def fits(separator: Separator) -> bool:
    if separator.listed is not None and separator.rows * separator.columns > MOST_LISTED_CELLS:
        return False
    return separator.rows <= MOST_ROWS and int(separator.values.sum()) * (separator.rows // 64 + LANES) <= MOST_WORDS


class SwapSearch:
    """A deterministic search that can be resumed. It takes only `usable` columns, and keeps the `kept` ones."""

    def __init__(self, separator: Separator, costs: Ints, usable: list[int], kept: list[int], budget: Budget) -> None:
        rows, labels, distance = np.arange(separator.rows), separator.labels, separator.distance
        required = np.concatenate(
            [
                _row_sets((at[:, None] > rows) & (labels[at, None] != labels))
                for at in np.array_split(rows, 1 + len(rows) // 512)
            ]
        )
        # A pair with too few columns takes them all, and then needs no more thought.
        short = separator.short_pairs(distance, budget)
        np.bitwise_and.at(
            required, (short[:, 1], short[:, 0] >> 6), ~(np.uint64(1) << (short[:, 0] & 63).astype(np.uint64))
        )
        locked = np.full(separator.columns, -1)
        locked[usable], locked[kept] = 0, 1
        if distance > 1:
            locked[bits.members(np.bitwise_or.reduce(separator.differences(short)))] = 1
        self._separator, self._board = (
            separator,
            _board(*_apart(separator), required, separator.repeats, costs, locked, distance),
        )
        self.left = 0  # the pairs that the last columns found leave together

    def fork(self, number: int, columns: list[int] | None = None) -> "SwapSearch":
        """Another search on the same table, which goes its own way."""
        other, board = copy.copy(self), self._board
        other._board = _board(*board[:6], self._separator.distance)
        other.start_from(columns or self.columns, seed=number)
        return other

    @property
    def columns(self) -> list[int]:
        return sorted(self._board.slots[swaps.COLUMN, : self._board.state[swaps.SIZE]].tolist())

    def start_from(self, columns: list[int], seed: int = 0) -> None:
        columns = sorted({*columns, *np.flatnonzero(self._board.locked == 1).tolist()})
        room = 2 * len(columns) + 8  # with costs, several cheap columns may replace a dear one
        board = self._board._replace(
            slots=np.zeros((2, room), np.int64), values=np.zeros((self._separator.rows, room), np.int32)
        )
        board.slots[swaps.COLUMN, : len(columns)], board.values[:, : len(columns)] = columns, board.codes[columns].T
        board.moved[:] = np.random.default_rng(seed).permutation(len(board.moved)) - len(board.moved) - swaps.RESTING
        board.state[:] = len(columns), 0, 0, 0
        self._board = board

    def find(self, bound: int, work: float, budget: Budget, tolerance: int = 0) -> list[int] | None:
        """Columns that cost at most `bound` and leave at most `tolerance` pairs, if about `work` finds some."""
        separator, outcome = self._separator, swaps.GOING
        while work > 0 and outcome == swaps.GOING:
            budget.check()
            limits = bound, TRIES, int(min(work, SLICE_WORK)) + 1
            outcome = _kernel(self._board, separator.planes, separator.distance, tolerance, *limits)
            work -= self._board.state[swaps.WORK]
        self.left = int(self._board.state[swaps.LEFT])
        return self.columns if outcome == swaps.FOUND else None
