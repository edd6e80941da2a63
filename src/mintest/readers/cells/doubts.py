"""What is suspicious about a table's columns. Each warning names the option that settles it."""

import functools
import re
import warnings
from collections import defaultdict
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import TableWarning
from ...model.table import MISSING
from .columns import Categories
from .detect import is_stray, looks_like_calls, looks_like_names
from .kinds import Alphabet, call_of, states_of
from .values import BOOLEAN, Value, look_alikes

SHOWN = 4
_LIKELY_GAPS = frozenset({"-", "--", ".", "n/a", "#n/a", "null", "nocall", "no call", "missing"})
_ADVICE = {
    "alone": "a column tells all rows apart by itself: {}. If it holds names, give --id-column or --exclude",
    "names": "a column has different text in nearly every row: {}. If it holds names, give --id-column or --exclude",
    "continuous": "a column looks continuous: {}. Every distinct number is a category; give --cuts or --resolution",
    "stray": "stray cells count as values of their own: {}. If they are gaps, give --missing",
    "confusable": "values that differ only in case or spelling were kept apart: {}",
    "merged": "different spellings were read as one value: {}. To keep them apart, give --cells text",
    "code": "NA was read as a gap among codes like it, in {}. If it is a code, give --cells text",
    "kept": "NA was read as a value, since it is stored as text, in {}. If it is a gap, give --missing NA",
    "gap": "cells that look like gaps count as values: {}. If they are gaps, give --missing",
    "calls": "cells look like genotype calls but were compared as written, in {}. If they are, give --cells genotypes",
    "states": "cells seem to list several states, as {}. If a row may show any of them, give --cells states",
}


def some(items: list[str]) -> str:
    return ", ".join(items[:SHOWN]) + (f" and {len(items) - SHOWN:,} more" if len(items) > SHOWN else "")


def confusable(categories: Categories) -> tuple[Value, Value] | None:
    seen: dict[Value, Value] = {}
    for value in categories.values if categories.kind == "plain" else ():
        for form in look_alikes(value):
            if seen.setdefault(form, value) != value:
                return seen[form], value
    return None


def may_hold_names(categories: Categories) -> bool:
    return categories.kind in ("plain", "text") or looks_like_names(categories.texts)


def _strays(codes: NDArray[Any], categories: Categories, among_boolean: bool) -> list[int]:
    """The rows of the few cells that are of another kind than the rest."""
    odd = categories.words
    if among_boolean and not categories.boolean:
        odd = [code for code, value in enumerate(categories.meanings) if value not in BOOLEAN]
    if not odd or len(odd) == len(categories.meanings):
        return []
    rows = np.flatnonzero(np.isin(codes, odd))
    known = int(np.count_nonzero(codes != MISSING))
    few = len(rows) <= max(1, known // (5 if categories.words else 50)) and known > 2 * len(rows)
    return rows.tolist() if few else []


def _of_other_kinds(valued: list[str]) -> dict[str, str]:
    """Where another `--cells` would give another answer."""
    if looks_like_calls(valued):
        calls = [call_of(text, Alphabet()) for text in valued]
        if None in calls or len(set(calls)) < len(calls):
            return {"calls": "{}"}
    lists = {
        text: states
        for text in valued
        if re.search(r"[/|&{(\[]| or ", text) and len(states := states_of(text, Alphabet()) or ()) > 1
    }
    alone = (
        {state for text in valued if text not in lists for state in states_of(text, Alphabet()) or ()}
        if lists
        else set()
    )
    repeated = len(set(lists.values())) < len(lists)
    listing = next((text for text, states in lists.items() if repeated or not alone.isdisjoint(states)), None)
    return {} if listing is None else {"states": f"'{_literal(listing)}' in {{}}"}


def _literal(text: object) -> str:
    return str(text).replace("{", "{{").replace("}", "}}")


def _of_spelling(categories: Categories, guessed: bool) -> dict[str, str]:
    """The doubts that follow from a column's distinct cells, each with a place for its name."""
    by_code: defaultdict[int, list[str]] = defaultdict(list)
    for text, code in zip(categories.texts, categories.codes.tolist(), strict=True):
        by_code[code] += [text] * (text not in by_code[code])
    gaps, doubts = by_code.pop(categories.gap, []), dict[str, str]()
    valued = [texts[0] for texts in by_code.values()]
    if categories.kind == "genotypes" and guessed and (stray := next(filter(is_stray, valued), None)):
        doubts["stray"] = f"'{_literal(stray)}' (column {{}})"
    if categories.kind != "plain":
        return doubts
    if alike := confusable(categories):
        doubts["confusable"] = "'{}' and '{}' in {{}}".format(*map(_literal, alike))
    if merged := next((texts for texts in by_code.values() if len(texts) > 1), None):
        doubts["merged"] = "'{}' and '{}' in {{}}".format(*map(_literal, merged))
    if (
        "NA" in gaps
        and valued
        and all(re.fullmatch("[A-Z]{2,3}", text) for text in valued)
        and not looks_like_calls(valued)
    ):
        doubts["code"] = "{}"
    if categories.kept:
        doubts["kept"] = "{}"
    if "+" not in valued and (gap := next((text for text in valued if text.lower() in _LIKELY_GAPS), None)):
        doubts["gap"] = f"'{gap}' in {{}}"
    return doubts | (_of_other_kinds(valued) if guessed and categories.words else {})


def _looks_continuous(categories: Categories, rows: int) -> bool:
    count = len(categories.meanings)
    if count <= 4 or 2 * len(categories.words) >= count or categories.kind != "plain":
        return False
    fractions = sum(isinstance(value, Decimal) and value != value.to_integral_value() for value in categories.meanings)
    return fractions > min(10, rows // 2) or max(20, rows // 2) < count < rows


def warn_about(
    columns: dict[str, tuple[NDArray[Any], Categories]], rows: list[str], measured: set[str], guessed: bool
) -> None:
    """One warning for each kind of doubt, however many columns raise it. The `measured` ones may be continuous."""
    doubts: defaultdict[str, list[str]] = defaultdict(list)
    among_boolean = 5 * sum(not categories.boolean for _, categories in columns.values()) <= len(columns)
    of_spelling = functools.cache(_of_spelling)
    for name, (codes, categories) in columns.items():
        if len(categories.values) == len(rows) > 2 and name not in measured and may_hold_names(categories):
            doubts["alone"].append(name)
        elif len(categories.words) > max(10, 0.9 * len(rows)):
            doubts["names"].append(name)
        if name not in measured and _looks_continuous(categories, len(rows)):
            doubts["continuous"].append(name)
        strays = [] if categories.boolean or categories.kind != "plain" else _strays(codes, categories, among_boolean)
        doubts["stray"] += [f"'{categories.values[codes[row]]}' (row {rows[row]}, column {name})" for row in strays]
        for kind, template in of_spelling(categories, guessed).items():
            if kind != "gap" or not strays:
                doubts[kind].append(template.format(name))
    for kind, items in doubts.items():
        if items:
            warnings.warn(_ADVICE[kind].format(some(items)), TableWarning, 2)
