"""Numbers as measurements: `--resolution` and `--cuts`."""

import bisect
import itertools
from collections.abc import Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ...model.table import MISSING
from ..options import as_list
from .columns import Categories

_EXACT = Context(prec=5000, Emax=MAX_EMAX, Emin=MIN_EMIN)  # far more digits than the exponent of a cell can ask for


def resolution_settings(given: Any) -> list[str]:
    """As on the command line: each is D, or COLUMN=D."""
    return [f"{name}={value}" for name, value in given.items()] if isinstance(given, Mapping) else as_list(given)


def parse_resolution(setting: str) -> tuple[str | None, Decimal]:
    name, named, number = setting.rpartition("=")
    try:
        if 0 <= (resolution := Decimal(number.strip())) < Decimal("1e999") and resolution.adjusted() > -999:
            return name if named else None, resolution
    except InvalidOperation:
        pass
    raise InputError(f"--resolution takes a number from 0, or COLUMN=NUMBER, not {setting!r}")


def numbers_of(categories: Categories) -> list[Decimal]:
    """They have the first codes, in rising order."""
    return [value for value in categories.meanings if isinstance(value, Decimal)]


def reach_of(categories: Categories, resolution: Decimal) -> NDArray[np.int64] | None:
    """For each code, the highest that is at most the resolution above it; None if that changes nothing."""
    numbers, reach = numbers_of(categories), np.arange(len(categories.values))
    reach[: len(numbers)] = [bisect.bisect_right(numbers, _EXACT.add(number, resolution)) - 1 for number in numbers]
    return reach if (reach != np.arange(len(reach))).any() else None


def thresholds_of(categories: Categories) -> list[Decimal]:
    """The midpoints of adjacent values, for a column of more than two numbers and nothing else."""
    numbers = numbers_of(categories)
    if len(numbers) <= 2 or len(numbers) < len(categories.meanings):
        return []
    middles = (_EXACT.divide(_EXACT.add(low, high), 2) for low, high in itertools.pairwise(numbers))
    return [Decimal(f"{middle.normalize(_EXACT):f}") for middle in middles]


def cut(codes: NDArray[Any], categories: Categories) -> NDArray[np.int8]:
    """A row for each threshold: 1 above it and 0 below. A gap stays one, or is the value 2."""
    above = (codes > np.arange(len(categories.meanings) - 1)[:, None]).astype(np.int8)
    above[:, codes == categories.gap] = MISSING if categories.gap == MISSING else 2
    return above
