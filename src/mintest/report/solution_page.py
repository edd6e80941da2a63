"""A `Solution` as one self-contained page."""

from ..model.results import Solution
from ..model.table import Table
from .pages import render
from .profile_picture import picture_of
from .question_text import caveat, doubts_of, inseparable_of, question_of
from .solution_text import changes, kind_of, threshold_rows
from .wording import counted

MOST_COLUMNS = 40
MOST_TESTS = 30


def shown_columns(names: list[str], exact: Solution) -> list[str]:
    """All columns, or for a wide table those of the first tests and then those with the largest shares.

    Of tests too long to show, only the columns in which they differ.
    """
    tests = [set(test) for test in exact.tests[:MOST_TESTS]] or [set()]
    used, shares = set.union(*tests), exact.shares or {}
    first = tests[0]
    if len(first) > MOST_COLUMNS and (differing := used - set.intersection(*tests)):
        return [name for name in names if name in differing][:MOST_COLUMNS]
    if len(names) > MOST_COLUMNS:
        names = [name for name in names if name in used or shares.get(name)]
    kept = set(
        sorted(names, key=lambda name: (name not in first, name not in used, -shares.get(name, 0)))[:MOST_COLUMNS]
    )
    return [name for name in names if name in kept]


def answer_values(exact: Solution, table: Table | None) -> dict[str, object]:
    """What parts.html shows."""
    names = list(
        table.columns if table else exact.shares or dict.fromkeys(name for test in exact.tests for name in test)
    )
    return {
        "exact": exact,
        "changes": changes,
        "kind": kind_of(exact),
        "source": table.description if table else "",
        "question": question_of(exact),
        "inseparable": inseparable_of(exact),
        "doubts": doubts_of(exact.doubts),
        "caveat": caveat(exact.doubts),
        "thresholds": threshold_rows(exact),
        "columns": shown_columns(names, exact),
        "width": len(names),
        "twins": [group for group in exact.twins if not exact.shares or exact.shares[group[0]]],
        "tests": exact.tests[:MOST_TESTS],
    }


def solution_page(solution: Solution) -> str:
    table, test = solution._table, solution._first_test() if solution._table else ()
    size = counted(solution.length, "column") + ("" if solution.cost is None else f", at a cost of {solution.cost}")
    title = (
        f"The best test found has {size}"
        if solution.status == "stopped"
        else f"A {'minimal' if solution.cost is None else 'cheapest'} test has {size}"
    )
    return render("solution.html", title=title, profiles=picture_of(table, test), **answer_values(solution, table))
