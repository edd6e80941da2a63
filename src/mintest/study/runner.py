"""Running work on local processes or on a cluster, whatever happens to the workers."""

import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from ..model.errors import InputError, SchedulerLost
from ..runtime.budget import Budget
from ..runtime.cluster import connect
from ..runtime.hosts import HostDied, Hosts
from .heuristics.asking import Asker

T = TypeVar("T")
Job = TypeVar("Job")

CLUSTER_JOBS = 256  # under way at once
RETRIES = 2  # after a worker's death


class _LocalWorkers(ThreadPoolExecutor):
    """Each thread waits for a host."""

    def __init__(self, workers: int, hosts: Hosts) -> None:
        super().__init__(workers)
        self._hosts = hosts

    def _hosted(self, work: Callable[..., T], *arguments: Any) -> T:
        for _ in range(RETRIES):
            with suppress(HostDied), self._hosts.lend() as host:
                return host.call(work, *arguments)
        with self._hosts.lend() as host:
            return host.call(work, *arguments)

    def submit(self, work: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        return super().submit(self._hosted, work, *arguments)


@dataclass(frozen=True)
class Runner:
    executor: Executor
    at_once: int
    asker: Asker
    budget: Budget

    def finished(self, work: Callable[[Asker, Job], T], jobs: Iterable[Job]) -> Iterator[tuple[Job, Future[T]]]:
        """Each job as it ends. A lost scheduler or an InputError ends them all."""
        waiting, running = iter(jobs), dict[Future[T], Job]()
        while True:
            self.budget.check()
            for job in islice(waiting, self.at_once - len(running)):
                running[self.executor.submit(work, self.asker, job)] = job
            if not running:
                return
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                if isinstance(error := future.exception(), SchedulerLost | InputError):
                    raise error
                yield running.pop(future), future


@contextmanager
def running_on(workers: int, scheduler: str | None, seconds: float, budget: Budget) -> Iterator[Runner]:
    """`seconds` is a heuristic's time limit."""
    run = secrets.token_hex(8)
    if scheduler:
        try:
            with connect(scheduler) as cluster:
                try:
                    yield Runner(cluster, CLUSTER_JOBS, Asker(run, seconds), budget)
                finally:
                    cluster.tidy_up(Asker(run).close)
        except SchedulerLost as error:
            raise InputError(f"{error}; the same command resumes") from None
    else:
        hosts = Hosts()
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, _LocalWorkers(workers, hosts) as pool:
            try:
                yield Runner(pool, 2 * workers, Asker(run, seconds, scratch), budget)
            finally:
                hosts.close()
