"""Running a growing tree of tasks on threads or a cluster, with results that do not depend on either."""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from ..runtime.budget import Budget
from ..runtime.crew import Threads

Task = TypeVar("Task")
Result = TypeVar("Result")

Workers = Threads | Executor  # here, or on a cluster

WINDOW = 64


class Agenda:
    """A fixed number of tasks is prepared ahead and results come in that order, so that none depends on timing."""

    def __init__(self, workers: Workers, budget: Budget, eager: bool = True) -> None:
        self.workers, self.eager, self._budget = workers, eager, budget
        self._started: dict[Callable[[], Any], Future[Any]] = {}

    def hold_back(self) -> None:
        """Leave the workers to others. Each task then runs in the caller's thread, when its result is asked for."""
        self.eager, self._started = False, {task: each for task, each in self._started.items() if not each.cancel()}

    def results(self, tasks: list[Task], prepare: Callable[[Task], Callable[[], Result]]) -> Generator[Result]:
        """Of every task. The caller may append more; the last are taken first."""
        prepared, workers = deque[Callable[[], Result]](), self.workers
        try:
            while tasks or prepared:
                while tasks and len(prepared) < WINDOW:
                    prepared.append(prepare(tasks.pop()))
                self._budget.check()
                if self.eager and not (isinstance(workers, Threads) and 1 in (workers.count, len(prepared))):
                    executor = self._budget.crew.pool(workers) if isinstance(workers, Threads) else workers
                    self._started |= {task: executor.submit(task) for task in prepared if task not in self._started}
                result = (
                    self._budget.wait_for(self._started[task]) if (task := prepared[0]) in self._started else task()
                )
                self._started.pop(prepared.popleft(), None)
                yield result
        finally:
            for task in filter(self._started.__contains__, prepared):
                self._started.pop(task).cancel()
