"""Running a growing tree of tasks on threads or a cluster, with results that do not depend on either."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from typing import TypeVar

from ..runtime.budget import Budget
from ..runtime.crew import Threads

Task = TypeVar("Task")
Result = TypeVar("Result")

Workers = Threads | Executor  # here, or on a cluster

WINDOW = 64


def work_through(
    tasks: list[Task], prepare: Callable[[Task], Callable[[], Result]], workers: Workers, budget: Budget
) -> Iterator[Result]:
    """Yield the result of every task. The caller may append more tasks; the last are taken first.

    A fixed number of tasks is prepared ahead and results come in that order, so what `prepare` sees never depends
    on timing or on the number of workers.
    """
    if isinstance(workers, Threads) and workers.count == 1:
        prepared: deque[Callable[[], Result]] = deque()
        while tasks or prepared:
            while tasks and len(prepared) < WINDOW:
                prepared.append(prepare(tasks.pop()))
            budget.check()
            yield prepared.popleft()()
        return
    while isinstance(workers, Threads) and len(tasks) == 1:  # a small table then starts no thread at all
        budget.check()
        yield prepare(tasks.pop())()
    executor = budget.crew.pool(workers) if isinstance(workers, Threads) else workers
    running: deque[Future[Result]] = deque()
    try:
        while tasks or running:
            while tasks and len(running) < WINDOW:
                running.append(executor.submit(prepare(tasks.pop())))
            budget.check()
            yield budget.wait_for(running[0])
            running.popleft()
    finally:
        for future in running:
            future.cancel()
