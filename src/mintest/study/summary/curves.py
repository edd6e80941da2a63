"""What a study's plots share."""

import math
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...report.safe import for_terminal
from ..statistics import NOTHING, Interval

LONGEST_LABEL = 28


def plain(text: str) -> str:
    """Matplotlib reads a formula between dollars, and hides a label that starts with an underscore."""
    text = for_terminal(text)
    text = text if len(text) <= LONGEST_LABEL else f"…{text[1 - LONGEST_LABEL :]}"
    return " " * text.startswith("_") + text.replace("$", r"\$")


def draw_curve(axes: Axes, points: Mapping[Any, Interval], label: str, colour: object) -> None:
    shown = sorted((across, *interval) for across, interval in points.items())
    shown = [point if math.isfinite(point[1]) else (point[0], *NOTHING) for point in shown]
    if shown:
        across, value, low, high = zip(*shown, strict=True)
        axes.plot(across, value, "o-", color=colour, markersize=3.5, label=plain(label))
        axes.fill_between(across, low, high, color=colour, alpha=0.2, linewidth=0)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
