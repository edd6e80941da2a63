"""One column's cells as categories."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.table import MISSING
from ..grid import Grid
from .kinds import Alphabet, Call, Meant, States, allele_of, call_of, states_of
from .results import results_of
from .values import BOOLEAN, DEFAULT_MISSING, NOT_AVAILABLE, DeclaredText, TypedText, Value, clean, is_typed, value_of

Meaning = Value | Call | States

GAP = "(gap)"  # the value of a gap under `--gaps value`
_PARSERS: dict[str, Callable[[str, Alphabet], Meaning | None]] = {
    "genotypes": call_of,
    "alleles": allele_of,
    "states": states_of,
}


def shown(value: Meaning) -> Value:
    return "/".join(sorted(map(str, value))) if isinstance(value, tuple | frozenset) else value


@dataclass(frozen=True, eq=False)
class Categories:
    """The values of a column in sorted order, and the code of each of its distinct cells."""

    kind: str
    meanings: list[Meaning]
    texts: list[str]
    codes: NDArray[Any]
    gap: int = MISSING  # the code that gaps have
    kept: list[TypedText] = field(default_factory=list)  # spellings of a gap that the source declares to be values
    alphabet: Alphabet | None = None

    @cached_property
    def values(self) -> list[Value]:
        return [*map(shown, self.meanings), *[GAP] * (self.gap != MISSING)]

    @cached_property
    def boolean(self) -> bool:
        return set(self.meanings) <= BOOLEAN

    @cached_property
    def words(self) -> list[int]:
        return [code for code, value in enumerate(self.meanings) if isinstance(value, str) and not is_typed(value)]

    def counts(self, codes: NDArray[Any]) -> NDArray[np.int64]:
        """How many of these cells have each of the `meanings`. Gaps are not counted."""
        size = len(self.meanings)
        return np.bincount(codes.astype(np.int64) - MISSING, minlength=size + 1)[1 : size + 1]

    @cached_property
    def states(self) -> NDArray[np.bool_] | None:
        """Which states each code allows, if some codes share one."""
        listed = [meaning for meaning in self.meanings if isinstance(meaning, frozenset)]
        counts = Counter(state for meaning in listed for state in meaning)
        if max(counts.values(), default=0) < 2:
            return None
        states = sorted(counts, key=lambda state: (isinstance(state, str), state))
        held = [[state in meaning for state in states] + [False] for meaning in listed]
        return np.array(held + [[False] * len(states) + [True]] * (self.gap != MISSING))


class Coder:
    """Turns columns of cells into codes. Columns with the same cells share the work."""

    def __init__(self, grid: Grid, tokens: Sequence[str], cells: str, gaps_are_values: bool) -> None:
        self._grid, self._gaps_are_values, self._declared = grid, gaps_are_values, cells != "plain"
        self._tokens = {"", *map(clean, tokens)}
        self._given = {value_of(token) for token in self._tokens}
        self.missing = self._given | {value_of(token) for token in (*DEFAULT_MISSING, *grid.gaps)}
        self._seen: dict[tuple[Any, ...], Categories] = {}
        self._texts: dict[bytes, frozenset[str]] = {}
        self._code_of = np.zeros(len(grid.texts), np.int32)

    def with_gaps(self, more: Iterable[str]) -> Coder:
        return Coder(self._grid, [*self._tokens, *more], "auto", self._gaps_are_values)

    def present(self, cells: NDArray[Any]) -> NDArray[Any]:
        return (
            np.flatnonzero(np.bincount(cells))
            if len(self._grid.texts) < 8 * len(cells)
            else np.unique(cells).astype(np.int64)
        )

    def texts(self, present: NDArray[Any]) -> frozenset[str]:
        """The distinct cells that the user has not called gaps."""
        if (key := present.tobytes()) not in self._texts:
            cells = (cell for cell in present.tolist() if self._grid.values[cell] not in self._given)
            self._texts[key] = frozenset(self._grid.texts[cell] for cell in cells)
        return self._texts[key]

    def _plain(self, texts: list[str], values: list[Value]) -> list[Meaning | None]:
        """A column of typed text keeps NA, and numbers that differ in spelling. A declared value is kept as it is."""
        typed = self._declared and not any(
            is_typed(value) and type(text) is str for text, value in zip(texts, values, strict=True)
        )
        spellings = Counter(value for _, value in set(zip(texts, values, strict=True))) if typed else Counter()
        words = [value for value in values if not is_typed(value) and value not in self.missing]
        unavailable = {value for value in words if str(value).lower() in NOT_AVAILABLE}
        among_numbers = sum(map(is_typed, values)) >= max(1, len(words) - len(unavailable))

        def meaning(text: str, value: Value) -> Meaning | None:
            declared = self._declared and isinstance(text, DeclaredText)
            if among_numbers and value in unavailable and not declared:
                return None
            if value in self._given or (
                value in self.missing and not declared and not (typed and text == "NA" and isinstance(text, TypedText))
            ):
                return None
            return str(text) if spellings[value] > 1 and (declared or not isinstance(value, str)) else value

        return list(map(meaning, texts, values))

    def _meanings(self, present: list[int], kind: str, alphabet: Alphabet) -> list[Meaning | None]:
        texts, values = [self._grid.texts[cell] for cell in present], [self._grid.values[cell] for cell in present]
        if kind == "plain":
            return self._plain(texts, values)
        if kind == "text":
            return [None if text in self._tokens else str(text) for text in texts]
        if kind == "results":
            return list(
                results_of(["" if value in self._given else text for text, value in zip(texts, values, strict=True)])
            )

        def meaning(text: str, value: Value) -> Meaning | None:
            if isinstance(text, Meant) and kind == self._grid.kind:
                return None if value in self._given else text.meaning
            return None if value in self.missing else _PARSERS[kind](text, alphabet)

        return list(map(meaning, texts, values))

    def _categories(self, present: list[int], kind: str, alphabet: Alphabet, gaps_are_values: bool) -> Categories:
        meant = self._meanings(present, kind, alphabet)
        meanings = sorted(
            {meaning for meaning in meant if meaning is not None},
            key=lambda meaning: (isinstance(shown(meaning), str), shown(meaning)),
        )
        gap = len(meanings) if gaps_are_values and None in meant else MISSING
        code = {meaning: number for number, meaning in enumerate(meanings)}
        codes = np.array(
            [gap if meaning is None else code[meaning] for meaning in meant], np.min_scalar_type(-len(meanings) - 2)
        )
        texts = [self._grid.texts[cell] for cell in present]
        kept = [
            text
            for text, meaning in zip(texts, meant, strict=True)
            if meaning == "NA" and type(text) is TypedText and kind == "plain"
        ]
        return Categories(kind, meanings, texts, codes, gap, kept, alphabet)

    def code(
        self, cells: NDArray[Any], present: NDArray[Any], kind: str, alphabet: Alphabet, *, is_class: bool = False
    ) -> tuple[NDArray[Any], Categories]:
        key = present.tobytes(), kind, alphabet, is_class
        if (categories := self._seen.get(key)) is None:
            categories = self._seen[key] = self._categories(
                present.tolist(), kind, alphabet, self._gaps_are_values and not is_class
            )
        self._code_of[present] = categories.codes
        return self._code_of.take(cells).astype(categories.codes.dtype), categories
