"""Time limits, Ctrl-C and progress, shared by every long computation."""

from __future__ import annotations

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Self, TypeVar

from ..model.errors import InputError, Interrupted, StoppedError
from .crew import POLL_SECONDS, Crew
from .processors import usable_cores
from .signals import holding_signals

T = TypeVar("T")

log = logging.getLogger("mintest")
progress = logging.getLogger("mintest.progress")
compiling = logging.getLogger("mintest.compiling")  # progress that goes before any other, until its message is empty
early = logging.getLogger("mintest.early")  # gets an audit's exact answer before its other stages

GRACE_SECONDS = 1.0
BAR = 20


class _Clock:
    """Seconds that do not pass while a kernel is being compiled, so that no time limit pays for that."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.state: tuple[float, float | None] = 0.0, None  # the time lost so far, and where it stands if it does

    def __call__(self) -> float:
        lost, standing = self.state
        return time.monotonic() - lost if standing is None else standing


clock = _Clock()


@contextmanager
def clock_stopped() -> Iterator[None]:
    with clock.lock:
        (lost, outer), standing = clock.state, clock()
        clock.state = lost, standing
        try:
            yield
        finally:
            clock.state = time.monotonic() - standing, outer


def bar(share: float) -> str:
    filled = round(BAR * share)
    return f"[{'#' * filled}{'.' * (BAR - filled)}]"


class Progress:
    """How much of a stage is done, from 0 to 1. It shows as a bar, with the time that the rest should take."""

    def __init__(self, label: str, budget: Budget | None = None) -> None:
        self.label, self.done, self._budget, self._start = label, 0.0, budget, clock()

    @property
    def elapsed(self) -> float:
        return clock() - self._start

    @property
    def forecast(self) -> float:
        """The seconds that the whole stage needs at its pace so far."""
        return self.elapsed / min(1.0, self.done) if self.done > 0 else math.inf

    def __str__(self) -> str:
        left = min(self.forecast - self.elapsed, self._budget.remaining if self._budget else math.inf)
        rest = f" about {max(1, left):,.0f} s left" if left < math.inf else ""
        return f"{self.label} {bar(self.elapsed / (self.elapsed + left) if left else 1)}{rest}"


class Budget:
    """A deadline that can also be cancelled. Work runs in short slices and calls `check` between them.

    No function has a budget by default, so work without a limit must ask for it, by None.
    Its threads belong to the `crew` of the outermost budget. As a context manager, that one ends them all.
    """

    def __init__(self, seconds: float | None, parent: Budget | None = None) -> None:
        self._parent = parent
        self.crew: Crew = parent.crew if parent else Crew()
        self._cancelled = False
        self._interrupted = False
        self._deadline: float = math.inf if seconds is None else clock() + seconds
        if parent is not None:
            self._deadline = min(self._deadline, parent._deadline)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
        self.crew.dismiss()

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - clock())

    @property
    def expired(self) -> bool:
        return self._cancelled or self.remaining == 0 or (self._parent is not None and self._parent.expired)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C, and not the clock, ended the work."""
        return self._interrupted or (self._parent is not None and self._parent.interrupted)

    def check(self) -> None:
        if self.expired:
            raise (
                Interrupted("interrupted")
                if self.interrupted
                else StoppedError("the time limit ran out (see --time-limit)")
            )

    def cancel(self) -> None:
        self._cancelled = True

    def interrupt(self) -> None:
        self._interrupted = self._cancelled = True

    def share(self, fraction: float = 1.0) -> Budget:
        """A budget for one stage: this fraction of what is left. Cancelling it leaves this one running."""
        return Budget(self.remaining * fraction, self)

    def with_grace(self) -> Budget:
        """A budget for what even a partial result needs: it ends a moment after this one does."""
        return _Grace(self)

    def wait_for(self, future: Future[T]) -> T:
        """The future's result, unless the budget ends first."""
        while not wait([future], POLL_SECONDS).done:
            self.check()
        return future.result()

    def run(self, work: Callable[[], T], stop: Callable[[], object] = tuple) -> T:
        """Do the work on a thread of its own. If it cannot see the budget end, `stop` makes it return what it has."""
        self.check()
        future = self.crew.start(work, stop)
        while not wait([future], POLL_SECONDS).done:
            if self.expired:
                stop()
        return future.result()


class _Grace(Budget):
    def __init__(self, budget: Budget) -> None:
        super().__init__(None)
        self._budget, self.crew = budget, budget.crew

    @property
    def interrupted(self) -> bool:
        return self._budget.interrupted

    @property
    def expired(self) -> bool:
        if self._budget.expired:
            self._deadline = min(self._deadline, clock() + GRACE_SECONDS)
        return super().expired


@contextmanager
def limited(time_limit: float | None) -> Iterator[Budget]:
    """A budget (None or 0: no limit) that the first Ctrl-C ends gently. A second one raises as usual."""
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be 0 (none) or more seconds, not {time_limit}")
    budget = Budget(time_limit or None)
    with holding_signals(budget.interrupt), budget:
        yield budget


def thread_count(threads: int | None) -> int:
    """The number of threads to use: as given, or one for each core that this process may use."""
    if threads is not None and threads < 1:
        raise InputError(f"the number of threads or workers must be at least 1, not {threads}")
    return threads or usable_cores()
