"""The minimal length and the number of minimal tests against rows and columns, beside their fitted laws."""

import math
from operator import itemgetter

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, StrMethodFormatter

from ...report.figures import BLUE, GREEN, GREY, ORANGE, new_figure, tidy
from ..records import Record
from ..statistics import grouped, mean, median
from .law import entropy_of, fit, fitted_cases
from .view import View


def _widest_range(cases: list[Record], fixed: str, across: str) -> list[Record]:
    """The cases with that value of `fixed` at which `across` takes the most values; of several, the largest."""
    groups = grouped(cases, lambda record: record[fixed])
    return groups[max(groups, key=lambda value: (len({record[across] for record in groups[value]}), value))]


def law_plot(view: View) -> Figure:
    cases, figure = fitted_cases(view.records), new_figure(10, 7)
    laws = {key: fit(cases, key) for key in ("length", "count")}
    densities = sorted({record["density"] for record in cases}, key=lambda label: (".." in label, entropy_of(label)))
    plain = [label for label in densities if ".." not in label] or densities
    colours = dict(zip((plain[0], plain[min(1, len(plain) - 1)], plain[-1]), (ORANGE, GREEN, BLUE), strict=True))
    panels = figure.subplots(2, 2, sharex="col")
    for (lengths, counts), fixed, across in zip(panels.T, ("columns", "rows"), ("rows", "columns"), strict=True):
        shown = _widest_range(cases, fixed, across)
        for density, colour in colours.items():
            cells = dict(
                sorted(grouped((each for each in shown if each["density"] == density), itemgetter(across)).items())
            )
            lengths.plot(
                list(cells), [mean(each["length"] for each in cell).value for cell in cells.values()], "o", color=colour
            )
            lengths.plot(
                list(cells),
                [mean(each["estimates"].get("product", math.nan) for each in cell).value for cell in cells.values()],
                "x:",
                color=colour,
            )
            counts.plot(
                list(cells),
                [median(each["count"] for each in cell).value for cell in cells.values()],
                "o",
                color=colour,
            )
            for axes, key in ((lengths, "length"), (counts, "count")):
                axes.plot(list(cells), [laws[key].at(cell[0]) for cell in cells.values()], color=colour)
        sizes = {each[across]: math.log2(each["rows"]) for each in sorted(shown, key=itemgetter(across))}
        lengths.fill_between(
            list(sizes), list(sizes.values()), 2 * np.array(list(sizes.values())), color=GREY, alpha=0.15, linewidth=0
        )
        lengths.set_title(f"{shown[0][fixed]} {fixed}", fontsize=11)
        counts.set(xscale="log", yscale="log")
        counts.set_xticks(list(sizes)[:: 1 + len(sizes) // 9])
        counts.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        counts.xaxis.set_minor_locator(NullLocator())
        tidy(lengths, "", "mean minimal length")
        tidy(counts, across, "median number of minimal tests")
    key_axes = panels[0, 0]
    for density, colour in colours.items():
        key_axes.plot([], [], "s", color=colour, label=f"density {density}")
    for style, label in (("o", "exact"), ("-", "fitted law"), ("x:", "the paper's estimate")):
        key_axes.plot([], [], style, color="black", label=label)
    key_axes.fill_between([], [], color=GREY, alpha=0.15, linewidth=0, label="log2(m) to 2 log2(m)")
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize=9)
    return figure
