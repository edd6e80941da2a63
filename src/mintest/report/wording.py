"""Small pieces of wording and layout that the text reports share."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate

from ..model.results import Corrected, Explanation
from .safe import for_terminal

WIDTH = 100
LABEL = 14
LONG_NUMBER = 10**24
MOST_NAMES = 60


def counted(count: int, noun: str) -> str:
    return f"{readable(count)} {noun}{'s' * (count != 1)}"


def counted_at_least(count: int, noun: str) -> str:
    """A long number is rounded down, so that the claim stays true."""
    unit = 10 ** (Decimal(count).adjusted() - 1) if count >= LONG_NUMBER else 1
    return f"at least {counted(count // unit * unit, noun).removeprefix('about ')}"


def in_full(number: int) -> str:
    return f"{Decimal(number):,}"  # Python refuses to print an integer of thousands of digits


def readable(number: int) -> str:
    return in_full(number) if number < LONG_NUMBER else f"about {rough_number(number)}"


def percent(share: float | None) -> str:
    """A share that never rounds to none or all."""
    if share is None:
        return "n/a"
    if 0 < share < 0.001:
        return "<0.1%"
    return ">99.9%" if 0.999 < share < 1 else f"{100 * share:.1f}%".replace(".0%", "%")


def duration(seconds: float) -> str:
    return f"{seconds:.3f} s" if seconds < 1 else f"{seconds:.1f} s"


def rough_number(number: int) -> str:
    """Two significant digits."""
    rounded = Decimal(f"{Decimal(number):.1e}")
    for name, size in (("trillion", 10**12), ("billion", 10**9), ("million", 10**6)):
        if size <= rounded < 10**15:
            return f"{(rounded / size).normalize():f} {name}"
    return f"{int(rounded):,}" if rounded < 10**6 else f"{rounded:.1e}".replace("e+", "e")


def rough_duration(seconds: float) -> str:
    for unit, size in (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * size:
            return f"{rough_number(round(seconds / size))} {unit}s"
    return f"{rough_number(max(1, round(seconds)))} s"


def work_done(run: Corrected | Explanation) -> str:
    checked = f"{counted(run.subsets_checked, 'subset')} checked, {counted(run.pairs_compared, 'pair')} compared"
    return f"{counted(run.corrections, 'correction')}, {checked}, {duration(run.seconds)}"


def some(items: Sequence[str], most: int) -> list[str]:
    return [*items[:most], f"and {len(items) - most:,} more"] if len(items) > most else list(items)


def fitting(items: Sequence[str], lines: int) -> list[str]:
    """As many as about so many lines have room for, and at least one."""
    ends = accumulate(len(item) + 2 for item in items[: lines * WIDTH])
    return some(items, max(1, sum(end <= lines * (WIDTH - LABEL) for end in ends)))


def listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "(no column)"


def pair(rows: Sequence[str]) -> str:
    return f"{rows[0]} and {rows[1]}"


def flowing(label: str, items: Iterable[str], separator: str = ", ", indent: int = LABEL) -> list[str]:
    """A label, then items that wrap under the first of them."""
    lines, empty = [label.ljust(indent - 1) + " "], True
    for item in map(for_terminal, items):
        if not empty and len(lines[-1]) + len(item) + len(separator) > WIDTH:
            lines[-1] += separator.rstrip()
            lines.append(" " * indent + item)
        else:
            lines[-1] += item if empty else separator + item
        empty = False
    return lines


def line(label: str, text: str) -> str:
    return f"{label.ljust(LABEL - 1)} {text}"


def labelled(label: str, texts: Sequence[str]) -> list[str]:
    return [line("" if at else label, text) for at, text in enumerate(texts)]


def grid(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    """Rows in aligned columns: the first to the left, the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        (
            indent
            + "  ".join(
                cell.rjust(width) if at else cell.ljust(width)
                for at, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
        ).rstrip()
        for row in rows
    ]
