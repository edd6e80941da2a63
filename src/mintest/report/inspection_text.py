"""An `Inspection` as text, on one screen."""

from ..model.results import Inspection, Spelled
from .question_text import doubt_lines
from .safe import for_terminal
from .wording import WIDTH, counted, flowing, grid, line, listed, some

MOST_VALUES, MOST_GROUPS, MOST_NAMES, WIDEST_CELL = 12, 5, 6, 16


def _short(text: str) -> str:
    text = for_terminal(text)
    return text if len(text) <= WIDEST_CELL else f"{text[: WIDEST_CELL - 3]}..."


def _spellings(each: Spelled) -> str:
    return " ".join(some([f"'{_short(text)}'" if text else "(empty)" for text in each.spellings], 4))


def _value(each: Spelled) -> str:
    spelled = "" if each.spellings in ([], [each.value]) else f" as {_spellings(each)}"
    return f"{_short(each.value)} ({each.count:,}{spelled})"


def _corner(result: Inspection) -> list[str]:
    rows = [list(map(_short, row)) for row in result.corner]
    while len(rows[0]) > 2 and max(map(len, grid(rows))) > WIDTH - 5:
        rows = [row[:-1] for row in rows]
    more = ["..."] * (len(rows[0]) <= result.columns)
    return grid([[*row, *more] for row in rows]) + ["  ..."] * (len(rows) <= result.rows)


def _groups(result: Inspection) -> list[str]:
    pairs, groups = counted(result.inseparable_pairs, "pair"), result.groups
    if result.cover:
        return flowing("Uncovered", some(groups[0], 2 * MOST_NAMES) if groups else ["no row"])
    if not groups:
        return [line("Inseparable", "no rows" if groups == [] else f"{pairs}, too many to group")]
    lines = [line("Inseparable", f"{counted(len(groups), 'group')} of rows that no column separates ({pairs}):")]
    lines += [line("", listed(some(group, MOST_NAMES))) for group in groups[:MOST_GROUPS]]
    more = f"and {len(groups) - MOST_GROUPS:,} more; --groups FILE writes them all"
    return lines + [line("", more)] * (len(groups) > MOST_GROUPS)


def _adds(fact: str, result: Inspection) -> bool:
    return not fact.startswith("values ") and fact.lower() != result.input_format


def inspection_lines(result: Inspection) -> list[str]:
    values = [_value(each) for each in result.values[:MOST_VALUES]]
    values += [f"and {result.distinct_values - len(values):,} more"] * (result.distinct_values > len(values))
    aside = [f"{listed(some(names, MOST_NAMES))} ({reason})" for reason, names in result.set_aside.items()]
    gaps = f"{counted(result.gaps.count, 'cell')}: {_spellings(result.gaps)}".removesuffix(": ")
    return [
        line("Table", f"{result.source}: {counted(result.rows, 'row')}, {counted(result.columns, 'column')}"),
        *flowing("Read as", [result.input_format, *(fact for fact in result.layout if _adds(fact, result))]),
        "",
        *_corner(result),
        "",
        *flowing("Values", values or ["none"]),
        line("Gaps", gaps if result.gaps.count else "none"),
        *flowing("Set aside", aside or ["nothing"], "; "),
        *(doubt_lines(result.doubts) or [line("Doubts", "none")]),
        *_groups(result),
    ]
