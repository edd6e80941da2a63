"""A `Check` as text."""

from ..model.results import Check
from .question_text import doubt_lines, fault, items, named, noun, unmet
from .solution_text import inseparable_lines
from .wording import counted, fitting, flowing

MOST_PAIRS, MOST_REASONS = 5, 20


def _verdict(check: Check) -> list[str]:
    far = (check.distance or 1) > 1
    asked = f" at distance {check.distance}" if far else f" at tolerance {check.tolerance:,}" if check.tolerance else ""
    left = f"it leaves {counted(check.unseparated_pairs or 0, noun(check))} {unmet(check)}"
    if check.unseparated:
        why = (
            f"{left}, such as {named(check, check.unseparated)}" if check.tolerance else fault(check, check.unseparated)
        )
        return [f"Not a test{asked}: {why}."]
    if check.lacking:
        return [f"Not a test: it lacks the included column {check.lacking[0]}."]
    size = counted(len(check.test), "column") + asked + ("" if check.cost is None else f", costing {check.cost}")
    size += f" ({left})" * bool(check.tolerance)
    if check.removable is not None:
        return [f"A test of {size}, but not dead-end: {check.removable} can be removed."]
    reason = "  {} is needed for {}" if far else "  only {} covers {}" if check.cover else "  only {} separates {}"
    lines = [reason.format(name, named(check, rows)) for name, rows in check.witnesses.items() if not check.tolerance]
    more = [f"  and so for {len(lines) - MOST_REASONS:,} more; --json gives them all"] * (len(lines) > MOST_REASONS)
    return [f"A dead-end test of {size}.", *lines[:MOST_REASONS], *more]


def check_lines(check: Check) -> list[str]:
    closest, lines = items(check, check.closest_pairs or []), _verdict(check)
    if check.missed:
        first, *others = fitting(check.missed, 5)
        lines += flowing("Missed", [f"{counted(len(check.missed), 'row')}: {first}", *others])
    elif closest:
        shown = closest[:MOST_PAIRS] + ["..."] * (len(closest) > MOST_PAIRS)
        which = "the least covered rows" if check.cover else "the closest pairs"
        lines += flowing("Distance", [f"{check.achieved_distance}; {which} are {shown[0]}", *shown[1:]])
    return lines + doubt_lines(check.doubts) + inseparable_lines(check)
