"""What a cell means: which spellings are one value."""

import re
import unicodedata
from decimal import Decimal

Value = Decimal | str

DEFAULT_MISSING = ("", "NA", "NaN", "nan", "?")
NOT_AVAILABLE = ("n/a", "#n/a", "#н/д")  # gaps among numbers, in any case
TRUTH_WORDS = frozenset({"true", "false", "yes", "no", "да", "нет"})
BOOLEAN = TRUTH_WORDS | {Decimal(0), Decimal(1)}

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u2060\u200e\u200f")) | {0xA0: " ", 0x202F: " "}
_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)} | {
    0xFF0E: ".",
    0xFF0D: "-",
    0x2212: "-",
}  # full width, minus
# Codes such as 007 and 1E5 are not numbers here, and neither is 1,000, which may be one or a thousand.
_NUMBER = re.compile(
    r"[+-]?((0|[1-9][0-9]*)([.,][0-9]*)?|[.,][0-9]+)([eE][+-][0-9]{1,3})?|[+-]?[0-9]\.[0-9]+[eE][0-9]{1,3}"
)
_DECLARED_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?0*[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class TypedText(str):
    """A cell that its source stores as text, although it looks like a number or a gap."""


class DeclaredText(TypedText):
    """A cell that its source lists among the column's values."""


class MergedText(str):
    """A cell that a merged range covers. It is empty to the layout, and then takes the text numbered `origin`."""

    origin: int


class Numeral(str):
    """A number as its source spells it."""


# Until a grid is built, such cells carry one of these in front. No text file may hold them.
TYPED, DECLARED, MERGED = "\x01", "\x02", "\x03"


def unmarked(text: str) -> str:
    if text[:1] == MERGED and text[1:].isdecimal():
        covered = MergedText()
        covered.origin = int(text[1:])
        return covered
    return (
        TypedText(clean(text[1:]))
        if text[:1] == TYPED
        else DeclaredText(clean(text[1:]))
        if text[:1] == DECLARED
        else clean(text)
    )


def clean(text: str) -> str:
    """The cell without padding and invisible marks."""
    return (text if text.isascii() else unicodedata.normalize("NFC", text).translate(_INVISIBLE)).strip()


def value_of(text: str) -> Value:
    """The value that a cleaned cell spells. Numbers are exact, however long."""
    signed = text if text.isascii() else text.translate(_DIGITS)
    if _NUMBER.fullmatch(signed) and not _THOUSANDS.fullmatch(signed):
        return Decimal(signed.replace(",", "."))
    return text.lower() if text.lower() in TRUTH_WORDS else text


def as_number(text: str) -> str:
    """A cell that its format declares to be a number, such as 1E5 or 007, in a spelling that is one here too."""
    return f"{Decimal(text):f}" if isinstance(value_of(text), str) and _DECLARED_NUMBER.fullmatch(text) else text


def is_typed(value: Value) -> bool:
    """Whether it is a number or a truth value, as names seldom are."""
    return isinstance(value, Decimal) or value in TRUTH_WORDS


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".") or text


def look_alikes(value: Value) -> set[Value]:
    """What a value might be another spelling of. Values that share one stay distinct, but earn a warning."""
    if isinstance(value, Decimal):
        return {value}
    if value in TRUTH_WORDS:
        return {Decimal(value in ("true", "yes", "да"))}
    if _THOUSANDS.fullmatch(value):
        return {Decimal(value.replace(",", ".")), Decimal(value.replace(",", ""))}
    return {Decimal(value) if value.isascii() and value.isdigit() else folded(value)}


def spell(cell: object) -> str:
    """A cell of a spreadsheet, an array or a data frame, as text."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(cell, bytes):
        text = cell.decode("utf-8", "backslashreplace")
        plain = text.isprintable() and clean(text) == text and "\\" not in text
        return text if plain else "".join(f"\\x{byte:02x}" for byte in cell)
    if isinstance(cell, str) and cell[:1] in (TYPED, DECLARED, MERGED):
        return f"\\x{ord(cell[0]):02x}{cell[1:]}"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def spell_typed(cell: object) -> str:
    """The same, with a mark on text that could be taken for something else."""
    text = spell(cell)
    if isinstance(cell, bytes) and text:
        return DECLARED + text
    if (
        isinstance(cell, str)
        and not isinstance(cell, Numeral)
        and text
        and (text == "NA" or is_typed(value_of(clean(text))))
    ):
        return TYPED + text
    return text
