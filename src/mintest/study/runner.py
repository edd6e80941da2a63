"""Running cases on local processes or on a cluster, whatever happens to the workers."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial

from ..model.errors import InputError, SchedulerLost
from ..runtime.budget import Budget
from ..runtime.cluster import connect
from .config import Case, Config
from .measure import measure
from .records import Record, new_record

CLUSTER_CASES = 256  # under way at once
WINDOWS_WORKERS = 61  # the most that a process pool takes there
DEATHS = 2  # of a worker that runs a case alone, before the case counts as failed


def _serve() -> None:
    """Leave Ctrl-C to the main process, and end with it even if it is killed."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _processes(workers: int) -> Iterator[Executor]:
    workers = min(workers, WINDOWS_WORKERS) if sys.platform == "win32" else workers
    pool, others = (
        ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _serve),
        set(multiprocessing.active_children()),
    )
    try:
        if isinstance(pool.submit(int).exception(), BrokenProcessPool):
            raise InputError(
                'no worker process can be started; in a script, call experiment under `if __name__ == "__main__":`'
            )
        yield pool
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _drain(
    executor: Executor,
    work: Callable[[Case], Record],
    cases: deque[Case],
    at_once: int,
    save: Callable[[Record], None],
    budget: Budget,
) -> list[Case]:
    """Run cases until none is left or the pool breaks. Returns those that were under way when it broke."""
    running: dict[Future[Record], Case] = {}
    lost: list[Case] = []
    while running or (cases and not lost):
        budget.check()
        while cases and not lost and len(running) < at_once:
            case = cases.popleft()
            try:
                running[executor.submit(work, case)] = case
            except BrokenProcessPool:
                lost.append(case)
        for future in wait(running, 0.2, FIRST_COMPLETED).done:
            case = running.pop(future)
            if isinstance(error := future.exception(), SchedulerLost):
                raise error
            if isinstance(error, BrokenProcessPool):
                lost.append(case)
            else:
                save(
                    new_record(case) | {"error": f"{type(error).__name__}: {error}"[:200]} if error else future.result()
                )
    return lost


def run_cases(
    config: Config,
    todo: list[Case],
    workers: int,
    scheduler: str | None,
    save: Callable[[Record], None],
    budget: Budget,
) -> None:
    settings = {key: value for key, value in config.settings.items() if key not in ("cells", "files")}
    work, cases = partial(measure, settings=settings, folder=config.folder), deque(todo)
    if scheduler:
        try:
            with connect(scheduler) as cluster:
                _drain(cluster, work, cases, CLUSTER_CASES, save, budget)
        except SchedulerLost as error:
            raise InputError(f"{error}; the same command resumes") from None
    while cases:
        with _processes(workers) as pool:
            suspects = deque(_drain(pool, work, cases, 2 * workers, save, budget))
        deaths: list[Case] = []
        while suspects:  # one at a time, to tell the case that kills its worker from those that were merely beside it
            with _processes(1) as pool:
                for case in _drain(pool, work, suspects, 1, save, budget):
                    deaths.append(case)
                    if deaths.count(case) < DEATHS:
                        suspects.appendleft(case)
                    else:
                        save(new_record(case) | {"error": "its worker died each time"})
