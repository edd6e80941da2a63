"""Running a growing tree of tasks on threads or a cluster, with results that do not depend on either."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

from ..runtime.budget import Budget

Task = TypeVar("Task")
Result = TypeVar("Result")

WINDOW = 64


def thread_pool(threads: int) -> Executor | None:
    """None for one thread: the caller's own. The pool's threads end when it is dropped."""
    return ThreadPoolExecutor(threads) if threads > 1 else None


def work_through(
    tasks: list[Task], prepare: Callable[[Task], Callable[[], Result]], executor: Executor | None, budget: Budget
) -> Iterator[Result]:
    """Yield the result of every task. The caller may append more tasks; the last are taken first.

    A fixed number of tasks is prepared ahead and results come in that order, so what `prepare` sees never depends
    on timing or on the number of workers.
    """
    if executor is None:
        prepared: deque[Callable[[], Result]] = deque()
        while tasks or prepared:
            while tasks and len(prepared) < WINDOW:
                prepared.append(prepare(tasks.pop()))
            budget.check()
            yield prepared.popleft()()
        return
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
