"""Telling of a doubt: at once as a warning, and later with every result of the table."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..model.errors import TableWarning
from ..model.results import Doubt

_noted: ContextVar[list[Doubt]] = ContextVar("doubts")


def doubt(kind: str, text: str, option: str | None = None) -> None:
    _noted.get([]).append(Doubt(kind=kind, text=text, option=option))
    warnings.warn(text, TableWarning, 3)


@contextmanager
def noting_doubts() -> Iterator[list[Doubt]]:
    token = _noted.set(noted := list[Doubt]())
    try:
        yield noted
    finally:
        _noted.reset(token)
