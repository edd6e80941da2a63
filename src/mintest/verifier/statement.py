"""What a certificate of format 2 states, and its JSON form. Rows, columns and groups are numbered from 0."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.costs import Costs, scale_costs
from ..model.errors import InputError
from ..model.table import Table
from .rejection import Rejected, require

Ints = NDArray[np.int64]
Words = NDArray[np.uint64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Piece:
    """Pairs of rows that only these groups of columns separate, beside the forced columns.

    Separating them costs at least `least`. If there are `tests`, they are all the ways to do it at that cost.
    """

    groups: list[list[int]]
    pairs: Ints
    least: int
    tests: Words | None  # sets of groups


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


def _lists(sets: Words, members: int) -> list[list[int]]:
    flags = as_flags(sets, members)
    numbers, ends = np.nonzero(flags)[1].tolist(), np.cumsum(flags.sum(axis=1)).tolist()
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
                "tests": None if piece.tests is None else _lists(piece.tests, len(piece.groups)),
                "pairs": piece.pairs.tolist(),
            }
            for piece in statement.pieces
        ],
    }


def _numbers(given: Any, limit: int, what: str, *shape: int) -> Ints:
    numbers = np.array(given) if len(given) else np.zeros((0, *shape), np.int64)
    fitting = numbers.dtype.kind == "i" and numbers.shape[1:] == shape and ((numbers >= 0) & (numbers < limit)).all()
    require(fitting, f"its {what} are not numbers from 0 to {limit - 1}")
    return numbers.astype(np.int64)


def _whole(given: Any, least: int, what: str) -> int:
    require(type(given) is int and least <= given < 10**15, f"its {what} is not a whole number from {least}")
    return given


def _piece(given: dict[str, Any], table: Table, position: dict[str, int]) -> Piece:
    groups, tests = [[position[name] for name in group] for group in given["groups"]], None
    if given["tests"] is not None:
        members = _numbers([group for test in given["tests"] for group in test], len(groups), "tests' groups")
        flags = np.zeros((len(given["tests"]), len(groups)), bool)
        flags[np.repeat(np.arange(len(flags)), [len(test) for test in given["tests"]]), members] = True
        tests = as_words(flags)
    return Piece(
        groups, _numbers(given["pairs"], len(table.rows), "rows", 2), _whole(given["least"], 0, "bound"), tests
    )


def from_json(given: dict[str, Any], table: Table) -> Statement:
    position = {name: number for number, name in enumerate(table.columns)}
    try:
        costs = None if given["costs"] is None else {name: Decimal(cost) for name, cost in dict(given["costs"]).items()}
        return Statement(
            distance=_whole(given["distance"], 1, "distance"),
            costs=None if costs is None else scale_costs(table, costs),
            test=sorted({position[name] for name in given["test"]}),
            forcing=_numbers(given["forcing"], len(table.rows), "rows", 2),
            pieces=[_piece(piece, table, position) for piece in given["pieces"]],
            crowd=_numbers(given["crowd"], len(table.rows), "rows"),
        )
    except (InputError, ValueError, TypeError, LookupError, ArithmeticError) as error:
        raise Rejected(f"its statement is damaged ({type(error).__name__}: {error})") from None
