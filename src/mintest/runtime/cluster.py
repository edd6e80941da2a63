"""The connection to a Dask scheduler."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from ..model.errors import InputError, SchedulerLost

T = TypeVar("T")

CONNECT_SECONDS = 10
WORKER_SECONDS = 30
_LOST = "the connection to the scheduler was lost"


class Cluster(Executor):
    """Dask's executor, with each of the ways in which it reports a lost scheduler turned into `SchedulerLost`."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)

    def submit(self, work: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        try:
            remote = self._executor.submit(work, *arguments, **keywords)
        except Exception:
            if self._client.status == "running":
                raise
            raise SchedulerLost(_LOST) from None
        local: Future[T] = Future()

        def pass_on(_: object) -> None:
            error = CancelledError() if remote.cancelled() else remote.exception()
            with suppress(InvalidStateError):  # we cancelled it ourselves
                if error is None:
                    local.set_result(remote.result())
                elif isinstance(error, CancelledError | ConnectionError) or self._client.status != "running":
                    local.set_exception(SchedulerLost(_LOST))
                else:
                    local.set_exception(error)

        def call_off(_: object) -> None:
            if local.cancelled() and self._client.status == "running":
                remote.cancel()

        remote.add_done_callback(pass_on)
        local.add_done_callback(call_off)
        return local

    def tidy_up(self, work: Callable[[], None]) -> None:
        """Run this on every worker that can still be reached."""
        if self._client.status == "running":
            with suppress(OSError):
                self._client.run(work, on_error="ignore")


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """An executor on the cluster. Dask runs a task again elsewhere if its worker dies."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: install mintest with its extra, as in pip install ".[cluster]"'
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no Dask scheduler answers at {address} ({error})") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except (TimeoutError, OSError):
            raise InputError(f"--scheduler: the scheduler at {address} has no workers") from None
        yield Cluster(client)
