"""A `Solution` as text."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from ..model.results import Solution, Test
from .question_text import Result, caveat, doubt_lines, gain_of, inseparable_of, items, noun, question_of, unmet
from .wording import (
    LONG_NUMBER,
    MOST_NAMES,
    WIDTH,
    counted,
    counted_at_least,
    duration,
    fitting,
    flowing,
    in_full,
    labelled,
    line,
    listed,
    percent,
    readable,
)

TEST_LINES, LIST_LINES, LONG_TESTS = 10, 3, 4  # lines for a test and for any other list; long tests shown unasked
MOST_CHOICE_NAMES = 8
MOST_CHOICES = 4
MOST_SHARES = 12
FACTOR_LINES = 14


def kind_of(solution: Solution) -> str:
    return (
        "dead-end test"
        if solution.count_by_length is not None
        else "minimal test"
        if solution.cost is None
        else "cheapest test"
    )


def inseparable_lines(result: Result) -> list[str]:
    return labelled("Uncovered" if result.cover else "Inseparable", inseparable_of(result))


def summary(solution: Solution) -> list[str]:
    return [
        *labelled("Question", question_of(solution)),
        *proven_lines(solution),
        *doubt_lines(solution.doubts),
        *inseparable_lines(solution),
    ]


def _gain(solution: Solution) -> list[str]:
    length = len(solution.tests[0]) if solution.tests else solution.length
    gain = gain_of(solution, length, solution.cost) if solution.count_by_length is None else None
    return [line("Keeps", gain)] if gain else []


def proven_lines(solution: Solution) -> list[str]:
    """What is proven, and what is not."""
    why = (
        "interrupted"
        if solution.interrupted
        else "the scheduler was lost"
        if solution.scheduler_lost
        else "the time ran out"
    )
    label, best, bound = (
        ("Length", solution.length, solution.lower_bound)
        if solution.cost is None
        else ("Cost", solution.cost, solution.cost_lower_bound)
    )
    if solution.status == "stopped":
        return [line(label, f"between {bound} and {best}: NOT PROVEN, {why} (partial result)"), *_gain(solution)]
    proven = f"{best}, proven minimal by {solution.engine} in {duration(solution.seconds['solve'])}"
    lines = [line(label, proven + caveat(solution.doubts))]
    bounded = "" if solution.max_length is None else f" of at most {counted(solution.max_length, 'column')}"
    if solution.count is not None:
        lines.append(line("Count", counted(solution.count, kind_of(solution)) + bounded))
        lines += [line("", f"exactly {in_full(solution.count)}")] * (solution.count >= LONG_NUMBER)
    elif solution.partial:
        found = counted_at_least(solution.found, kind_of(solution))
        lines.append(line("Count", f"{found}{bounded}: {why} (partial result)"))
    if solution.count_by_length:
        lines += flowing(
            "By length", (f"{length}: {count:,}" for length, count in solution.count_by_length.items()), "; "
        )
    return [*lines, *flowing("Mandatory", fitting(solution.mandatory, LIST_LINES) or ["none"]), *_gain(solution)]


def _twins(solution: Solution) -> dict[str, str]:
    used = [group for group in solution.twins if not solution.shares or solution.shares[group[0]]]
    return {group[0]: f"({' | '.join(fitting(group, 1)).replace('| and ', '| any of ')})" for group in used}


def _factored(solution: Solution) -> list[str]:
    """The tests as a product, where that says more than their list."""
    if solution.count is None or solution.count <= max((factor.size for factor in solution.factors), default=1):
        return []
    twins = _twins(solution)
    common, factors = solution.common, solution.factors
    lines = ["", f"Every {kind_of(solution)} is made of these; (a | b) are twins, of which it takes any one:"]
    if common:
        lines += flowing("  all of", fitting([twins.get(name, name) for name in common], LIST_LINES))
    shown = 0
    while shown < len(factors) and len(lines) < FACTOR_LINES:
        factor, shown = factors[shown], shown + 1
        choices = [" + ".join(twins.get(name, name) for name in choice) for choice in factor.choices[:MOST_CHOICES]]
        if (longest := max(map(len, factor.choices))) > MOST_CHOICE_NAMES or max(map(len, choices)) > WIDTH:
            lines.append(f"  one of {readable(factor.size)} sets of up to {counted(longest, 'column')}")
        else:
            lines += flowing(f"  one of {factor.size:,}", choices + ["..."] * (factor.size > len(choices)), "  or  ")
    return lines + [f"  and {counted(len(factors) - shown, 'more choice')}"] * (len(factors) > shown)


def _shares(solution: Solution) -> list[str]:
    if not solution.shares or solution.count == 1:
        return []
    columns, twins = defaultdict(list), _twins(solution)
    later_twins = {name for group in solution.twins for name in group[1:]}
    for name, share in sorted(solution.shares.items(), key=lambda item: -item[1]):
        if share and name not in later_twins:
            columns[percent(share)].append(twins.get(name, name))
    lines = ["", f"Share of the {kind_of(solution)}s that hold a column{' (each twin has it)' * bool(twins)}:"]
    if len(columns) > MOST_SHARES // 2:
        return lines + flowing(
            "",
            fitting([f"{name} {share}" for share, names in columns.items() for name in names], TEST_LINES // 2),
            indent=2,
        )
    for label, names in columns.items():
        lines += flowing(f"  {label:>6}", fitting(names, 2))
    return lines


def changes(first: Test, other: Test) -> str:
    """A long test by what sets it apart from the first."""
    added, dropped = (
        [name for name in one if name not in two] for one, two in ((other, set(first)), (first, set(other)))
    )
    return f"as the first, with {listed(fitting(added, 1))} in place of {listed(fitting(dropped, 1))}"


def _is_long(test: Test) -> bool:
    return len(test) > MOST_NAMES or len(listed(test)) > 2 * WIDTH


def briefly(solution: Solution) -> Solution:
    """With fewer tests, if they are long."""
    long = len(solution.tests) > LONG_TESTS and _is_long(solution.tests[0])
    return replace(solution, tests=solution.tests[:LONG_TESTS], truncated=True) if long else solution


def tests(solution: Solution) -> list[str]:
    if not solution.tests:
        return []
    heading = f"First {len(solution.tests):,} of {readable(solution.found)} tests:" if solution.truncated else "Tests:"
    heading = "Best test found:" if solution.status == "stopped" else heading
    first, *others = solution.tests
    if not _is_long(first):
        return ["", heading, *(f"  {listed(test)}" for test in solution.tests)]
    lines = flowing("  1", shown := fitting(first, TEST_LINES), indent=6)
    for number, test in enumerate(others, 2):
        lines += flowing(f"  {number}", changes(first, test).split(" "), " ", indent=6)
    return ["", heading, *lines, *["--names FILE writes every column."] * (shown != list(first))]


def threshold_rows(solution: Solution) -> list[tuple[str, str]]:
    """Each column of the first test, with the ranges into which its thresholds cut it."""
    rows = []
    for name, cuts in (solution.thresholds or {}).items():
        ranges = cuts and [
            f"up to {cuts[0]}",
            *(f"{low} to {high}" for low, high in pairwise(cuts)),
            f"over {cuts[-1]}",
        ]
        rows.append((name, " | ".join(ranges) or "its values as they are"))
    return rows


def _first_test(solution: Solution) -> list[str]:
    which, lines = "first test" if solution.found > 1 else "test", []
    if rows := threshold_rows(solution):
        width = max(len(name) for name, _ in rows)
        lines += ["", f"Thresholds of the {which}:", *(f"  {name:{width}}  {ranges}" for name, ranges in rows)]
    if (left := solution.unseparated_pairs) is not None:
        named = items(solution, solution.unseparated or [])
        named = [each for each in fitting(named, LIST_LINES) if each in named]
        more = [f"and {left - len(named):,} more"] * (left > len(named))
        lines += ["", f"The {which} leaves {counted(left, noun(solution))} {unmet(solution)}{':' if left else '.'}"]
        lines += flowing("", named + more, indent=2) if left else []
    return lines


def solution_lines(solution: Solution) -> list[str]:
    return [*summary(solution), *_factored(solution), *_shares(solution), *tests(solution), *_first_test(solution)]
