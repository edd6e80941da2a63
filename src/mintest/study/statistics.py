"""Shares, means and medians of records, with 95% intervals."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, SupportsFloat, TypeVar

import numpy as np

from .records import Record

Key = TypeVar("Key", bound=Hashable)

Z = 1.96


class Interval(NamedTuple):
    value: float
    low: float
    high: float

    def as_percent(self) -> str:
        return (
            "n/a" if math.isnan(self.value) else f"{100 * self.value:.1f}% ({100 * self.low:.1f}–{100 * self.high:.1f})"
        )

    def as_mean(self) -> str:
        return (
            "n/a"
            if math.isnan(self.value)
            else f"{self.value:.2f}" + (f" ± {self.high - self.value:.2f}" if math.isfinite(self.high) else "")
        )

    def as_ratio(self) -> str:
        return "n/a" if math.isnan(self.value) else "{} ({}–{})".format(*map(figure, self))


NOTHING = Interval(math.nan, math.nan, math.nan)


def figure(value: float) -> str:
    """Three significant digits, written out."""
    if math.isinf(value):
        return "∞"
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


def short_time(seconds: float) -> str:
    if not math.isfinite(seconds):
        return "n/a" if math.isnan(seconds) else "∞"
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(float(f'{1000 * seconds:.2g}'))} ms"


def share(outcomes: Iterable[bool]) -> Interval:
    """With Wilson's interval."""
    flags = list(outcomes)
    if not flags:
        return NOTHING
    count, value = len(flags), sum(flags) / len(flags)
    centre, spread = value + Z**2 / (2 * count), Z * math.sqrt(value * (1 - value) / count + Z**2 / (4 * count**2))
    return Interval(value, *(min(1.0, max(0.0, (centre + side * spread) / (1 + Z**2 / count))) for side in (-1, 1)))


def mean(numbers: Iterable[float]) -> Interval:
    """With the normal interval."""
    values = np.array(list(numbers), float)
    if not len(values):
        return NOTHING
    spread = Z * values.std(ddof=1) / math.sqrt(len(values)) if len(values) > 1 else math.inf
    return Interval(values.mean(), values.mean() - spread, values.mean() + spread)


def median(numbers: Iterable[SupportsFloat]) -> Interval:
    """With the interval between order statistics."""
    values = sorted(map(float, numbers))
    if not values:
        return NOTHING
    rank = max(0, math.floor((len(values) - Z * math.sqrt(len(values))) / 2) - 1)
    return Interval(float(np.median(values)), values[rank], values[-1 - rank])


def sign_test(wins: int, losses: int) -> float:
    """The exact two-sided chance of a split at least so uneven, if either side is as likely to win."""
    count, fewer = wins + losses, np.arange(1, min(wins, losses) + 1)
    log_ways = np.cumsum([0, *np.log((count + 1 - fewer) / fewer)])
    return min(1.0, 2 * float(np.exp(log_ways - count * math.log(2)).sum()))


def grouped(records: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return groups


def proven(records: Iterable[Record]) -> list[Record]:
    """The cases whose minimal length is proven: only they can judge an estimate."""
    return [record for record in records if record["status"] in ("complete", "optimal")]


def unsettled(records: Iterable[Record]) -> list[Record]:
    """The proven cases whose mandatory columns are not already a test. On the others no estimate can be tried."""
    return [record for record in proven(records) if (record["mandatory"] or 0) < record["length"]]


def density_order(label: str) -> tuple[bool, float]:
    return ".." in label, float(label.partition("..")[0])


def by_density(records: Iterable[Record]) -> dict[str, list[Record]]:
    """The generated cases with nothing planted."""
    groups = grouped((record for record in records if record.get("planted") is False), lambda record: record["density"])
    return {label: groups[label] for label in sorted(groups, key=density_order)}
