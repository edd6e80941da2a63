"""Which columns of a table and of new samples are compared, and which name the rows and their classes."""

from dataclasses import replace
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.results import Doubt
from ...model.table import MISSING, Table, given_rows
from ..cells.doubts import some
from ..cells.values import is_typed, value_of
from ..doubting import doubt, noting_doubts
from ..layout.names import kept_apart
from .coding import doubt_the_coding
from .finding import find_samples
from .joining import cut_of, joined
from .sides import Side, side_of_table, spelled_column, unescaped


class Pairing(NamedTuple):
    both: Table  # the table's rows, and then the samples
    rows: int
    classes: list[str | None] | None
    notes: list[str]
    doubts: list[Doubt]


def _cells(side: Side, name: str) -> list[str | None]:
    column = side.column(side.positions[name])
    return [column.distinct[cell] for cell in column.cells.tolist()]


def _column_of_names(table: Table, known: Side, test: list[str] | None) -> str | None:
    """A sheet begins with one, which a reader that knows no more may take for a candidate."""
    source, first = table.account.spelling, next(iter(known.positions))
    named = source is None or source.identifier is not None or source.positions[0] or table.account.cuts
    if named or first in (test or ()) or len(table.columns) < 2 or known.rows[0] != "s1" or known.kind(0) != "plain":
        return None
    texts = _cells(known, first)
    wordy = any(text and not is_typed(value_of(text)) for text in texts)
    return (
        first
        if None not in texts and len(set(texts)) == len(texts) and (first == "name" or (wordy and len(texts) > 2))
        else None
    )


def _column_of_classes(known: Side, lacking: list[str], used: list[str]) -> str | None:
    """A sheet ends with one: the samples lack it alone, and its values are its own."""
    if lacking != [last := list(known.positions)[-1]] or known.kind(known.positions[last]) != "plain":
        return None
    others = {text for name in used for text in known.column(known.positions[name]).distinct}
    return None if {None, *others}.issuperset(_cells(known, last)) else last


def _classes(table: Table) -> list[str | None] | None:
    source, rows = table.account.spelling, given_rows(table)
    if table.classes is None or (source is None and table.account.covering) or (source and source.label is None):
        return None
    codes = table.classes[:rows].tolist()
    texts = spelled_column(source, source.label) if source and source.label is not None else list(map(str, codes))
    if table.account.covering or table.account.options.get("against") is not None:
        return [text or None for text in texts]
    first = dict(zip(codes[::-1], texts[::-1], strict=True))
    return [None if code == MISSING else first[code] for code in codes]


def _concerns(each: Doubt, table: Table, columns: set[int]) -> bool:
    suspects = table.account.suspects.get(each.kind)
    return each.kind != "odd" and not columns.isdisjoint(suspects) if suspects else each.kind not in ("alone", "names")


def pair_up(table: Table, samples: Any, test: list[str] | None) -> Pairing:
    """Nothing is warned of: the doubts are those that bear on the compared columns."""
    known, source, notes = side_of_table(table), table.account.spelling, list[str]()
    title = source.names[source.identifier] if source and source.identifier is not None else None
    if named := _column_of_names(table, known, test):
        known, title = replace(known, rows=kept_apart(list(map(str, _cells(known, named))))), named
        notes.append(f"The rows are named by {named}.")
    own = [name for name in known.positions if name != named]
    wanted = own if test is None else list(map(unescaped, test))
    sources = {name: cut[0] for name in own if ">" in name and (cut := cut_of(name))}
    sought = dict.fromkeys([*wanted, *(sources[name] for name in wanted if name in sources)])
    new, path, doubts = find_samples(samples, table, sought, {*own, *sources.values()}, title)
    used = [name for name in wanted if name in new.positions or sources.get(name) in new.positions]
    if not used:
        raise InputError(f"{path}: no column is named as one of {some(wanted)}")
    classes, lacking = _classes(table), sorted(set(wanted) - set(used), key=known.positions.__getitem__)
    unmeasured = lacking if test is None else [name for name in own if name not in sought and name not in new.positions]
    if classes is None and (label := _column_of_classes(known, unmeasured, used)):
        classes, lacking = _cells(known, label), lacking if test else []
        notes.append(f"The classes are taken from {label}.")
    with noting_doubts(quietly=True):
        both, reading = joined(known, new, used, table.account.options)
    with noting_doubts(quietly=True) as between:
        doubt_the_coding(reading, len(known.rows))
        if lacking and test is not None:
            doubt("lacking", f"{path} lacks columns of the test, which count as gaps: {some(lacking)}")
    notes += [f"Not compared, since the samples lack them: {some(lacking)}."] * bool(lacking and test is None)
    columns = {known.positions[name] for name in used}
    old = [each for each in table.account.doubts if _concerns(each, table, columns)]
    return Pairing(both, len(known.rows), classes, notes, [*old, *doubts, *between])
