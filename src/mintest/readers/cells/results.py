"""Results of tests that are positive, negative or either, as in the tables that identify bacteria."""

from collections import Counter
from collections.abc import Collection

from .kinds import States
from .values import folded, value_of

_SIGNS = {
    "+": ("+", "positive", "pos", "+ve", "present", "yes", "y", "true", "1", "1.0", "да"),
    "-": ("-", "negative", "neg", "-ve", "absent", "no", "n", "false", "0", "0.0", "нет"),
}
_SIGN_OF = {word: sign for sign, words in _SIGNS.items() for word in words}
_EITHER = frozenset({"v", "d", "var", "variable", "varies", "either", "+/-", "-/+", "±", "∓", "+or-", "-or+"})
_EITHER |= {"positive/negative", "negative/positive", "pos/neg", "neg/pos", "v+", "v-"}
_UNTESTED = frozenset(
    {"", "?", "na", "nan", "n/a", "#n/a", "nd", "n.d", "nt", "nr", "nottested", "notdetermined", "unknown"}
)
_TYPED = str.maketrans("\u2212\u2013\u2014\u2010\u2011", "-----", " ")


def spelled_simply(text: str) -> str:
    return folded(text).translate(_TYPED)


def sign_of(text: str) -> str | None:
    return _SIGN_OF.get(spelled_simply(text))


def is_either(text: str) -> bool:
    return spelled_simply(text) in _EITHER


def is_no_result(text: str) -> bool:
    return (word := spelled_simply(text)) not in _SIGN_OF and word not in _EITHER and word not in _UNTESTED


def _holds_results(texts: Collection[str]) -> bool:
    """One other result, such as "weak", does not change that."""
    signs, others = (sum(map(test, texts)) for test in (lambda text: sign_of(text) is not None, is_no_result))
    return others <= (signs > 0) and (signs > 0 or any(map(is_either, texts)))


def _needs_them(texts: Collection[str]) -> bool:
    """Whether the column would be misread as plain: it has an "either", or two spellings of + or of -."""
    words = [text for text in texts if spelled_simply(text) in _SIGN_OF and isinstance(value_of(text), str)]
    spellings = Counter(_SIGN_OF[spelled_simply(str(value))] for value in set(map(value_of, words)))
    signed = any(spelled_simply(text).startswith(("+", "-", "pos", "neg")) for text in words)
    return any(map(is_either, texts)) or (signed and max(spellings.values()) > 1)


def result_columns(columns: list[frozenset[str]]) -> list[bool]:
    """Which columns to read as results, given their distinct cells. A lone d or v must be among others like it."""
    holding = {texts: len(texts) < 40 and _holds_results(texts) for texts in set(columns)}
    needing = [texts for texts, holds in holding.items() if holds and _needs_them(texts)]
    usual = 2 * sum(map(holding.__getitem__, columns)) >= len(columns)
    plain = {texts for texts in needing if {"+", "-"} <= set(map(sign_of, texts))}
    signed = any(spelled_simply(text) in _SIGN_OF for texts, holds in holding.items() if holds for text in texts)
    return [
        holding[texts] if needing and usual and signed else texts in plain and not any(map(is_no_result, texts))
        for texts in columns
    ]


def results_of(texts: list[str]) -> list[States | None]:
    """For the distinct cells of a column. A result is named by its first spelling; an "either" allows them all."""
    first = {_SIGN_OF.get(spelled_simply(text), text): value_of(text) for text in sorted(texts, reverse=True)}
    named = {
        text: first[_SIGN_OF.get(spelled_simply(text), text)]
        for text in texts
        if not is_either(text) and spelled_simply(text) not in _UNTESTED
    }
    every = frozenset({*named.values(), first.get("+", "+"), first.get("-", "-")})
    return [frozenset([named[text]]) if text in named else every if is_either(text) else None for text in texts]
