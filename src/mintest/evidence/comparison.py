"""Holding two answers against each other."""

import numpy as np

from ..exact.answer import Answer
from ..hitting.families.tally import Tally
from ..model.errors import DisagreementError
from ..model.results import Confirmation
from ..runtime import bits


def _same_tests(first: Tally, second: Tally) -> bool:
    if first.count != second.count or min(first.by_length, default=0) != min(second.by_length, default=0):
        return False
    if first.whole and second.whole:
        return np.array_equal(bits.in_table_order(first.kept()), bits.in_table_order(second.kept()))
    return np.array_equal(first.first(), second.first())


def compare_answers(answer: Answer, other: Answer) -> Confirmation:
    """How much of a proven answer the other one confirms. Raises `DisagreementError` if it contradicts any."""
    names = f"{answer.engine.name} and {other.engine.name}"
    if not other.lower <= answer.upper <= other.upper:
        raise DisagreementError(
            f"{names} disagree: the optimum is {answer.upper}, or between {other.lower} and {other.upper}"
        )
    listed = answer.finished and other.finished and answer.question.one == other.question.one
    if listed and not all(_same_tests(*tallies) for tallies in zip(answer.tallies, other.tallies, strict=True)):
        counts = [[tally.count for tally in side.tallies] for side in (answer, other)]
        raise DisagreementError(
            f"{names} disagree on the tests: they count {counts[0]} and {counts[1]} for the table's parts"
        )
    whole = not other.counted or all(tally.whole for tally in answer.tallies)
    return Confirmation(
        engine=other.engine.name,
        confirmed=("all" if whole else "count") if listed else "length" if other.proven else "nothing",
        seconds=other.seconds,
    )
