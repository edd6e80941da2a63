"""What is suspicious about a table's columns. Each warning names the option that settles it."""

import functools
import re
import shlex
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.table import MISSING
from ..doubting import doubt
from .absence import has_initials, showing
from .columns import Categories, Meaning
from .detect import is_stray, looks_like_calls, looks_like_names
from .kinds import Alphabet, Meant, call_of, states_of
from .oddities import Oddities
from .results import is_either, is_no_result
from .values import BOOLEAN, Value, look_alikes

SHOWN, ADVISED = 4, 8
_LIKELY_GAPS = frozenset({"-", "--", ".", "n/a", "#n/a", "null", "nocall", "no call", "missing"})
# What is doubted, with a place for the cells or columns; the case in which the option settles it; and the option.
_DOUBTS = {
    "alone": ("a column tells all rows apart by itself: {}", "it holds names", "--id-column"),
    "names": ("a column has different text in nearly every row: {}", "it holds names", "--id-column"),
    "odd": ("a column is not like the others: {}", "it holds notes or classes", "--exclude"),
    "continuous": ("a column looks continuous: {}. Every distinct number is a category", "it is measured", "--cuts"),
    "stray": ("stray cells count as values of their own: {}", "they are gaps", "--missing"),
    "symbol": ("a symbol that FORMAT does not declare counts as a state: {}", "it is a slip", "--missing"),
    "confusable": ("values that differ only in case or spelling were kept apart: {}", "", None),
    "merged": ("different spellings were read as one value: {}", "they differ", "--cells text"),
    "code": ("NA was read as a gap among codes like it, in {}", "it is a code", "--cells text"),
    "kept": ("NA was read as a value, since it is stored as text, in {}", "it is a gap", "--missing"),
    "gap": ("cells that look like gaps count as values: {}", "they are gaps", "--missing"),
    "calls": ("cells look like genotype calls but were compared as written, in {}", "they are", "--cells genotypes"),
    "states": ("cells seem to list several states, as {}", "a row may show any of them", "--cells states"),
    "either": ("cells that seem to allow any value count as one of their own: {}", "they do", "--missing"),
    "no-call": ("among 0, 1 and 2, another number counts as a fourth value: {}", "it is a no-call", "--missing"),
}
_COUNTS, _NO_CALLS = ([Decimal(number) for number in numbers] for numbers in ((0, 1, 2), (-1, -9, 9, 99, -99, -999)))

Columns = dict[str, tuple[NDArray[Any], Categories]]
Suspects = Mapping[str, Mapping[str, list[int]]]  # by the kind of doubt and the column, its doubtful codes


def some(items: list[str]) -> str:
    return ", ".join(items[:SHOWN]) + (f" and {len(items) - SHOWN:,} more" if len(items) > SHOWN else "")


def flags(option: str, values: list[str]) -> str:
    """The option for each value, as it can be typed."""
    typed = [f"{option}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}" for value in values[:ADVISED]]
    return " ".join(typed) + " and so on" * (len(values) > ADVISED)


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
    """The codes of the few cells that are of another kind than the rest."""
    odd = categories.words
    if among_boolean and not categories.boolean:
        odd = [code for code, value in enumerate(categories.meanings) if value not in BOOLEAN]
    if not odd or len(odd) == len(categories.meanings):
        return []
    rows = np.flatnonzero(np.isin(codes, odd))
    known = int(np.count_nonzero(codes != MISSING))
    few = len(rows) <= max(1, known // (5 if categories.words else 50)) and known > 2 * len(rows)
    return odd if few else []


def _of_other_kinds(valued: list[str]) -> dict[str, tuple[str, list[str]]]:
    """Where another `--cells` would give another answer, with the cells that it would read otherwise."""
    if looks_like_calls(valued):
        calls = [call_of(text, Alphabet()) for text in valued]
        if None in calls or len(set(calls)) < len(calls):
            odd = [text for text, call in zip(valued, calls, strict=True) if call is None or calls.count(call) > 1]
            return {"calls": ("{}", odd)}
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
    return {} if listing is None else {"states": (f"'{_literal(listing)}' in {{}}", list(lists))}


def _literal(text: object) -> str:
    return str(text).replace("{", "{{").replace("}", "}}")


def _of_spelling(categories: Categories, guessed: bool) -> dict[str, tuple[str, list[int]]]:
    """The doubts that follow from a column's distinct cells, each with a place for its name and the doubtful codes."""
    by_code: defaultdict[int, list[str]] = defaultdict(list)
    for text, code in zip(categories.texts, categories.codes.tolist(), strict=True):
        by_code[code] += [text] * (text not in by_code[code])
    gaps, doubts = by_code.pop(categories.gap, []), dict[str, tuple[str, list[str]]]()
    code_of = {texts[0]: code for code, texts in by_code.items()}
    valued, plain = list(code_of), categories.kind == "plain"
    is_odd = is_stray if categories.kind == "genotypes" else is_no_result
    if guessed and categories.kind in ("genotypes", "results") and (strays := list(filter(is_odd, valued))):
        doubts["stray"] = f"'{_literal(strays[0])}' (column {{}})", strays
    if undeclared := [str(text) for text in valued if isinstance(text, Meant) and text.undeclared]:
        doubts["symbol"] = f"'{_literal(undeclared[0])}' in column {{}}", undeclared
    if alike := confusable(categories):
        spelled = [text for text, code in code_of.items() if categories.values[code] in alike]
        doubts["confusable"] = "'{}' and '{}' in {{}}".format(*map(_literal, alike)), spelled
    if plain and (merged := next((texts for texts in by_code.values() if len(texts) > 1), None)):
        doubts["merged"] = "'{}' and '{}' in {{}}".format(*map(_literal, merged)), []
    codes_like_it = valued and all(re.fullmatch("[A-Z]{2,3}", text) for text in valued)
    if plain and "NA" in gaps and codes_like_it and not looks_like_calls(valued):
        doubts["code"] = "{}", []
    if categories.kept:
        doubts["kept"] = "{}", ["NA"]
    likely = [text for text in valued if text.lower() in _LIKELY_GAPS and not (text == "-" and "+" in valued)]
    if plain and likely:
        doubts["gap"] = f"'{likely[0]}' in {{}}", likely
    if plain and guessed and categories.words:
        doubts |= _of_other_kinds(valued)
        if either := [text for text in valued if is_either(text) and len(text) > 1 and "states" not in doubts]:
            doubts["either"] = f"'{_literal(either[0])}' in {{}}", either
    return {kind: (place, [code_of[text] for text in texts]) for kind, (place, texts) in doubts.items()}


def _looks_continuous(categories: Categories, rows: int) -> bool:
    count = len(categories.meanings)
    if count <= 4 or 2 * len(categories.words) >= count or categories.kind != "plain":
        return False
    fractions = sum(isinstance(value, Decimal) and value != value.to_integral_value() for value in categories.meanings)
    return fractions > min(10, rows // 2) or max(20, rows // 2) < count < rows


def _sentinels(columns: Columns) -> set[Meaning]:
    """A number that stands apart from the counts 0, 1 and 2 of a whole table, as a no-call does."""
    values = {value for each in {id(each): each for _, each in columns.values()}.values() for value in each.meanings}
    numbers: set[Meaning] = {value for value in values if isinstance(value, Decimal)}
    others = numbers - set(_COUNTS)
    return others if len(numbers) == 4 and len(others) == 1 and others <= set(_NO_CALLS) else set()


class Situation(NamedTuple):
    rows: list[str]
    measured: set[str]  # the columns that may be continuous
    wanted: set[str]  # those that the user has named, and so knows
    guessed: bool  # whether neither the user nor the format has said what the cells are
    declared: bool  # whether the format has
    covering: bool
    named: bool  # whether the rows have names


def _spellings(columns: Columns, codes_by_name: Mapping[str, list[int]]) -> list[str]:
    """Of these codes, or where none is named, of the gaps."""
    found: dict[str, None] = {}
    for categories, codes in dict.fromkeys((columns[name][1], (*codes,)) for name, codes in codes_by_name.items()):
        pairs = zip(categories.texts, categories.codes.tolist(), strict=True)
        found |= {str(text): None for text, code in pairs if text and code in (codes or [categories.gap])}
    return list(found)


def _tell(kind: str, items: list[str], columns: Columns, suspects: Mapping[str, list[int]], named: bool) -> None:
    """The advice is what to type. `--cells text` knows no gaps, so it comes with those that the table has."""
    text, case, option = _DOUBTS[kind]
    option = "--exclude" if option == "--id-column" and named else option
    if option == "--missing":
        advice = flags(option, _spellings(columns, suspects))
    elif option == "--cells text":
        gaps = _spellings(columns, {name: [] for name in columns})
        advice = f"{option} {flags('--missing', [gap for gap in gaps if (kind, gap) != ('code', 'NA')])}".strip()
    elif option == "--id-column":
        advice = f"{flags(option, items[:1])} or --exclude"
    elif option == "--exclude":
        advice = flags(option, items)
    else:
        advice = "--cuts or --resolution" if option == "--cuts" else f"{option}"
    doubt(kind, text.format(some(items)) + f". If {case}, give {advice}" * bool(option), option)


def weigh_doubts(columns: Columns, situation: Situation) -> Suspects:
    """One doubt of each kind, however many columns raise it."""
    rows, measured, wanted, guessed, declared, covering, named = situation
    doubts: defaultdict[str, list[str]] = defaultdict(list)
    suspects: defaultdict[str, dict[str, list[int]]] = defaultdict(dict)
    among_boolean = 5 * sum(not categories.boolean for _, categories in columns.values()) <= len(columns)
    of_spelling, sentinels = functools.cache(_of_spelling), _sentinels(columns) if guessed and not measured else set()
    initials = covering and has_initials(categories for _, categories in columns.values())
    oddities, told = Oddities({} if declared else columns), set[Value]()
    odd = set(oddities.columns) - wanted

    @functools.cache
    def moot(categories: Categories) -> set[int]:
        """In a cover, the codes that would cover no less if they were gaps."""
        shown = showing(categories, Decimal(0), initials) if covering else []
        return {code for code, shows in enumerate(shown) if not shows}

    def note(kind: str, name: str, items: list[str], codes: list[int]) -> None:
        doubts[kind] += items
        suspects[kind].setdefault(name, []).extend(codes)

    @functools.cache
    def is_clear(categories: Categories) -> bool:
        """Most columns of a wide table are, and have the same few cells."""
        simple = (categories.boolean or categories.kind != "plain") and not (sentinels or categories.words)
        return simple and len(categories.values) < len(rows) and not of_spelling(categories, guessed)

    for name, (codes, categories) in columns.items():
        if is_clear(categories) and name not in odd:
            continue
        if len(categories.values) == len(rows) > 2 and name not in measured and may_hold_names(categories):
            note("alone", name, [name], [])
        elif len(categories.words) > max(10, 0.9 * len(rows)):
            note("names", name, [name], [])
        elif name in odd and len(categories.values) > 1 and (covering or name not in measured):
            note("odd", name, [name], [])
            continue  # what else is amiss in it would only advise options for the whole table
        if name not in measured and _looks_continuous(categories, len(rows)):
            doubts["continuous"].append(name)
        spelling = of_spelling(categories, guessed)
        strays = [] if categories.boolean or categories.kind != "plain" else _strays(codes, categories, among_boolean)
        explained = {code for _, doubtful in spelling.values() for code in doubtful}
        strays = sorted({*strays, *set(oddities.words.get(name, ())) - explained} - moot(categories))
        for code in strays:
            value, row = categories.values[code], rows[int(np.argmax(codes == code))]
            note("stray", name, [f"'{value}' (row {row}, column {name})"] * (value not in told), [code])
            told.add(value)
        for sentinel in sentinels.intersection(categories.meanings) if sentinels else ():
            note("no-call", name, [f"{sentinel} in {name}"], [categories.meanings.index(sentinel)])
        for kind, (template, doubtful) in spelling.items():
            if kind != "gap" or not ({*strays} | moot(categories)).issuperset(doubtful):
                doubts[kind].append(template.format(name))
                suspects[kind] |= {name: suspects[kind].get(name, []) + doubtful} if doubtful else {}
    if "calls" in doubts:  # calls look like lists of states too
        doubts.pop("states", None)
    for kind, items in doubts.items():
        _tell(kind, items, columns, suspects.get(kind, {}), named)
    return suspects
