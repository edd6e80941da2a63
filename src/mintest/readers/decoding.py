"""Bytes to text."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from ..model.errors import InputError
from .doubting import doubt
from .unpacking import Content

_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROL = re.compile("[\x00-\x06\x0e-\x19]")


def read_bytes(path: str | Path) -> tuple[str, bytes]:
    """The name and unpacked content of a file, or of standard input for `-`."""
    content = Content(path)
    return content.source, content.read()


def _legacy_code_page(data: bytes) -> str:
    """Cyrillic letters stand beside each other or alone, accented Latin ones among plain letters.

    General detectors go by whole sentences, and guess wrong on a table's few words.
    """
    words = [
        word for word in re.findall(rb"[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\xff]+", data[:4_000_000]) if not word.isascii()
    ]
    latin = sum(bool(re.search(rb"[A-Za-z]", word)) for word in words)
    return "cp1251" if len(words) > 2 * latin else "cp1252"


def _detect(source: str, data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if 3 * zeros.count(0) > len(zeros) and 20 * others.count(0) <= len(others):
            return encoding
    try:
        data.isascii() or data.decode("utf-8")
    except UnicodeDecodeError:
        damaged = data.decode("utf-8", "replace")
        if len(re.findall("[^\x00-\x7f\ufffd]", damaged[:4_000_000])) > damaged.count("\ufffd"):
            return "utf-8"  # mostly valid, so the stray bytes are to be reported
        guess = _legacy_code_page(data)
        if b"\0" not in head:
            doubt(
                "encoding",
                f"{source} is not UTF-8 and was read as {guess}; if names look wrong, give --encoding",
                "--encoding",
            )
        return guess
    return "utf-8"


def decode(source: str, data: bytes, encoding: str | None) -> str:
    """The text, with every kind of line end as a newline."""
    chosen = encoding or _detect(source, data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"--encoding: {encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{source}, line {line}: not valid {chosen} text; give the right --encoding") from None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{source}, line {line}: binary data, not a table in a known format (if it is text, give --encoding)"
        )
    return text.removeprefix("\ufeff").removesuffix("\x1a")


def read_text(path: str | Path, encoding: str | None = None) -> tuple[str, str]:
    source, data = read_bytes(path)
    return source, decode(source, data, encoding)


def lines_of(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end
