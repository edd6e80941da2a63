"""What was asked, in the user's words: pairs that are separated or, with `cover`, rows that are covered."""

from collections.abc import Sequence
from decimal import Decimal

from ..model.results import Check, Curve, Doubt, Pair, Solution
from .wording import counted, flowing, listed, pair, percent, some

Result = Solution | Check | Curve
NAMED_ROWS = 8


def noun(result: Result) -> str:
    return "row" if result.cover else "pair"


def unmet(result: Result) -> str:
    return "uncovered" if result.cover else "together"


def named(result: Result, rows: Sequence[str]) -> str:
    """A pair in a sentence. The second of a covered one is the row of zeros."""
    return rows[0] if result.cover else pair(rows)


def items(result: Result, pairs: Sequence[Pair]) -> list[str]:
    return [first if result.cover else f"({first}, {second})" for first, second in pairs]


def fault(result: Solution | Check, rows: Sequence[str]) -> str:
    far = (result.distance or 1) > 1
    if result.cover:
        return f"row {rows[0]} is {'covered too seldom' if far else 'not covered'}"
    return f"rows {pair(rows)} are {'separated too seldom' if far else 'not told apart'}"


def inseparable_of(result: Result) -> list[str]:
    count, examples = result.inseparable_pairs or 0, result.inseparable or []
    if not count:
        return []
    if result.cover:
        rows = getattr(result, "uncovered", None) or items(result, examples)
        shown = listed(some(rows, NAMED_ROWS) if len(rows) == count else [*rows[:NAMED_ROWS], "and others"])
        return [f"No column covers {counted(count, 'row')}: {shown}.", "A test here covers all the other rows."]
    such_as = f"{'' if count == 1 else 'such as '}{pair(examples[0])}" if examples else "see the warning"
    which = "all rows apart" if result.against is None else f"{result.against} from all the others"
    return [
        f"No set of columns tells {which}: no column separates {counted(count, 'pair')} ({such_as}).",
        "A test here is a set of columns that separates all the other pairs.",
    ]


def gain_of(result: Solution | Curve, length: int, cost: Decimal | None) -> str | None:
    """A result that an earlier version stored does not have the totals."""
    if not result.columns:
        return None
    kept = f"{length:,} of {counted(result.columns, 'column')} ({percent(length / result.columns)})"
    if cost is None or result.total_cost is None:
        return kept
    return f"{kept}, at a cost of {cost} out of {result.total_cost} ({percent(float(cost / result.total_cost))})"


def question_of(solution: Solution) -> list[str]:
    """What a test is, where that is not the usual."""
    asked = [f"A test tells {solution.against} from all the others (against)."] * (solution.against is not None)
    asked += ["A test covers every row: one of its columns is not 0 there (cover)."] * bool(solution.cover)
    if solution.tolerance:
        rows = " of rows" * (not solution.cover)
        return [
            *asked,
            f"A test may leave {counted(solution.tolerance, noun(solution))}{rows} {unmet(solution)} (tolerance).",
        ]
    if (solution.distance or 1) > 1:
        each = "covers each row" if solution.cover else "separates each pair of rows"
        asked.append(f"A test {each} by {solution.distance} columns (distance).")
    if solution.short:
        example = "such as " * (solution.short_pairs != 1) + named(solution, solution.short[0])
        fewer = counted(solution.short_pairs or 0, noun(solution))
        asked.append(f"The table has fewer for {fewer} ({example}); there a test takes all.")
    return asked


def doubts_of(doubts: Sequence[Doubt]) -> list[str]:
    """Those on which the shown test rests come first."""
    return [f"THE TEST SHOWN RESTS ON THIS: {each.text}" for each in doubts if each.decisive] + [
        each.text for each in doubts if not each.decisive
    ]


def caveat(doubts: Sequence[Doubt]) -> str:
    """To follow the word "proven"."""
    rests = ", and the test rests on one" * any(each.decisive for each in doubts)
    return f"; the reading has {counted(len(doubts), 'doubt')}{rests}" if doubts else ""


def doubt_lines(doubts: Sequence[Doubt]) -> list[str]:
    return [line for text in doubts_of(doubts) for line in flowing("Doubt", text.split(" "), " ")]
