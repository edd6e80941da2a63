"""A `Curve` as one self-contained page."""

from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ..model.results import Curve
from .curve_text import curve_table, headline, status
from .figures import BLUE, GREEN, GREY, as_data_address, as_png, new_figure, tidy
from .pages import render
from .profile_picture import picture_of
from .question_text import doubts_of, inseparable_of, noun, unmet


def _plot(curve: Curve) -> str:
    figure, points = new_figure(9, 3.6), curve.curve
    pairs, rows = figure.subplots(1, 2)
    lengths, priced = [float(each.budget or each.length) for each in points], curve.total_cost is not None
    left, bounds = [each.unseparated_pairs for each in points], [each.lower_bound for each in points]
    pairs.plot(lengths, left, color=BLUE)
    for proven, face, label in ((True, BLUE, "proven best"), (False, "white", "best found")):
        if kept := [
            (at, each) for at, each, bound in zip(lengths, left, bounds, strict=True) if (bound == each) == proven
        ]:
            pairs.plot(*zip(*kept, strict=True), "o", color=BLUE, markerfacecolor=face, label=label, clip_on=False)
    if left != bounds:
        pairs.fill_between(lengths, bounds, left, color=BLUE, alpha=0.12, linewidth=0, label="down to the bound")
    if max(left) > 10 * max(1, min(bounds)):
        pairs.set_yscale("symlog", linthresh=1, linscale=0.5)
        pairs.set_ylim(min(bounds) / 2 if min(bounds) > 2 else 0, 2 * max(left))
    else:  # a logarithmic axis would have one tick at most
        pairs.set_ylim(0, 1.15 * max(1, *left))
        pairs.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    pairs.legend(frameon=False)
    rows.plot(lengths, [each.rows_told_apart for each in points], "o-", color=GREEN, clip_on=False)
    rows.axhline(curve.rows, color=GREY, linestyle=":")
    rows.set_ylim(0, 1.05 * max(1, curve.rows))
    rows.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    for axes, label in (
        (pairs, f"{noun(curve)}s left {unmet(curve)}"),
        (rows, "rows covered" if curve.cover else "rows told apart"),
    ):
        axes.xaxis.set_major_locator(MaxNLocator(6 if priced else 10, integer=not priced, min_n_ticks=1))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        tidy(axes, "budget" if priced else "number of columns", label)
    return as_data_address(as_png(figure))


def curve_page(curve: Curve) -> str:
    return render(
        "curve.html",
        exact=curve,
        title=headline(curve),
        status=status(curve),
        source=curve._table.description if curve._table else "",
        question=[],
        doubts=doubts_of(curve.doubts),
        inseparable=inseparable_of(curve),
        plot=_plot(curve),
        points=curve_table(curve),
        profiles=picture_of(curve._table, curve.curve[-1].test),
    )
