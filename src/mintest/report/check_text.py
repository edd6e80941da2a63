"""A `Check` as text."""

from ..model.results import Check
from .solution_text import inseparable_lines
from .wording import MOST_NAMES, counted, flowing, pair

MOST_PAIRS = 5


def _verdict(check: Check) -> list[str]:
    far = (check.distance or 1) > 1
    asked = f" at distance {check.distance}" if far else f" at tolerance {check.tolerance:,}" if check.tolerance else ""
    left = f"it leaves {counted(check.unseparated_pairs or 0, 'pair')} together"
    if check.unseparated:
        rows = pair(check.unseparated)
        fault = (
            f"{left}, such as {rows}"
            if check.tolerance
            else f"rows {rows} are {'separated too seldom' if far else 'not told apart'}"
        )
        return [f"Not a test{asked}: {fault}."]
    if check.lacking:
        return [f"Not a test: it lacks the included column {check.lacking[0]}."]
    size = counted(len(check.test), "column") + asked + ("" if check.cost is None else f", costing {check.cost}")
    size += f" ({left})" * bool(check.tolerance)
    if check.removable is not None:
        return [f"A test of {size}, but not dead-end: {check.removable} can be removed."]
    reason = "  {} is needed for {}" if far else "  only {} separates {}"
    lines = [reason.format(name, pair(rows)) for name, rows in check.witnesses.items() if not check.tolerance]
    more = [f"  and so for {len(lines) - MOST_NAMES:,} more; --json gives them all"] * (len(lines) > MOST_NAMES)
    return [f"A dead-end test of {size}.", *lines[:MOST_NAMES], *more]


def check_lines(check: Check) -> list[str]:
    closest = [f"({first}, {second})" for first, second in check.closest_pairs or []]
    lines = _verdict(check)
    if closest:
        shown = closest[:MOST_PAIRS] + ["..."] * (len(closest) > MOST_PAIRS)
        lines += flowing("Distance", [f"{check.achieved_distance}; the closest pairs are {shown[0]}", *shown[1:]])
    return lines + inseparable_lines(check.inseparable_pairs or 0, check.inseparable or [])
