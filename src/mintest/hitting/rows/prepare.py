"""What every question about a table starts with."""

import warnings
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError, TableWarning
from ...model.question import Question
from ...model.results import Pair
from ...model.table import Table
from ...runtime import bits
from ...runtime.budget import Budget
from .listed import separator_of
from .separation import NAMED_PAIRS, Inseparable, Separator

NAMED = 3


class Short(NamedTuple):
    """The required pairs that some columns separate, but fewer than the distance."""

    pairs: int
    examples: list[Pair]


def short_of(separator: Separator, budget: Budget) -> Short:
    if separator.distance == 1:
        return Short(0, [])
    pairs = separator.short_pairs(separator.distance, budget)
    pieces = np.array_split(pairs, 1 + len(pairs) // separator.affordable_pairs())
    pairs = np.concatenate([piece[bits.sizes(separator.differences(piece)) > 0] for piece in pieces])
    return Short(int(separator.repeats[pairs].prod(axis=1).sum()), separator.name_with_copies(pairs, NAMED_PAIRS))


def _tell(table: Table, columns: str, count: int, examples: list[Pair], fate: str) -> None:
    """`columns` are "no column" or "fewer than 2 columns"."""
    verb = ("cover" if table.account.covering else "separate") + "s" * columns.startswith("no")
    noun = f"row{'s' * (count > 1)}" if table.account.covering else f"pair{'s' * (count > 1)} of rows"
    named = ", ".join(first if table.account.covering else f"({first}, {second})" for first, second in examples[:NAMED])
    pairs = f"{columns} {verb} {count:,} {noun}: {named}{', ...' * (count > NAMED)}"
    if table.account.options.get("strict"):
        raise InputError(f"{pairs}; without --strict {fate}")
    warnings.warn(f"{pairs}; {fate}", TableWarning, 4)


def prepare(table: Table, budget: Budget, question: Question | None = None) -> tuple[Separator, Inseparable]:
    """Pack the table, and warn of its inseparable and short pairs or, if it was read as strict, refuse them."""
    question = question or Question()
    separator = separator_of(table, distance := int(question.distance))
    inseparable = separator.inseparable(budget)
    separator.tolerance = question.tolerated(table.required_pairs - inseparable.count)
    if count := inseparable.count:
        _tell(
            table,
            "no column",
            count,
            inseparable.examples,
            f"{'they are' if count > 1 else 'it is'} left out",
        )
    if (short := short_of(separator, budget)).pairs:
        _tell(table, f"fewer than {distance} columns", *short, "a test takes all the columns that do")
    return separator, inseparable
