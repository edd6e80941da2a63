"""The threads that a call starts, so that whatever ends the call can stop and join them."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.02


@dataclass(frozen=True, eq=False)
class Threads:
    """A wish for a pool of its own. It holds no thread, so an engine can outlive the call that made it."""

    count: int


class Crew:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pools: dict[Threads, ThreadPoolExecutor] = {}
        self._threads: dict[threading.Thread, Callable[[], object]] = {}  # each with the way to stop it

    def pool(self, threads: Threads) -> ThreadPoolExecutor:
        with self._lock:
            if threads not in self._pools:
                self._pools[threads] = ThreadPoolExecutor(threads.count)
            return self._pools[threads]

    def start(self, work: Callable[[], T], stop: Callable[[], object] = tuple) -> Future[T]:
        """Start `work` on a thread of its own. `stop` makes it end soon, if its budget does not."""
        future: Future[T] = Future()

        def run() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        thread = threading.Thread(target=run)
        with self._lock:
            self._threads = {other: end for other, end in self._threads.items() if other.is_alive()} | {thread: stop}
            thread.start()
        return future

    def _join(self) -> None:
        """Threads start pools and pools start threads, so this goes on until neither is left."""
        while True:
            with self._lock:
                threads = {thread: stop for thread, stop in self._threads.items() if thread.is_alive()}
                pools = dict(self._pools)
            if not threads and not pools:
                return
            for thread, stop in threads.items():
                stop()
                thread.join(POLL_SECONDS)
            for wish, pool in () if threads else pools.items():
                pool.shutdown(cancel_futures=True)
                del self._pools[wish]

    def dismiss(self) -> None:
        """Wait for all, even through another Ctrl-C: a solver that outlives the interpreter crashes it."""
        try:
            self._join()
        except BaseException:
            self.dismiss()
            raise
