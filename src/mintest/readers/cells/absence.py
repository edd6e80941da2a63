"""For `--cover`: whether a cell shows something. That goes by what it means, whatever its spelling."""

from collections.abc import Iterable
from decimal import Decimal

from .columns import Categories, Meaning
from .results import is_either, is_no_result, sign_of, spelled_simply
from .values import value_of

_NOTHING = frozenset({"--", "---", "(-)", "none", "nil", "notdetected"})
_INITIALS = {"y": "+", "n": "-", "t": "+", "f": "-", "д": "+", "н": "-"}


def _parts(meaning: Meaning) -> list[Meaning]:
    parts = meaning if isinstance(meaning, frozenset) else [meaning]
    return [value_of(each) if isinstance(each, str) else each for each in parts]


def _words(categories: Categories) -> set[str]:
    return {
        spelled_simply(each) for meaning in categories.meanings for each in _parts(meaning) if isinstance(each, str)
    }


def has_initials(columns: Iterable[Categories]) -> bool:
    """Whether the table's single letters are those of yes and no, or true and false. Beside others, N is a code."""
    letters = {word for categories in set(columns) for word in _words(categories) if len(word) == 1 and word.isalpha()}
    return all(letter in _INITIALS or is_either(letter) or letter == "u" for letter in letters)


def showing(categories: Categories, resolution: Decimal, initials: bool) -> list[bool]:
    """For each meaning, whether it surely differs from a negative. A call does unless both its alleles are plain."""

    def sign(word: str) -> str | None:
        if word in _INITIALS:
            return _INITIALS[word] if initials or (categories.kind == "results" and sign_of(word)) else None
        return "-" if word in _NOTHING else sign_of(word)

    of_results = any(map(sign, _words(categories)))

    def shows(part: Meaning) -> bool:
        if isinstance(part, Decimal):
            return part.copy_abs() > resolution
        if not isinstance(part, str):
            return part not in (("0",), ("other",))
        word = spelled_simply(part)
        unsure = of_results and (word == "u" or not (is_no_result(word) or sign_of(word)))  # an "either", or untested
        return sign(word) != "-" and not unsure

    return [all(map(shows, _parts(meaning))) for meaning in categories.meanings]
