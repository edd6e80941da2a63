"""The odd one out: a column that is not like most, and a word that is not among the few that most cells have.

Where the columns are varied, as when a key is sought, nothing is odd.
"""

import functools
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Generic, TypeVar

from numpy.typing import NDArray

from ..limits import SAMPLE_COLUMNS, SAMPLE_ROWS
from .columns import Categories
from .detect import column_form
from .values import Value, value_of

Key = TypeVar("Key")

FEW_VALUES, MOST_CELLS, RARE = 6, 0.75, 5  # a value that is so many times rarer than the last shared one is not shared
# How many columns of a sort it takes to outweigh an odd one. Calls are seldom mixed with other candidates; numbers are.
OUTWEIGHING = {"calls": 1, "results": 4, "numbers": 6}
LEAST_ALIKE, SHARING = 3, 4  # columns; and those that share the values, for each that does not


def _sort_of(categories: Categories) -> str:
    texts = [text for text, code in zip(categories.texts, categories.codes, strict=True) if code != categories.gap]
    if categories.kind == "results":
        return "results"
    if categories.kind in ("genotypes", "states") and column_form(texts) != "other":
        return "calls"
    return "numbers" if 2 * sum(isinstance(value_of(text), Decimal) for text in texts) >= len(texts) else "words"


class Oddities(Generic[Key]):
    """`columns` are the odd ones, and `words` has the codes of the other columns' odd words."""

    def __init__(self, coded: Mapping[Key, tuple[NDArray[Any], Categories]]) -> None:
        self._coded, self.words = {key: each for key, each in coded.items() if each[1].meanings}, dict[Key, list[int]]()
        self.columns = self._of_another_sort()
        if not all(each.boolean or each.kind == "genotypes" for _, each in self._coded.values()):
            self._with_other_values()

    def _of_another_sort(self) -> list[Key]:
        sort_of = functools.cache(_sort_of)
        sorts = {key: sort_of(categories) for key, (_, categories) in self._coded.items()}
        usual, alike = max(Counter(sorts.values()).items(), key=lambda item: item[1], default=("words", 0))
        odd = [key for key, sort in sorts.items() if sort != usual]
        return odd if usual in OUTWEIGHING and alike >= max(LEAST_ALIKE, OUTWEIGHING[usual] * len(odd)) else []

    def _shared(self) -> tuple[list[Value], Counter[Value]]:
        """The few values that most cells have, if there are such; and how many columns have each value."""
        cells, spread, known = Counter[Value](), Counter[Value](), 0
        for codes, categories in list(self._coded.values())[:: 1 + len(self._coded) // SAMPLE_COLUMNS]:
            counts = Counter(
                dict(zip(categories.values, categories.counts(codes[:SAMPLE_ROWS]).tolist(), strict=False))
            )
            cells.update(commonest := dict(counts.most_common(2 * FEW_VALUES)))
            spread.update(list(commonest))
            known += counts.total()
        shared, reached = list[Value](), 0
        for value, count in [each for each in cells.most_common(2 * FEW_VALUES) if spread[each[0]] > 1][:FEW_VALUES]:
            if len(shared) > 1 and reached >= MOST_CELLS * known and RARE * count < cells[shared[-1]]:
                break
            shared, reached = [*shared, value], reached + count
        return shared if len(shared) > 1 and reached >= MOST_CELLS * known else [], spread

    def _with_other_values(self) -> None:
        (shared, spread), odd, words = self._shared(), list[Key](), dict[Key, list[int]]()
        signs = {frozenset(value) for value in shared if isinstance(value, str)}  # ++ is as + is
        for key, (codes, categories) in self._coded.items() if shared else ():
            others = [
                code for code, value in enumerate(categories.values) if value not in shared and code != categories.gap
            ]
            if others and categories.kind in ("plain", "text"):
                counts = categories.counts(codes[:SAMPLE_ROWS]).tolist()
                own = sum(counts[code] for code in others if spread[categories.values[code]] < 2)
                if len(others) == len(counts) or 3 * own > sum(counts):
                    odd.append(key)
                elif key not in self.columns:
                    worded = set(categories.words).intersection(others) if categories.kind == "plain" else set()
                    words[key] = [
                        code for code in sorted(worded) if frozenset(str(categories.values[code])) not in signs
                    ]
        if len(self._coded) - len(odd) >= max(LEAST_ALIKE, SHARING * len(odd)):
            self.columns, self.words = list(dict.fromkeys(self.columns + odd)), words
