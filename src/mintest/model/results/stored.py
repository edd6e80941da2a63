"""Results as JSON and back, driven by the type annotations of their fields."""

from __future__ import annotations

import dataclasses
import html
import types
import typing
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal, Self

# How a result is shown, as "text" and as a "page". `mintest.report` fills this in, so that no value depends on it.
views: dict[str, Callable[[Any], str]] = {}


def optional() -> Any:
    """A field that is None by default, and is then left out of the JSON form."""
    return dataclasses.field(default=None, metadata={"optional": True})


class Stored:
    """The base of the result dataclasses: a JSON form, and a readable one at the prompt and in notebooks."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier version lacks the later fields."""
        made = {each.name: each.default_factory for each in _public_fields(self) if callable(each.default_factory)}
        self.__dict__.update({name: make() for name, make in made.items()} | state)

    def to_dict(self) -> dict[str, Any]:
        """The object that the command prints with `--json`."""
        return {
            field.name: _plain(getattr(self, field.name))
            for field in _public_fields(self)
            if not (field.metadata.get("optional") and getattr(self, field.name) is None)
        }

    @classmethod
    def _from_dict(cls, data: dict[str, Any]) -> Self:
        hints = typing.get_type_hints(cls)
        return cls(
            **{
                field.name: _typed(data[field.name], hints[field.name])
                for field in _public_fields(cls)
                if field.name in data
            }
        )

    def __repr__(self) -> str:
        return views["text"](self)

    def _repr_html_(self) -> str:
        return f'<pre style="line-height: 1.35">{html.escape(repr(self))}</pre>'


def _public_fields(holder: Any) -> list[dataclasses.Field[Any]]:
    return [field for field in dataclasses.fields(holder) if not field.name.startswith("_")]


def _plain(value: Any) -> Any:
    if isinstance(value, Stored):
        return value.to_dict()
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    return value


def _typed(value: Any, kind: Any) -> Any:
    """The JSON value as the annotated type. Raises TypeError if it is none."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        for option in arguments:
            try:
                return _typed(value, option)
            except TypeError:
                continue
    elif origin is Literal:
        if value in arguments:
            return value
    elif origin in (list, tuple):
        if isinstance(value, list):
            return origin(_typed(item, arguments[0]) for item in value)
    elif origin is dict:
        if isinstance(value, dict):
            return {arguments[0](key): _typed(item, arguments[1]) for key, item in value.items()}
    elif issubclass(kind, Stored):
        if isinstance(value, dict):
            return kind._from_dict(value)
    elif kind in (Decimal, float) and isinstance(value, int | float):
        return kind(str(value))
    elif isinstance(value, kind):
        return value
    raise TypeError(f"unexpected value {value!r:.60}")
