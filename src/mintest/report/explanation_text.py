"""An `Explanation` as text, in the order of the paper's steps."""

from ..model.results import Estimation, Explanation, Round
from .wording import counted, flowing, listed, percent, some, work_done

MOST = 40
INDENT = 3


def _items(items: list[str], separator: str = ", ") -> list[str]:
    return flowing("", some(items, MOST), separator, INDENT)


def _mandatory(steps: Explanation) -> list[str]:
    assert steps.whole is not None and steps.near_pairs is not None
    first, second = steps.stage_pairs
    lines = ["", "2. Find the mandatory columns"]
    if steps.near_pairs < steps.whole.pairs:
        share = percent(steps.near_pairs / steps.whole.pairs)
        lines.append(
            f"   {steps.near_pairs:,} of {steps.whole.pairs:,} pairs ({share}) have counts of ones that differ by 1."
        )
    lines.append(f"   Compared: {counted(first, 'pair')} in the sorted rows, then {second:,} inside blocks.")
    found = [
        f"{name}: {', '.join('-'.join(rows) for rows in pairs) or 'included'}"
        for name, pairs in steps.mandatory.items()
    ]
    return lines + [f"   {text}" for text in some(found, MOST) or ["There is none."]]


def _blocks(steps: Explanation) -> list[str]:
    assert steps.block_count is not None and steps.pairs_left is not None
    lines = ["", f"3. Partition the rows by {listed(steps.mandatory)}"]
    for block in steps.blocks[:MOST]:
        key = ("" if all(len(value) == 1 for value in block.key) else " ").join(block.key)
        lines += flowing(
            f"   {key or 'all'}:",
            block.rows[:MOST] + [f"and {block.size - MOST:,} more"] * (block.size > MOST),
            indent=len(key or "all") + 5,
        )
    return [*lines, f"   {counted(steps.block_count, 'block')}, with {counted(steps.pairs_left, 'pair')} left inside."]


def _estimation(title: str, form: Estimation, forced: int | None) -> list[str]:
    if not form.pairs:
        return [f"   {title}: no pair is left."]
    return [
        f"   {title}: P = {form.pairs:,}, 1/P = {1 / form.pairs:.5g}",
        *flowing(
            "     unseparated", some([f"{name} {left:,}" for name, left in form.unseparated.items()], MOST), indent=18
        ),
        *flowing(
            "     beta", some([f"{length}: {beta:.5g}" for length, beta in enumerate(form.betas, 1)], MOST), indent=18
        ),
        *flowing(
            "     estimates",
            [
                f"{name} {value}" if forced is None else f"{name} {forced} + {value - forced}"
                for name, value in form.estimates.items()
            ],
            indent=18,
        ),
    ]


def _round(step: Round, forced: int) -> list[str]:
    size, lines = (
        step.length - forced,
        ["", f"5. Length {step.length} ({forced} + {step.length - forced}): check that nothing shorter exists"],
    )
    if refinement := step.refinement:
        z2 = "does not apply" if refinement.z2 is None else f"= {refinement.z2:,}"
        lines.append(f"   z1 = {refinement.z1:,}, z2 {z2}: the route of Theorem {refinement.route[-1]}.")
        if refinement.theorem2_sets:
            sets = counted(refinement.theorem2_sets, "set")
            lines.append(
                f"   Theorem 2: {refinement.crowded_sets:,} of {sets} of {size - 2} leave three equal subrows."
            )
        outcome = "the last is a local test" if refinement.found_shorter else "none is a local test"
        lines.append(
            f"   Theorem 1: {counted(refinement.theorem1_sets, 'set')} of {size - 1} left to check; {outcome}."
        )
    else:
        lines.append("   Not needed here.")
    if step.sets:
        built = (
            "one is a test that is not dead-end"
            if step.outcome == "lowered"
            else f"{step.sets - step.tests:,} are not local tests, {step.tests:,} are"
        )
        lines += [
            "",
            "6. Build the tests",
            f"   Of {counted(step.sets, 'set')} of {counted(size, 'free column')}, {built}.",
        ]
    decision = {
        "lowered": "A shorter test exists: lower the length.",
        "raised": "There is no test: raise the length.",
        "kept": "Tests exist and all are dead-end (Theorems 4 and 5): the length stands.",
    }
    return [*lines, "", "7. Check and correct", f"   {decision[step.outcome]}"]


def _result(steps: Explanation) -> list[str]:
    lines = []
    for number, test in enumerate(steps.tests):
        witnesses = steps.witnesses[number] if number < len(steps.witnesses) else {}
        alone = [f"{name} {'-'.join(rows)}" for name, rows in witnesses.items() if name not in steps.mandatory]
        lines += [f"   {listed(test)}", *(flowing("      alone:", alone) if alone else [])]
    found = "no length is proven" if steps.length is None else f"t0 = {steps.length}"
    found += "" if steps.count is None else f", {counted(steps.count, 'minimal test')}"
    stopped = (
        f"STOPPED, {'interrupted' if steps.interrupted else 'the time ran out'} (partial result): "
        if steps.partial
        else "Result: "
    )
    heading = ["", "The tests, each with a pair of rows that a free column alone separates:"] * bool(lines)
    return [*heading, *lines, "", f"{stopped}{found}; {work_done(steps)}."]


def explanation_lines(steps: Explanation) -> list[str]:
    forced, lines = len(steps.mandatory), ["1. Sort the rows as numbers", *_items(steps.sorted_rows)]
    if steps.stage_pairs:
        lines += _mandatory(steps)
    if steps.block_count is not None:
        lines += _blocks(steps)
    if steps.whole:
        lines += ["", "4. Estimate the length", *_estimation("Whole matrix", steps.whole, None)]
    if steps.local:
        lines += _estimation(
            f"Local, on {counted(len(steps.local.rows), 'row')} of the largest blocks", steps.local, forced
        )
    if steps.estimate is not None:
        lines.append(f"   The search starts from {steps.reading}: {steps.estimate}.")
    if steps.twins:
        lines += [
            "",
            "   Theorem 3: of these twins, the sets below take only the first.",
            *_items([" = ".join(group) for group in steps.twins], "; "),
        ]
    for step in steps.rounds:
        lines += _round(step, forced)
    return lines + _result(steps)
