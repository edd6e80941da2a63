"""Having other engines find the answer again, from the reduced problem and nothing else."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..engines import make_engine
from ..exact.answer import Answer, find_answer
from ..hitting.tally import Tally
from ..model.errors import DisagreementError, InputError
from ..model.results import Confirmation
from ..runtime import bits
from ..runtime.budget import Budget, in_background, progress

CHOICES = {"cpsat": ["cpsat"], "sat": ["sat"], "both": ["cpsat", "sat"], "none": []}


def confirmers(choice: str, solved_by: str = "") -> list[str]:
    """The chosen solvers. One that gave the answer cannot confirm it, and the other takes its place."""
    if choice not in CHOICES:
        raise InputError(f"--confirm takes {', '.join(CHOICES)}, not {choice!r}")
    return [name for name in CHOICES["both" if solved_by in CHOICES[choice] else choice] if name != solved_by]


def confirm(answer: Answer, choice: str, threads: int, budget: Budget) -> list[Confirmation]:
    """Run the chosen solvers side by side. Raises `DisagreementError` if one contradicts the answer."""
    names = confirmers(choice, answer.engine.name)
    if not answer.proven or budget.expired:
        return [Confirmation(engine=name, confirmed="nothing", seconds=0.0) for name in names]
    engines = [make_engine(name, max(1, threads // len(names))) for name in names]
    question = answer.question if answer.finished else replace(answer.question, one=True)
    again = partial(find_answer, answer.separator, answer.inseparable, question, confirming=answer.problem)
    own = budget.share()
    try:
        running = [in_background(partial(again, engine, own)) for engine in engines]
        confirmations = []
        for name, future in zip(names, running, strict=True):
            progress.info("%s", f"confirming by {name}")
            confirmations.append(_compare(answer, future.result()))
        return confirmations
    finally:
        own.cancel()


def _same_tests(first: Tally, second: Tally) -> bool:
    if first.by_length != second.by_length:
        return False
    if first.whole and second.whole:
        return np.array_equal(bits.in_table_order(first.kept()), bits.in_table_order(second.kept()))
    return np.array_equal(first.first(), second.first())


def _compare(answer: Answer, other: Answer) -> Confirmation:
    names = f"{answer.engine.name} and {other.engine.name}"
    if not other.lower <= answer.upper <= other.upper:
        raise DisagreementError(
            f"{names} disagree: the optimum is {answer.upper}, or between {other.lower} and {other.upper}"
        )
    listed = answer.finished and other.finished
    if listed and not all(map(_same_tests, answer.tallies, other.tallies)):
        counts = [[tally.count for tally in side.tallies] for side in (answer, other)]
        raise DisagreementError(
            f"{names} disagree on the tests: they count {counts[0]} and {counts[1]} for the table's parts"
        )
    return Confirmation(
        engine=other.engine.name,
        confirmed="all" if listed else "length" if other.proven else "nothing",
        seconds=other.seconds,
    )
