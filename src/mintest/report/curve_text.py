"""A `Curve` as text."""

from ..model.results import Curve
from .question_text import caveat, doubt_lines, gain_of, noun, unmet
from .solution_text import TEST_LINES, inseparable_lines
from .wording import counted, fitting, flowing, grid, line, percent

MOST_LINES = 30


def headline(curve: Curve) -> str:
    last = curve.curve[-1]
    columns = counted(last.length, "column") + ("" if last.budget is None else f" for a budget of {last.budget}")
    if not last.unseparated_pairs:
        return f"A test of {columns} leaves none of the {curve.pairs:,} {noun(curve)}s {unmet(curve)}."
    proven = "at best" if last.unseparated_pairs == last.lower_bound else "at the best found"
    left = f"{last.unseparated_pairs:,} of {counted(curve.pairs, noun(curve))}"
    return f"With {columns}, {proven}, {left} stay {unmet(curve)}."


def status(curve: Curve) -> str:
    if not curve.partial:
        return f"Every point is proven{caveat(curve.doubts)}."
    why = "interrupted" if curve.interrupted else "the time ran out"
    return f"A point with a bound is NOT PROVEN: {why} (partial result). No columns can leave fewer than the bound."


def curve_table(curve: Curve) -> list[list[str]]:
    left, done = ("Rows left", "covered") if curve.cover else ("Pairs left", "told apart")
    priced = ["Budget", "Cost"] * (curve.total_cost is not None)
    return [[*priced, "Length", left, "Share", "Bound", f"Rows {done}, of {curve.rows:,}"]] + [
        [
            *(map(str, (point.budget, point.cost)) if priced else ()),
            str(point.length),
            f"{point.unseparated_pairs:,}",
            percent(point.share),
            "proven" if point.lower_bound == point.unseparated_pairs else f"{point.lower_bound:,}",
            f"{point.rows_told_apart:,}",
        ]
        for point in curve.curve
    ]


def _columns(curve: Curve) -> list[str]:
    """Of each point while they fit on a screen, and otherwise of the last."""
    lines = [text for each in curve.curve for text in flowing(f"  {each.budget or each.length}", each.test, indent=8)]
    if len(lines) <= MOST_LINES:
        return ["Columns:", *lines]
    last = flowing("", fitting(curve.curve[-1].test, TEST_LINES), indent=2)
    return ["The last point's columns:", *last, "--names FILE writes them all, and --json gives every point's."]


def curve_lines(curve: Curve) -> list[str]:
    inseparable, last = doubt_lines(curve.doubts) + inseparable_lines(curve), curve.curve[-1]
    heading, *rows = curve_table(curve)
    shown = rows[:: -1 - (len(rows) - 1) // MOST_LINES][::-1]
    fewer = [f"  {len(shown)} of the {len(rows):,} points are shown."] * (len(shown) < len(rows))
    gain = [line("Keeps", text)] if (text := gain_of(curve, last.length, last.cost)) else []
    return [
        headline(curve),
        status(curve),
        *gain,
        *inseparable,
        "",
        *grid([heading, *shown]),
        *fewer,
        "",
        *_columns(curve),
    ]
