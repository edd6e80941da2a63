"""One part of a study's summary."""

from dataclasses import dataclass

Rows = list[list[str]]


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    rows: Rows
    plot: str | None = None
    is_text: bool = False  # its cells wrap
