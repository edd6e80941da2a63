"""The plots of what the paper's method costs and saves."""

import math
from collections.abc import Callable
from functools import partial
from itertools import cycle

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from ...report.figures import BLUE, GREEN, GREY, ORANGE, RED, new_figure, tidy
from ..records import Record
from ..statistics import by_density, grouped, mean, median, proven, share, unsettled
from .curves import draw_curve
from .view import View


def cost_plot(view: View) -> Figure:
    figure = new_figure(8.5, 3.8)
    axes = figure.subplots()
    groups = grouped([*unsettled(view.records), *view.unproven], lambda record: record["columns"])

    def draw(label: str, colour: str, seconds: Callable[[Record], float | None]) -> None:
        times = {size: [seconds(record) or math.inf for record in group] for size, group in groups.items()}
        draw_curve(axes, {size: median(values) for size, values in times.items()}, label, colour)

    def method_seconds(start: str, record: Record) -> float | None:
        run = record.get("method", {}).get(start, {})
        return run["seconds"] if run.get("finished") else None

    draw("plain enumeration", GREY, lambda record: record.get("plain", {}).get("seconds"))
    starts = dict.fromkeys(start for record in proven(view.records) for start in record["method"])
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


def mandatory_plot(view: View) -> Figure:
    figure = new_figure(9, 3.5)
    having, near = figure.subplots(1, 2)
    groups = by_density(record for record in view.records if record.get("pairs") and record["pairs"]["all"])
    for number, (density, group) in enumerate(groups.items()):
        colour, cells = (
            colormaps["viridis"](0.9 * number / max(1, len(groups) - 1)),
            grouped(group, lambda record: record["columns"]),
        )
        draw_curve(
            having,
            {columns: share(bool(record["mandatory"]) for record in cell) for columns, cell in cells.items()},
            f"density {density}",
            colour,
        )
        draw_curve(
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
