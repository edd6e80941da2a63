"""Costs in text or in a workbook: a column's name and its cost on each line, beside whatever else."""

from collections.abc import Collection
from decimal import Decimal

from ...model.costs import parse_cost
from ...model.errors import InputError
from ..cells.values import as_number, value_of
from ..grid import Records

_TITLES = frozenset({"cost", "costs", "price", "time", "seconds", "duration"})


def _is_number(text: str) -> bool:
    return isinstance(value_of(as_number(text)), Decimal)


def _cost_column(source: str, rows: list[list[str]], heading: list[str], named: int, wanted: str | None) -> int:
    """The only one of numbers; of several, the one that is named so."""
    width, titles = max(map(len, rows)), [title.casefold() for title in heading]
    if wanted is not None:
        if wanted.casefold() not in titles:
            raise InputError(f"{source}: no column is named {wanted!r} (the first line has {', '.join(heading)})")
        return titles.index(wanted.casefold())
    others = [at for at in range(width) if at != named and any(row[at : at + 1] not in ([], [""]) for row in rows)]
    numeric = [at for at in others if 2 * sum(_is_number(row[at]) for row in rows if at < len(row)) > len(rows)]
    titled = [at for at in numeric if at < len(titles) and titles[at] in _TITLES]
    if len(found := titled if len(titled) == 1 else numeric or others) > 1:
        shown = [heading[at] if at < len(heading) else f"column {at + 1}" for at in found]
        advice = "name one after the file, as in FILE:COLUMN" if heading else "give each a title, or delete the others"
        raise InputError(f"{source}: the costs may be in {' or '.join(shown[:4])}; {advice}")
    return found[0] if found else named + 1


def listed_costs(records: Records, known: Collection[str], wanted: str | None) -> dict[str, Decimal]:
    """The names are in the column that has most of the `known` ones."""
    texts, folded = records.numbering.texts(), {name.casefold() for name in known}
    lines = [([texts[cell] for cell in records.row(at)], records.place(at)) for at in range(len(records.lines))]
    lines = [(row, place) for row, place in lines if row[0] in known or not row[0].startswith("#")]
    width = max((len(row) for row, _ in lines), default=0)
    names = [{row[at].casefold() for row, _ in lines if at < len(row)} & folded for at in range(width)]
    named, heading = max(range(width), key=lambda at: len(names[at]), default=0), list[str]()
    while lines and "".join(lines[0][0][named : named + 1]).casefold() not in folded:  # titles and a header
        if len(row := lines[0][0]) > 1 and any(_is_number(text) for at, text in enumerate(row) if at != named):
            break
        heading = lines.pop(0)[0]
    if not lines:
        return {}
    priced, given = _cost_column(records.source, [row for row, _ in lines], heading, named, wanted), {}
    for row, place in lines:
        if len(row) <= max(named, priced):
            raise InputError(
                f"{place}: expected a column's name and its cost, but found {len(row)} cell{'s' * (len(row) > 1)}"
            )
        if row[named] in given:
            raise InputError(f"{place}: {row[named]} has a cost already")
        value = value_of(row[priced])
        given[row[named]] = parse_cost(row[priced] if isinstance(value, str) else str(value), place)
    return given
