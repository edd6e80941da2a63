"""What the scheduler knows of a method."""

import enum
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ...hitting.families.circuit import Circuit
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ..agenda import Agenda, Workers
from ..base import Bounds

T = TypeVar("T")


class Fit(enum.IntEnum):
    NONE, DOUBTFUL, LIKELY, FIRST = range(4)


class Course(enum.Enum):
    """How its bound rises: not until its end; in steps of about equal work; or in rounds that grow, on all workers."""

    AT_ONCE, STEADY, ROUNDS = range(3)


class Step(NamedTuple):
    work: int  # in units of about a third of a nanosecond
    tests: Words | Circuit | None = None  # of the list of all cheapest ones
    whole: bool = False  # whether that list is now complete


@dataclass
class Job:
    """One part, as all its methods see it."""

    bounds: Bounds
    workers: Workers
    threads: int
    budget: Budget
    affordable: Callable[[], float]  # the work that the time limit still allows
    counting: bool = False
    listed: int = 0  # sets, so far
    work: int = 0

    @property
    def is_partial(self) -> bool:
        """Whether pairs may stay together."""
        return bool(self.bounds.allowance or self.bounds.part.tolerance)


class Method(ABC):
    """It works on a part in portions of counted work, and reads and improves the bounds."""

    name: str
    proves = True  # else it finds better sets, beside one that proves
    course = Course.AT_ONCE
    handicap = 1  # its work counts so many times where it is held against another's

    def __init__(self, job: Job) -> None:
        self.job, self.bounds, self.part = job, job.bounds, job.bounds.part
        self.agenda = Agenda(job.workers, job.budget, eager=False)
        self.portion = 0  # the work that it is offered
        self.reached = 0  # the lower bound that it has proven itself
        self.began_at = 0
        self.next_work = 0.0  # if its next step is too long to be done on trust

    @abstractmethod
    def fit(self) -> Fit:
        """How well it suits the part, as far as is known by now."""

    def start_work(self) -> float:
        """What its first step will take."""
        return 0

    def first_bound(self) -> int:
        """The lower bound that it starts from."""
        return self.bounds.lower

    @abstractmethod
    def steps(self) -> Generator[Step]: ...

    def forecast(self) -> float:
        """The work that it needs to close the bounds; 0 if there is no telling."""
        return 0


def as_steps(work: Generator[int, None, T]) -> Generator[Step, None, T]:
    while True:
        try:
            yield Step(next(work))
        except StopIteration as end:
            return end.value
