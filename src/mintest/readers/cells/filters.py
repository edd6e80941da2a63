"""`--max-missing` and `--min-frequency`: leaving out the columns that a laboratory would not rely on."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.table import MISSING
from ..options import ReadOptions
from .columns import Categories


def _minor_share(counts: list[int], categories: Categories) -> Fraction:
    """Of the second most common allele, or value, among those that are known."""
    copies: Counter[object] = Counter()
    whole = 27720  # divisible by any ploidy up to 12
    for meaning, count in zip(categories.meanings, counts, strict=False):
        alleles = meaning if isinstance(meaning, tuple | frozenset) else [meaning]
        for allele in alleles:
            copies[allele] += count * whole // len(alleles)
    commonest = copies.most_common(2)
    return Fraction(commonest[1][1], copies.total()) if len(commonest) == 2 else Fraction(0)


def weak_columns(coded: dict[int, tuple[NDArray[Any], Categories]], options: ReadOptions) -> dict[str, list[int]]:
    """The columns to leave out, by the reason."""
    most, least = options.get("max_missing"), options.get("min_frequency")
    if most is None and not least:
        return {}
    gappy, rare = [], []
    highest, lowest = Fraction(str(1 if most is None else most)), Fraction(str(least or 0))
    for position, (codes, categories) in coded.items():
        counts = np.bincount(codes.astype(np.int64) - MISSING).tolist()
        if counts[categories.gap - MISSING] > highest * len(codes):
            gappy.append(position)
        elif lowest and _minor_share(counts[1:], categories) < lowest:
            rare.append(position)
    return (
        {"--max-missing": gappy}
        if not least
        else {"--min-frequency": rare}
        if most is None
        else {"--max-missing": gappy, "--min-frequency": rare}
    )
