"""Whether a test rests on something that the reader had doubts about."""

from dataclasses import replace

import numpy as np

from ...model.errors import StoppedError
from ...model.results import Doubt
from ...model.table import MISSING
from ...runtime import bits
from ...runtime.budget import Budget
from .separation import Separator


def _needs(separator: Separator, test: list[int], suspects: dict[int, list[int]], budget: Budget) -> bool:
    """Whether it would be no test if these codes of these columns were gaps. With no time to tell, it may be."""
    codes = separator.table.codes.copy()
    for column, doubtful in suspects.items():
        codes[np.isin(codes[:, column], doubtful), column] = MISSING
    cautious = Separator(replace(separator.table, cells=replace(separator.table.cells, held=codes)), separator.distance)
    cautious.tolerance = separator.tolerance
    chosen = bits.set_of(test, separator.columns)[None]
    try:
        return bool(separator.are_tests(chosen, budget)[0] and not cautious.are_tests(chosen, budget)[0])
    except StoppedError:
        return True


def doubts_for(separator: Separator, test: list[int], budget: Budget) -> list[Doubt]:
    """A doubt about a whole column, such as one of names, has no codes."""
    doubts = []
    for doubt in separator.table.account.doubts:
        suspects = dict(separator.table.account.suspects.get(doubt.kind, {}))
        held = [suspects[column] for column in test if column in suspects]
        decisive = bool(held) and (not all(held) or _needs(separator, test, suspects, budget))
        doubts.append(replace(doubt, decisive=decisive or None))
    return doubts
