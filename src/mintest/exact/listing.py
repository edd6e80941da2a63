"""An answer's tests, checked against the table, and the `Solution` that presents them."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, zip_longest

import numpy as np

from ..hitting.families.family import Family
from ..hitting.reducing.problem import Part
from ..hitting.reducing.twins import Group
from ..hitting.rows.prepare import short_of
from ..hitting.rows.reliance import doubts_for
from ..model.errors import DisagreementError, Interrupted, SchedulerLost, StoppedError
from ..model.results import Factor, Solution, Test
from ..model.table import thresholds_of
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget
from .answer import LISTED_CHOICES, Answer, enumerate_again

NAMED_TOGETHER = 1000


def _groups(answer: Answer) -> list[Group]:
    return (
        sorted(answer.problem.forced + [group for part in answer.problem.parts for group in part.groups])
        if answer.problem
        else []
    )


def _common(answer: Answer) -> list[int]:
    return [group[0] for group in answer.problem.forced] if answer.problem else answer.rough_test


def _lift(answer: Answer, part: Part, sets: Words) -> Words:
    return part.lift(sets, answer.separator.columns) & ~bits.set_of(part.forced, answer.separator.columns)


def _nothing_fits(answer: Answer) -> bool:
    return (
        answer.question.max_length is not None
        and answer.upper > answer.question.max_length
        and not any(tally.count for tally in answer.tallies)
    )


def factors_of(answer: Answer, first_only: bool) -> list[Words]:
    """The sets found for each part, in the table's columns. A part with none yet gives its best test."""
    found = [tally.first() if first_only else tally.kept() for tally in answer.tallies]
    found += [bits.no_sets(1)] * (len(answer.bounds) - len(found))
    return [
        _lift(answer, bounds.part, sets if len(sets) else bounds.best[None])
        for bounds, sets in zip(answer.bounds, found, strict=True)
    ]


def family_of(answer: Answer, factors: list[Words]) -> Family:
    expand = answer.proven and not answer.question.one
    twins = {group[0]: group for group in _groups(answer) if len(group) > 1 and expand}
    return Family([bits.set_of(_common(answer), answer.separator.columns)[None], *factors], twins)


def best_test(answer: Answer) -> list[int]:
    lifted = [_lift(answer, bounds.part, bounds.best[None])[0] for bounds in answer.bounds]
    return sorted({*_common(answer), *(column for test in lifted for column in bits.members(test))})


def _blocks(answer: Answer, factors: list[Words]) -> Iterator[Words]:
    if _nothing_fits(answer):
        return
    if answer.question.dead_end and factors:
        sizes = bits.sizes(factors[0])
        for size in np.unique(sizes):
            yield from family_of(answer, [factors[0][sizes == size]]).blocks()
    else:
        yield from family_of(answer, factors).blocks()


def _all_blocks(answer: Answer, factors: list[Words], budget: Budget, start: int = 0) -> Iterator[Words]:
    """All tests. Parts too large to keep are enumerated again, and their tests then come in the engine's order."""
    for number, tally in enumerate(answer.tallies[start:], start):
        if answer.finished and not tally.whole:
            for sets in enumerate_again(answer, tally, budget):
                if len(sets):
                    batch = _lift(answer, tally.part, sets)
                    yield from _all_blocks(
                        answer, [*factors[:number], batch, *factors[number + 1 :]], budget, number + 1
                    )
            return
    yield from _blocks(answer, factors)


def _checked(answer: Answer, block: Words, budget: Budget) -> list[Test]:
    """The tests by name. An engine that worked from a sample of pairs has put each to the table already."""
    separator = answer.separator
    if answer.problem:
        sample = block[:1] if any(part.table for part in answer.problem.parts) and not separator.tolerance else block
        passed = separator.are_tests(sample, budget)
        if not passed.all():
            false = ", ".join(separator.table.names(bits.members(sample[~passed][0])))
            raise DisagreementError(f"{answer.engine.name} gave {false}, which the table shows not to be a test")
    return name_sets(separator.table.columns, block)


def name_sets(columns: tuple[str, ...], sets: Words) -> list[Test]:
    names = iter(np.array(columns, object)[np.nonzero(bits.unpack(sets, len(columns)))[1]].tolist())
    return [tuple(islice(names, size)) for size in bits.sizes(sets).tolist()]


def _all_tests(answer: Answer, time_limit: float | None) -> Iterator[Test]:
    with Budget(time_limit or None) as budget:
        for block in _all_blocks(answer, factors_of(answer, first_only=False), budget):
            yield from _checked(answer, block, budget)
            budget.check()


def _first_tests(answer: Answer, factors: list[Words], budget: Budget) -> list[Test]:
    """The length rests on a checked test, so the first is checked even with none to list, or no time left."""
    tests: list[Test] = []
    wanted = max(1, answer.question.listed)
    with suppress(StoppedError):
        for block in _blocks(answer, factors):
            for piece in (block,) if tests else (block[:1], block[1:]):
                if len(piece := piece[: wanted - len(tests)]):
                    tests += _checked(answer, piece, budget if tests else Budget(None))
            if len(tests) >= wanted:
                break
            budget.check()
    return tests[: answer.question.listed]


def _shares(answer: Answer) -> dict[str, float]:
    assert answer.problem is not None
    weighted = [(group, 1.0) for group in answer.problem.forced]
    for tally in answer.tallies:
        weighted += zip(tally.part.groups, tally.shares, strict=True)
    shares = {column: share / len(group) for group, share in weighted for column in group}
    return {name: shares.get(column, 0.0) for column, name in enumerate(answer.separator.table.columns)}


def _found(answer: Answer, factors: list[Words]) -> int:
    if _nothing_fits(answer):
        return 0
    counted = [tally.count for tally in answer.tallies if tally.count]
    return family_of(answer, factors[len(counted) :]).count() * math.prod(counted)


def _count_by_length(answer: Answer, found: int) -> dict[int, int]:
    forced = len(_common(answer))
    if not found or not answer.tallies or not answer.tallies[0].count:
        return {answer.upper: found} if found and answer.proven else {}
    tally = answer.tallies[0]
    return {forced + size: found // tally.count * count for size, count in sorted(tally.by_length.items())}


def _factored(answer: Answer, factors: list[Words]) -> tuple[list[int], list[Factor]]:
    """The columns that all tests found have in common, and the choices that are left."""
    common, product = _common(answer), []
    for tally, sets in zip_longest(answer.tallies, factors):
        size = max(1, tally.choices if tally else 1)
        shared = np.bitwise_and.reduce(sets)
        if size > len(sets):  # these are only the first sets
            shared &= _lift(answer, tally.part, tally.everywhere[None])[0]
        common += bits.members(shared)
        if size > 1:
            choices = name_sets(answer.separator.table.columns, sets[:LISTED_CHOICES] & ~shared)
            product.append(Factor(size=size, choices=choices))
    return sorted(common), product


def present(answer: Answer, budget: Budget) -> Solution:
    """Past the budget and its grace, this makes only a few passes over the table, for the first test."""
    grace, one_pass = budget.with_grace(), Budget(None)
    table, question, costs = answer.separator.table, answer.question, answer.question.costs
    factors = factors_of(answer, first_only=True)
    found, tests = _found(answer, factors), _first_tests(answer, factors, grace)
    complete = answer.finished and not question.one
    lengths = [min(tally.by_length) for tally in answer.tallies if tally.count and costs]
    length = (
        len(_common(answer))
        + sum(lengths)
        + sum(int(bits.sizes(bounds.best)) for bounds in answer.bounds[len(lengths) :])
    )
    by_counting = max(answer.counting.bound, len(answer.problem.forced if answer.problem else table.included))
    common, product = _factored(answer, factors) if found else ([], [])
    separator, shown = answer.separator, table.positions(tests[0]) if tests else best_test(answer)
    short, together, left = short_of(separator, one_pass), np.zeros((0, 2), np.int64), 0
    if separator.tolerance:
        together, left = separator.closer_than(bits.set_of(shown, separator.columns), 1, NAMED_TOGETHER, one_pass)
    return Solution(
        status="complete" if complete else "optimal" if answer.proven else "stopped",
        length=length,
        lower_bound=length if complete else max(by_counting, -(-answer.lower // int(answer.units.max(initial=1)))),
        count=found if complete else None,
        tests=tests,
        truncated=found > len(tests),
        mandatory=table.names(answer.problem.mandatory if answer.problem else table.included),
        inseparable_pairs=answer.inseparable.count,
        engine=answer.prover,
        counted_by="counter" if complete and answer.counted else None,
        seconds={"read": table.account.seconds, "solve": answer.seconds},
        partial=not answer.finished,
        interrupted=isinstance(answer.stop, Interrupted),
        scheduler_lost=isinstance(answer.stop, SchedulerLost) or None,
        found=found,
        inseparable=answer.inseparable.examples,
        twins=[table.names(group) for group in _groups(answer) if len(group) > 1],
        common=table.names(common),
        factors=product,
        shares=_shares(answer) if complete and not question.dead_end else None,
        cost=costs.amount(answer.upper) if costs else None,
        cost_lower_bound=costs.amount(answer.lower) if costs else None,
        count_by_length=_count_by_length(answer, found) if question.dead_end else None,
        max_length=question.max_length,
        distance=separator.distance,
        short_pairs=short.pairs,
        short=short.examples or None,
        tolerance=separator.tolerance,
        unseparated_pairs=left if separator.tolerance else None,
        unseparated=separator.name_with_copies(together, NAMED_TOGETHER) if separator.tolerance else None,
        thresholds=thresholds_of(table, shown),
        effort=dict(sum((bounds.effort for bounds in answer.bounds), Counter())) or None,
        columns=separator.columns,
        total_cost=costs.total if costs else None,
        doubts=doubts_for(separator, shown, grace),
        uncovered=separator.uncovered(one_pass),
        **table.account.asked,
        _table=table,
        _all_tests=partial(_all_tests, answer) if found > len(tests) else None,
    )
