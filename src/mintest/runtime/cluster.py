"""The connection to a Dask scheduler."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from ..model.errors import InputError

CONNECT_SECONDS = 10
WORKER_SECONDS = 30


@contextmanager
def connect(address: str) -> Iterator[Executor]:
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
        yield client.get_executor(pure=False)
