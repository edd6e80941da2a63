"""Dropping the needless columns of a test, for a run that was stopped before local search had done so."""

from collections.abc import Callable
from contextlib import suppress

from ...model.errors import StoppedError
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..reducing.problem import Part


def trimmed(test: Words, kept: Words, is_test: Callable[[Words], bool], budget: Budget) -> Words:
    """Try to do without ever smaller runs of columns, but not the `kept` ones. If time allows, the rest is dead-end."""
    runs = [bits.members(test & ~kept)]
    with suppress(StoppedError):
        while runs:
            budget.check()
            run = runs.pop()
            if is_test(shorter := test & ~bits.set_of(run, 64 * len(test))):
                test = shorter
            elif len(run) > 1:
                runs += [run[: len(run) // 2], run[len(run) // 2 :]]
    return test


def trimmed_in(part: Part, test: Words, budget: Budget) -> Words:
    def is_test(columns: Words) -> bool:
        if not part.tolerance and len(part.unmet(part.differences, columns)):
            return False
        return part.table is None or bool(part.table.are_tests(part.lift(columns[None], part.table.columns), budget)[0])

    return trimmed(test, test & ~test, is_test, budget)
