"""A study's plots."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter, StrMethodFormatter

from ..report.figures import BLUE, GREEN, GREY, ORANGE, RED, new_figure, tidy
from .law_plot import law_plot
from .records import Record
from .sections import headline_names, telling
from .statistics import NOTHING, Interval, by_density, errors, grouped, guessers, mean, median, proven, share

MOST_PANELS, MOST_NAMES = 6, 4


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _accuracy(records: list[Record]) -> Figure:
    records = telling(records)
    names = [name for name in guessers(records) if errors(records, name)][::-1]
    figure = new_figure(8.5, 1.3 + 0.3 * len(names))
    axes, left = figure.subplots(), np.zeros(len(names))
    bands = [
        ("2 or more too low", "#08519c"),
        ("1 too low", "#9ecae1"),
        ("exact", GREEN),
        ("1 too high", "#fdd49e"),
        ("2 or more too high", RED),
    ]
    for error, (label, colour) in enumerate(bands, -2):
        widths = np.array([np.mean(np.clip(errors(records, name), -2, 2) == error) for name in names])
        bars = axes.barh([_plain(name) for name in names], widths, left=left, color=colour, label=label)
        axes.bar_label(
            bars,
            [f"{width:.0%}" if width >= 0.05 else "" for width in widths],
            label_type="center",
            color="black" if error % 2 else "white",
            fontsize=9,
        )
        left += widths
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_xlim(0, 1)
    tidy(axes, "share of the cases", "")
    figure.legend(loc="outside upper center", ncols=5, frameon=False, fontsize=9)
    return figure


def _errors(records: list[Record]) -> Figure:
    groups = dict(
        list(by_density(telling([record for record in records if record.get("planted") is False])).items())[
            :MOST_PANELS
        ]
    )
    names = headline_names(records)[:MOST_NAMES]
    rows, columns = (
        sorted({record[key] for group in groups.values() for record in group}) for key in ("rows", "columns")
    )
    width, height = len(names) * max(1.3, 0.3 * len(columns)), len(groups) * max(1, 0.22 * len(rows))
    figure = new_figure(max(6, 1 + width), 1 + height)
    panels = figure.subplots(len(groups), len(names), sharex=True, sharey=True, squeeze=False)
    colours = colormaps["RdBu_r"].with_extremes(bad="#d9d9d9")
    for line, (density, group) in zip(panels, groups.items(), strict=True):
        for axes, name in zip(line, names, strict=True):
            cells = grouped(group, lambda record: (record["rows"], record["columns"]))
            values = np.array(
                [[mean(errors(cells.get((row, column), []), name)).value for column in columns] for row in rows]
            )
            axes.imshow(values, cmap=colours, norm=SymLogNorm(2, vmin=-30, vmax=30), aspect="auto", origin="lower")
            for (row, column), value in np.ndenumerate(values):
                if not math.isnan(value):
                    text = f"{value:.0f}" if abs(value) >= 9.95 else f"{round(value, 1) + 0.0:.1f}"
                    axes.text(
                        column,
                        row,
                        text,
                        ha="center",
                        va="center",
                        fontsize=7,
                        color="white" if abs(value) > 6 else "black",
                    )
            axes.set_xticks(range(len(columns)), map(str, columns), fontsize=8)
            axes.set_yticks(range(len(rows)), map(str, rows), fontsize=8)
            axes.set_title(_plain(name) if density == next(iter(groups)) else "", fontsize=10)
        line[0].set_ylabel(f"density {density}\nrows")
    figure.supxlabel("columns", fontsize=10)
    figure.suptitle("Mean error: red is too high, blue too low, grey has no case", fontsize=11)
    return figure


def _curve(axes: Axes, points: Mapping[Any, Interval], label: str, colour: object) -> None:
    shown = sorted((across, *interval) for across, interval in points.items())
    shown = [point if math.isfinite(point[1]) else (point[0], *NOTHING) for point in shown]
    if shown:
        across, value, low, high = zip(*shown, strict=True)
        axes.plot(across, value, "o-", color=colour, markersize=3.5, label=_plain(label))
        axes.fill_between(across, low, high, color=colour, alpha=0.2, linewidth=0)


def _widths(records: list[Record]) -> Figure:
    figure = new_figure(10, 3.8)
    exact, off = figure.subplots(1, 2)
    groups = grouped(
        telling([record for record in records if record.get("planted") is False]), lambda record: record["columns"]
    )
    for name, colour in zip(
        headline_names(records), cycle((RED, ORANGE, BLUE, GREEN, "#cc79a7", GREY, "#56b4e9")), strict=False
    ):
        found = {width: errors(group, name) for width, group in groups.items()}
        _curve(exact, {width: share(error == 0 for error in each) for width, each in found.items()}, name, colour)
        _curve(off, {width: mean(map(abs, each)) for width, each in found.items()}, "", colour)
    exact.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    off.set_yscale("symlog", linthresh=0.5)
    off.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    off.set_yticks([tick for tick in (0, 0.25, 0.5, 1, 2, 5, 10, 20) if tick <= off.get_ylim()[1]])
    off.set_ylim(bottom=0)
    tidy(exact, "columns", "exact")
    tidy(off, "columns", "mean absolute error")
    figure.legend(loc="outside right upper", frameon=False, fontsize=9)
    return figure


def _cost(records: list[Record]) -> Figure:
    figure = new_figure(8.5, 3.8)
    axes = figure.subplots()
    searched = [record for record in proven(records) if record["length"] > record["mandatory"]]
    groups = grouped(searched, lambda record: record["columns"])

    def draw(label: str, colour: str, seconds: Callable[[Record], float | None]) -> None:
        times = {size: [seconds(record) or math.inf for record in group] for size, group in groups.items()}
        _curve(axes, {size: median(values) for size, values in times.items()}, label, colour)

    def method_seconds(start: str, record: Record) -> float | None:
        run = record["method"].get(start, {})
        return run["seconds"] if run.get("finished") else None

    draw("plain enumeration", GREY, lambda record: record["plain"]["seconds"])
    starts = dict.fromkeys(start for record in proven(records) for start in record["method"])
    for start, colour in zip(starts, cycle((ORANGE, RED, GREEN)), strict=False):
        draw(f"method from {start}", colour, partial(method_seconds, start))
    draw("engine, one thread", BLUE, lambda record: record["seconds"] if record["status"] == "complete" else None)
    axes.set_yscale("log")
    axes.set_title(
        "Cases that the mandatory columns do not settle.\nA point is absent where half of the runs hit their limit",
        fontsize=10,
    )
    tidy(axes, "columns", "median seconds")
    figure.legend(loc="outside right upper", frameon=False)
    return figure


def _mandatory(records: list[Record]) -> Figure:
    figure = new_figure(9, 3.5)
    having, near = figure.subplots(1, 2)
    groups = by_density(record for record in records if record.get("pairs") and record["pairs"]["all"])
    for number, (density, group) in enumerate(groups.items()):
        colour, cells = (
            colormaps["viridis"](0.9 * number / max(1, len(groups) - 1)),
            grouped(group, lambda record: record["columns"]),
        )
        _curve(
            having,
            {columns: share(bool(record["mandatory"]) for record in cell) for columns, cell in cells.items()},
            f"density {density}",
            colour,
        )
        _curve(
            near,
            {
                columns: mean(record["pairs"]["near"] / record["pairs"]["all"] for record in cell)
                for columns, cell in cells.items()
            },
            "",
            colour,
        )
    near.axhline(0.31, color=RED, linestyle="--", label="the paper's 31%")
    for axes, title in ((having, "Matrices with a mandatory column"), (near, "Pairs whose counts of ones differ by 1")):
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set_title(title, fontsize=10)
        tidy(axes, "columns", "")
    figure.legend(loc="outside right upper", frameon=False, fontsize=9)
    return figure


PLOTS = {
    "accuracy": _accuracy,
    "errors": _errors,
    "widths": _widths,
    "law": law_plot,
    "cost": _cost,
    "mandatory": _mandatory,
}
