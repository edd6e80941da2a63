"""Confirming tests of many columns, of which the search's work foretells nothing and whose list may never be made."""

from concurrent.futures import wait
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

from ..engines import make_solver
from ..exact.answer import Answer, find_answer
from ..model.errors import DisagreementError, StoppedError
from ..model.results import Confirmation
from ..runtime.budget import Budget, Progress, clock, progress
from ..runtime.crew import POLL_SECONDS
from .comparison import compare_answers

MOST_LISTED = 100_000
LEAST_SECONDS, SOLVER_PATIENCE = 5.0, 5  # a default audit gives a solver so long, and so many times the engine's time
COUNTING_SECONDS = 30.0


def _count_with(name: str, answer: Answer, budget: Budget) -> Confirmation:
    from .second_count.elimination import count_by_elimination
    from .second_count.ganak import count_by_ganak

    start, parts = clock(), [(bounds.part, bounds.upper) for bounds in answer.bounds]
    try:
        counts = (
            count_by_ganak(parts, budget)
            if name == "ganak"
            else [count_by_elimination(*each, budget) for each in parts]
        )
    except StoppedError:
        return Confirmation(engine=name, confirmed="nothing", seconds=clock() - start)
    if counts != (ours := [tally.count for tally in answer.tallies]):
        raise DisagreementError(
            f"{name} and the counter disagree: they count {counts} and {ours} for the table's parts"
        )
    return Confirmation(engine=name, confirmed="count", seconds=clock() - start)


def _count_again(answer: Answer, thrifty: bool, budget: Budget) -> list[Confirmation]:
    budget = Budget(COUNTING_SECONDS if thrifty else None, budget)
    own = _count_with("elimination", answer, budget)
    if (thrifty and own.confirmed == "count") or not find_spec("pyganak"):
        return [own]
    return [own, _count_with("ganak", answer, budget)]


def _solve_again(answer: Answer, name: str, threads: int, budget: Budget) -> list[Confirmation]:
    """CP-SAT lists its models one by one, so it is asked for them only if they are few."""
    listed = answer.finished and (name == "sat" or sum(tally.choices for tally in answer.tallies) <= MOST_LISTED)
    question = answer.question if listed else replace(answer.question, one=True)
    other = find_answer(
        answer.separator, answer.inseparable, question, make_solver(name, threads), budget, answer.problem
    )
    return [compare_answers(answer, other)]


def confirm_long_tests(
    answer: Answer, names: list[str], thrifty: bool, threads: int, budget: Budget
) -> list[Confirmation]:
    progress.info("%s", Progress("confirming", budget))
    short = Budget(LEAST_SECONDS + SOLVER_PATIENCE * answer.seconds if thrifty else None, budget)
    running = [budget.crew.start(partial(_solve_again, answer, name, threads, short)) for name in names]
    if answer.counted and answer.finished:
        running.append(budget.crew.start(partial(_count_again, answer, thrifty, budget)))
    while wait(running, POLL_SECONDS).not_done:
        pass
    return [each for future in running for each in future.result()]
