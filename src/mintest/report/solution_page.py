"""A `Solution` as one self-contained page."""

from ..model.results import Solution
from ..model.table import Table
from .pages import render
from .profile_picture import picture_of
from .question_text import caveat, doubts_of, gain_of, inseparable_of, question_of
from .solution_text import changes, kind_of, threshold_rows
from .wording import counted

MOST_COLUMNS = 40
MOST_TESTS = 30


def shown_columns(names: list[str], exact: Solution) -> list[str]:
    """All columns, or for a wide table those of the first tests and then those with the largest shares."""
    tests = [set(test) for test in exact.tests[:MOST_TESTS]] or [set()]
    used, shares = set.union(*tests), exact.shares or {}
    if len(names) > MOST_COLUMNS:
        names = [name for name in names if name in used or shares.get(name)]
    ranked = sorted(names, key=lambda name: (name not in tests[0], name not in used, -shares.get(name, 0)))
    kept = set(ranked[:MOST_COLUMNS])
    return [name for name in names if name in kept]


def _dots(names: list[str], exact: Solution) -> dict[str, object]:
    """The tests and the columns of the dot matrix. If not all their columns fit: as many tests as differ in few."""
    tests = [set(test) for test in exact.tests[:MOST_TESTS]]
    if len(set[str]().union(*tests)) <= MOST_COLUMNS or len(tests) < 2:
        return {"tests": tests, "columns": shown_columns(names, exact), "shared": None, "unshown": 0}
    count, differing = 2, tests[0] ^ tests[1]
    while count < len(tests) and len(wider := differing | (tests[0] ^ tests[count])) <= MOST_COLUMNS:
        count, differing = count + 1, wider
    return {
        "tests": tests[:count],
        "columns": [name for name in names if name in differing][:MOST_COLUMNS],
        "shared": len(tests[0] - differing),
        "unshown": max(0, len(differing) - MOST_COLUMNS),
    }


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
        "dots": _dots(names, exact),
        "gain": gain_of(exact, exact.length, exact.cost),
        "width": len(names),
        "twins": [group for group in exact.twins if not exact.shares or exact.shares[group[0]]],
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
