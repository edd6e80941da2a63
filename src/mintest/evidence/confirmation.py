"""Having the solvers find the answer again, from the reduced problem and nothing else.

The search's answer decides only who runs and for how long: a solver is told no bound and no test.
"""

import math
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..engines import has_cpsat, make_solver, require_cpsat
from ..engines.methods.cores import has_long_tests
from ..engines.solvers.cube_engine import CubeEngine
from ..exact.answer import Answer, find_answer
from ..model.errors import InputError
from ..model.results import Confirmation
from ..runtime.budget import Budget, Progress, progress
from ..runtime.crew import POLL_SECONDS
from .comparison import compare_answers
from .long_tests import confirm_long_tests

CHOICES = {"cpsat": ["cpsat"], "sat": ["sat"], "both": ["cpsat", "sat"], "none": []}

PATIENCE = 60.0  # seconds that a default audit allows a solver where there is no time limit
SMALL_WORK = 30_000_000  # of the search. Both solvers finish that in seconds, so they start together with no forecast
FORECAST_SECONDS = 0.5
LEAST_PACE = 1e-8  # seconds for a unit of the search's work, where a forecast found no clue; few tables are quicker
FIRST_LOOK = 2.0  # seconds before a running solver is judged by its progress
# A forecast after t seconds may be too high by BIAS + DOUBT / t times: the search's work includes its earlier rounds.
BIAS, DOUBT = 1.4, 12.0
SHORT_WHILE = 1.5, 5.0  # once one has confirmed, the other gets as long as that one took, within these limits


def confirmers(choice: str | None, solved_by: str = "") -> list[str]:
    """The chosen solvers. One that gave the answer cannot confirm it, and the other takes its place."""
    if choice is None and not has_cpsat():
        return ["sat"] * (solved_by != "sat")
    choice = "both" if choice is None else choice
    if choice not in CHOICES:
        raise InputError(f"--confirm takes {', '.join(CHOICES)}, not {choice!r}")
    if "cpsat" in CHOICES[choice]:
        require_cpsat()
    names = CHOICES["both" if solved_by in CHOICES[choice] else choice]
    return [name for name in names if name != solved_by and (name != "cpsat" or has_cpsat())]


@dataclass
class _Turn:
    """One solver's attempt."""

    name: str
    engine: CubeEngine
    needed: float = 0.0  # seconds, as last forecast
    reported: float = 0.0  # the last forecast that rests on enough measured work to be shown
    confirmation: Confirmation = field(init=False)

    def __post_init__(self) -> None:
        self.confirmation = Confirmation(engine=self.name, confirmed="nothing", seconds=0.0)


class _Confirming:
    def __init__(self, answer: Answer, budget: Budget, thrifty: bool) -> None:
        self._answer, self._budget, self._thrifty = answer, budget, thrifty
        # Only the search counts its work, and it has no such count for a list of dead-end tests.
        self.work = 0 if answer.question.dead_end else sum(bounds.effort["work"] for bounds in answer.bounds)
        self._grace: Budget | None = None  # what is left for the others once one has confirmed

    @property
    def _horizon(self) -> float:
        left = (self._grace or self._budget).remaining
        return PATIENCE if left == math.inf else left

    def forecast(self, turns: list[_Turn], threads: int) -> None:
        progress.info("%s", "forecasting the solvers' times")
        hardest = max(self._answer.bounds, key=lambda bounds: bounds.effort["work"])
        bound = hardest.upper - (self._answer.question.one or not self._answer.finished)
        budget = Budget(FORECAST_SECONDS, self._budget)
        forecasts = [budget.crew.start(partial(turn.engine.forecast, hardest, bound, budget)) for turn in turns]
        for turn, forecast in zip(turns, forecasts, strict=True):
            pace = forecast.result()
            turn.needed = self.work * (LEAST_PACE if pace == math.inf else pace) / threads
            turn.reported = 0 if pace == math.inf else turn.needed

    def may_finish(self, turn: _Turn, error: float) -> bool:
        return turn.needed < error * self._horizon

    def _watch(self, turn: _Turn, stage: Progress, own: Budget) -> None:
        stage.done = min(0.99, turn.engine.covered_work / self.work) if self.work else 0
        if stage.done and stage.elapsed > FIRST_LOOK:
            turn.needed = stage.forecast
            turn.reported = turn.needed if stage.elapsed > DOUBT / 2 else turn.reported
            if self._thrifty and turn.needed - stage.elapsed > (BIAS + DOUBT / stage.elapsed) * self._horizon:
                own.cancel()
        overdue = self._budget.remaining == math.inf and stage.elapsed > 2 * PATIENCE
        if self._thrifty and (overdue or (self._grace and self._grace.expired)):
            own.cancel()

    def run(self, turns: list[_Turn]) -> None:
        """Run these solvers side by side."""
        answer, running = self._answer, dict[Future[Answer], tuple[_Turn, Progress, Budget]]()
        question = answer.question if answer.finished else replace(answer.question, one=True)
        again = partial(find_answer, answer.separator, answer.inseparable, question, confirming=answer.problem)
        try:
            for turn in turns:
                own = self._budget.share()
                turn.engine.measure_by(any(bounds.linear for bounds in answer.bounds))
                turn.engine.in_one_pass = self._thrifty
                stage = Progress(f"confirming by {turn.name}", self._budget)
                running[own.crew.start(partial(again, turn.engine, own))] = turn, stage, own
            while running:
                progress.info("%s", min((stage for _, stage, _ in running.values()), key=lambda stage: stage.forecast))
                for future in wait(running, 5 * POLL_SECONDS, "FIRST_COMPLETED").done:
                    turn, stage, _ = running.pop(future)
                    turn.confirmation = compare_answers(answer, future.result())
                    if future.result().finished:
                        turn.needed = turn.reported = 0
                        if self._thrifty and not self._grace:
                            self._grace = Budget(float(np.clip(stage.elapsed, *SHORT_WHILE)), self._budget)
                for watched in running.values():
                    self._watch(*watched)
        finally:
            for *_, own in running.values():
                own.cancel()


def confirm(answer: Answer, choice: str | None, threads: int, budget: Budget) -> list[Confirmation]:
    """Run the chosen solvers. Raises `DisagreementError` if one contradicts the answer.

    With no choice, both are tried, but not where they would clearly not finish. A choice gets the whole budget.
    """
    names = confirmers(choice, "sat" if answer.prover == "cores" else answer.prover)
    if not answer.proven or budget.expired:
        return [Confirmation(engine=name, confirmed="nothing", seconds=0.0) for name in names]
    if names and (answer.counted or any(map(has_long_tests, answer.bounds))) and not answer.question.dead_end:
        return confirm_long_tests(answer, names, choice is None, threads, budget)
    turns, confirming = (
        [_Turn(name, make_solver(name, threads)) for name in names],
        _Confirming(answer, budget, choice is None),
    )
    if confirming.work <= SMALL_WORK or (choice is not None and len(turns) < 2):
        confirming.run(turns)
    else:
        confirming.forecast(turns, threads)
        if choice is not None and not any(confirming.may_finish(turn, 1) for turn in turns):
            confirming.run(turns)  # each may still confirm the length
        else:
            for turn in sorted(turns, key=lambda turn: turn.needed):  # the quicker one first, on all cores
                if not budget.expired and (choice is not None or confirming.may_finish(turn, 2)):
                    confirming.run([turn])
    return [
        replace(turn.confirmation, seconds_needed=turn.reported if turn.reported > turn.confirmation.seconds else None)
        for turn in turns
    ]
