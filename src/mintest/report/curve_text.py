"""A `Curve` as text."""

from ..model.results import Curve
from .question_text import caveat, doubt_lines, noun, unmet
from .solution_text import inseparable_lines
from .wording import counted, flowing, grid, percent


def headline(curve: Curve) -> str:
    last = curve.curve[-1]
    columns = counted(last.length, "column")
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
    return [["Length", left, "Share", "Bound", f"Rows {done}, of {curve.rows:,}"]] + [
        [
            str(point.length),
            f"{point.unseparated_pairs:,}",
            percent(point.share),
            "proven" if point.lower_bound == point.unseparated_pairs else f"{point.lower_bound:,}",
            f"{point.rows_told_apart:,}",
        ]
        for point in curve.curve
    ]


def curve_lines(curve: Curve) -> list[str]:
    columns = [line for point in curve.curve for line in flowing(f"  {point.length}", point.test, indent=8)]
    inseparable = doubt_lines(curve.doubts) + inseparable_lines(curve)
    return [headline(curve), status(curve), *inseparable, "", *grid(curve_table(curve)), "", "Columns:", *columns]
