"""A `Solution` as text."""

from collections import defaultdict
from itertools import pairwise

from ..model.results import Solution, Test
from .question_text import Result, caveat, doubt_lines, inseparable_of, items, noun, question_of, unmet
from .wording import (
    LONG_NUMBER,
    MOST_NAMES,
    counted,
    counted_at_least,
    duration,
    flowing,
    in_full,
    labelled,
    line,
    listed,
    percent,
    readable,
    some,
)

MOST_TEST_NAMES, MOST_CHOICE_NAMES = 300, 8
MOST_CHOICES = 4
MOST_SHARES = 12
MOST_FACTORS = 12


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
        return [line(label, f"between {bound} and {best}: NOT PROVEN, {why} (partial result)")]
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
    lines += flowing("Mandatory", some(solution.mandatory, MOST_NAMES) or ["none"])
    return lines


def _twins(solution: Solution) -> dict[str, str]:
    used = [group for group in solution.twins if not solution.shares or solution.shares[group[0]]]
    return {group[0]: f"({' | '.join(some(group, 8))})" for group in used}


def _factored(solution: Solution) -> list[str]:
    """The tests as a product, where that says more than their list."""
    if solution.count is None or solution.count <= max((factor.size for factor in solution.factors), default=1):
        return []
    twins = _twins(solution)
    common, factors = solution.common, solution.factors
    lines = ["", f"Every {kind_of(solution)} is made of these; (a | b) are twins, of which it takes any one:"]
    if common:
        lines += flowing("  all of", some([twins.get(name, name) for name in common], MOST_NAMES))
    for factor in factors[:MOST_FACTORS]:
        if (longest := max(map(len, factor.choices))) > MOST_CHOICE_NAMES:
            lines.append(f"  one of {readable(factor.size)} sets of up to {longest:,} columns")
            continue
        choices = [" + ".join(twins.get(name, name) for name in choice) for choice in factor.choices[:MOST_CHOICES]]
        lines += flowing(f"  one of {factor.size:,}", choices + ["..."] * (factor.size > len(choices)), "  or  ")
    return lines + [f"  and {counted(len(factors) - MOST_FACTORS, 'more choice')}"] * (len(factors) > MOST_FACTORS)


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
            "", some([f"{name} {share}" for share, names in columns.items() for name in names], MOST_NAMES), indent=2
        )
    for label, names in columns.items():
        lines += flowing(f"  {label:>6}", some(names, MOST_NAMES))
    return lines


def changes(first: Test, other: Test) -> str:
    """A long test by what sets it apart from the first."""
    added, dropped = (
        [name for name in one if name not in two] for one, two in ((other, set(first)), (first, set(other)))
    )
    return f"as the first, with {listed(some(added, MOST_NAMES))} in place of {listed(some(dropped, MOST_NAMES))}"


def tests(solution: Solution) -> list[str]:
    if not solution.tests:
        return []
    heading = f"First {len(solution.tests):,} of {readable(solution.found)} tests:" if solution.truncated else "Tests:"
    heading = "Best test found:" if solution.status == "stopped" else heading
    first, *others = solution.tests
    if len(first) <= MOST_NAMES:
        return ["", heading, *(f"  {listed(test)}" for test in solution.tests)]
    lines = flowing("  1", some(first, MOST_TEST_NAMES), indent=6)
    for number, test in enumerate(others, 2):
        lines += flowing(f"  {number}", changes(first, test).split(" "), " ", indent=6)
    return ["", heading, *lines, *["--json and --output give every column."] * (len(first) > MOST_TEST_NAMES)]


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
        named = items(solution, (solution.unseparated or [])[:MOST_NAMES])
        more = [f"and {left - len(named):,} more"] * (left > len(named))
        lines += ["", f"The {which} leaves {counted(left, noun(solution))} {unmet(solution)}{':' if left else '.'}"]
        lines += flowing("", named + more, indent=2) if left else []
    return lines


def solution_lines(solution: Solution) -> list[str]:
    return [*summary(solution), *_factored(solution), *_shares(solution), *tests(solution), *_first_test(solution)]
