"""Users' text stays text: in terminals, in spreadsheets and in Markdown."""

import re

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_HARMLESS = re.compile(r"[+-]?\d+(\.\d+)?|[-+][-+/|]*")  # numbers, and marks such as -- for no call


def for_terminal(text: str) -> str:
    """The text on one line, with control characters spelled out."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text).replace("\n", "\\n")


def for_spreadsheet(text: str) -> str:
    """The text, with a quote mark in front if a spreadsheet would run it as a formula."""
    risky = text.startswith(("=", "+", "-", "@", "\t", "\r")) and not _HARMLESS.fullmatch(text)
    return f"'{text}" if risky else text


def for_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&])", r"\\\1", for_terminal(text))
