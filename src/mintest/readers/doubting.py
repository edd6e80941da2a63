"""Telling of a doubt: at once as a warning, and later with every result of the table."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..model.errors import TableWarning
from ..model.results import Doubt

_noted: ContextVar[tuple[list[Doubt], bool]] = ContextVar("doubts")


def doubt(kind: str, text: str, option: str | None = None) -> None:
    noted, quietly = _noted.get(([], False))
    noted.append(Doubt(kind=kind, text=text, option=option))
    if not quietly:
        warnings.warn(text, TableWarning, 3)


@contextmanager
def noting_doubts(quietly: bool = False) -> Iterator[list[Doubt]]:
    token = _noted.set((noted := list[Doubt](), quietly))
    try:
        yield noted
    finally:
        _noted.reset(token)
