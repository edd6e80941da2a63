"""The plots of how the heuristics and estimates did. Each kind of failure has one colour in all of them."""

import math
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from ...report.figures import BLUE, GREEN, GREY, ORANGE, RED, new_figure, tidy
from ..heuristics.replies import FAILURES, OUTCOMES
from ..outcomes import Tried, tried
from ..records import Record
from ..statistics import by_density, grouped, mean
from .curves import draw_curve, plain
from .view import View, telling

MOST_PANELS, MOST_NAMES = 6, 6
BANDS = {
    -2: ("2 or more too low", "#08519c"),
    -1: ("1 too low", "#9ecae1"),
    0: ("minimal", GREEN),
    1: ("1 too high", "#fdd49e"),
    2: ("2 or more too high", RED),
}
FAILURE_COLOURS = dict(zip(FAILURES, ("#882e72", "#1f2937", "#8c6d31"), strict=True))


def _bars(records: list[Record], names: list[str]) -> Figure:
    trials = {name: trial for name in reversed(names) if (trial := tried(records, name))}
    figure = new_figure(8.5, 1.5 + 0.3 * len(trials))
    axes, left = figure.subplots(), np.zeros(len(trials))
    bands = {
        band: [np.sum(np.clip(trial.answered, -2, 2) == error) / len(trial) for trial in trials.values()]
        for error, band in BANDS.items()
    }
    for kind, colour in FAILURE_COLOURS.items():
        bands[OUTCOMES[kind], colour] = [trial.share(kind).value for trial in trials.values()]
    for (label, colour), widths in bands.items():
        if any(widths):
            bars = axes.barh(range(len(trials)), widths, left=left, color=colour, label=label)
            texts = [f"{width:.0%}" if width >= 0.05 else "" for width in widths]
            ink = "black" if label.startswith("1 ") else "white"
            axes.bar_label(bars, texts, label_type="center", color=ink, fontsize=9)
            left += widths
    axes.set_yticks(range(len(trials)), map(plain, trials))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_xlim(0, 1)
    tidy(axes, "share of the cases", "")
    if trials:
        figure.legend(loc="outside upper center", ncols=5, frameon=False, fontsize=9)
    return figure


def accuracy_plot(view: View) -> Figure:
    return _bars(view.judged, view.leading)


def estimates_plot(view: View) -> Figure:
    return _bars(telling(view.records), view.estimates)


def _label_cell(axes: Axes, row: int, column: int, trial: Tried) -> None:
    """Failures take their share of the cell, and then its figure is that share."""
    edge, value = column + 0.5, mean(trial.answered).value
    for kind, colour in FAILURE_COLOURS.items():
        if width := trial.share(kind).value:
            edge -= width
            axes.add_patch(Rectangle((edge, row - 0.5), width, 1, color=colour, linewidth=0))
    text = f"{value:.0f}" if abs(value) >= 9.95 else f"{round(value, 1) + 0.0:.1f}"
    ink, box = "white" if abs(value) > 6 else "black", None
    if failed := trial.share(*FAILURES).value:
        text, ink, box = f"{math.ceil(round(100 * failed, 6))}%", "black", {"color": "white", "pad": 0.8}
    axes.text(column, row, text, ha="center", va="center", fontsize=7, color=ink, bbox=box)


def errors_plot(view: View) -> Figure:
    groups, names = dict(list(by_density(view.judged).items())[:MOST_PANELS]), view.leading[:MOST_NAMES]
    names = names if view.brought else names[:4]
    rows, columns = (
        sorted({record[key] for group in groups.values() for record in group}) for key in ("rows", "columns")
    )
    width, height = len(names) * max(1.7, 0.3 * len(columns)), len(groups) * max(1, 0.22 * len(rows))
    figure = new_figure(max(7, 1 + width), 1.3 + height)
    panels = figure.subplots(len(groups), len(names), sharex=True, sharey=True, squeeze=False)
    colours = colormaps["RdBu_r"].with_extremes(bad="#d9d9d9")
    for line, (density, group) in zip(panels, groups.items(), strict=True):
        cells = grouped(group, lambda record: (rows.index(record["rows"]), columns.index(record["columns"])))
        for axes, name in zip(line, names, strict=True):
            values = np.full((len(rows), len(columns)), math.nan)
            for place, cell in cells.items():
                if trial := tried(cell, name):
                    values[place] = mean(trial.answered).value
                    _label_cell(axes, *place, trial)
            axes.imshow(values, cmap=colours, norm=SymLogNorm(2, vmin=-30, vmax=30), aspect="auto", origin="lower")
            axes.set_xticks(range(len(columns)), map(str, columns), fontsize=8)
            axes.set_yticks(range(len(rows)), map(str, rows), fontsize=8)
            axes.set_title(plain(name) if density == next(iter(groups)) else "", fontsize=9)
            axes.set_xlabel("columns" * (density == next(reversed(groups))))
        line[0].set_ylabel(f"density {density}\nrows")
    met = {outcome for name in names for outcome in tried(view.judged, name).outcomes}
    if key := [Patch(color=colour, label=OUTCOMES[kind]) for kind, colour in FAILURE_COLOURS.items() if kind in met]:
        title = "A percentage is the share of cases with no length:"
        figure.legend(handles=key, title=title, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    figure.suptitle("Mean error: red is too high, blue too low, grey has no case", fontsize=11)
    return figure


def widths_plot(view: View) -> Figure:
    groups = grouped((each for group in by_density(view.judged).values() for each in group), lambda it: it["columns"])
    trials = {name: {width: tried(group, name) for width, group in groups.items()} for name in view.leading}
    met = [kind for kind in FAILURES if any(kind in each.outcomes for by in trials.values() for each in by.values())]
    figure = new_figure(10, 3.4 + 2.2 * bool(met))
    across = max(1, len(met))
    layout = [["exact"] * across + ["off"] * across, *[[kind for kind in met for _ in range(2)]] * bool(met)]
    shares = figure.subplot_mosaic(layout, height_ratios=[3, 2][: len(layout)])  # type: ignore[arg-type]
    off = shares.pop("off")
    colours = cycle((RED, ORANGE, BLUE, GREEN, "#cc79a7", GREY, "#56b4e9"))
    for (name, by_width), colour in zip(trials.items(), colours, strict=False):
        for kind, axes in shares.items():
            points = {width: each.share(kind) for width, each in by_width.items()}
            if kind == "exact" or any(point.value for point in points.values()):
                draw_curve(axes, points, name * (kind == "exact"), colour)
        sound = {width: each for width, each in by_width.items() if each.share(*FAILURES).value < 0.5}
        draw_curve(off, {width: each.mean_absolute_error for width, each in sound.items()}, "", colour)
    for kind, axes in shares.items():
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.set_ylim(-0.03, 1.03)
        tidy(axes, "columns", OUTCOMES[kind])
    off.set_yscale("symlog", linthresh=0.5)
    off.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    off.set_yticks([tick for tick in (0, 0.25, 0.5, 1, 2, 5, 10, 20) if tick <= off.get_ylim()[1]])
    off.set_ylim(bottom=0)
    tidy(off, "columns", "mean absolute error" + ",\nwhere most cases have a length" * bool(met))
    figure.legend(loc="outside right upper", frameon=False, fontsize=9)
    return figure
