"""`--positive` and `--cells presence`: the user says which cells are 1."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from ...model.errors import InputError
from ...model.table import MISSING
from .columns import Categories, Meaning
from .kinds import Alphabet, call_of
from .results import sign_of
from .values import as_number, clean, value_of

_COMPARISONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_EMPTY = ("", "NA", "NaN", "nan")  # as R and pandas write an empty cell


def _recoded(categories: Categories, kind: str, ones: list[bool | None], gaps_are_values: bool) -> Categories:
    """From what each of its distinct cells now is; None is a gap."""
    meanings = sorted({Decimal(each) for each in ones if each is not None})
    gap = len(meanings) if gaps_are_values and None in ones else MISSING
    codes = np.array([gap if each is None else meanings.index(Decimal(each)) for each in ones], np.int8)
    return Categories(kind, list(meanings), categories.texts, codes, gap)


def by_presence(categories: Categories, missing: list[str], gaps_are_values: bool) -> Categories:
    gaps = {"?", *map(clean, missing)}
    ones = [None if text in gaps else text not in _EMPTY for text in categories.texts]
    return _recoded(categories, "presence", ones, gaps_are_values)


class Positives:
    def __init__(self, given: list[str]) -> None:
        self.given = list(map(clean, given))
        self.unmet = self.given  # those that no cell has been so far
        self.ones: set[str] = set()
        self.words: dict[str, None] = {}  # that could not be compared with a number
        self._tests = {token: self._test(token) for token in self.unmet}
        self._compares = any(token.startswith(("<", ">")) for token in self.unmet)

    @staticmethod
    def _test(token: str) -> Callable[[Meaning, str], bool]:
        value = value_of(token)
        if not (compared := re.fullmatch(r"([<>]=?)\s*(.*)", token)):
            call, sign = call_of(token, Alphabet("dna")), sign_of(token)
            return lambda meaning, kind: (
                meaning in (value, token, call)
                or (kind == "results" and sign is not None and sign_of(str(meaning)) == sign)
            )
        if not isinstance(limit := value_of(as_number(compared[2])), Decimal):
            raise InputError(f"--positive: {token!r} compares with no number; write it as in '>=2'")

        def passes(meaning: Meaning, _: str) -> bool:
            number = value_of(as_number(meaning)) if isinstance(meaning, str) else meaning
            return _COMPARISONS[compared[1]](number, limit) if isinstance(number, Decimal) else meaning == token

        return passes

    def _is_one(self, meaning: Meaning, kind: str) -> bool | None:
        """A cell that may be either is a gap."""
        if isinstance(meaning, frozenset):
            either = {self._is_one(state, kind) for state in meaning}
            return either.pop() if len(either) == 1 else None
        met = [token for token, test in self._tests.items() if test(meaning, kind)]
        self.unmet = [token for token in self.unmet if token not in met] if met else self.unmet
        if self._compares and not met and isinstance(meaning, str) and isinstance(value_of(as_number(meaning)), str):
            self.words[meaning] = None
        return bool(met)

    def of(self, categories: Categories) -> Categories:
        ones = [self._is_one(meaning, categories.kind) for meaning in categories.meanings]
        spelled = {
            code for text, code in zip(categories.texts, categories.codes.tolist(), strict=True) if text in self._tests
        }
        self.unmet = [token for token in self.unmet if token not in categories.texts]
        cells = [
            None if code == categories.gap else code in spelled or ones[code] for code in categories.codes.tolist()
        ]
        self.ones.update(text for text, cell in zip(categories.texts, cells, strict=True) if cell is not False)
        return _recoded(categories, "positive", cells, categories.gap != MISSING)
