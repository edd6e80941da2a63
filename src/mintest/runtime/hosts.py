"""A *host* is a Python process that runs our calls one at a time. It can be ended at any moment, whatever it runs."""

import json
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, TypeVar

from ..model.errors import InputError, StoppedError
from . import processes

T = TypeVar("T")

POLL_SECONDS = 0.1
_PROGRAM = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import serve; serve()"

is_host = False


class HostDied(Exception):
    """The message says how."""


def _pass_on(stream: IO[bytes], messages: queue.SimpleQueue[bytes], then: Callable[[], object]) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError), stream:
        while True:
            messages.put(pickle.load(stream))
    then()


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(pickle.dumps(message), stream)  # twice, so that the thread that reads it imports nothing
    stream.flush()


def serve() -> None:
    """What the calls print is dropped. The host ends with its caller, even if that is killed."""
    global is_host
    is_host = True
    calls = queue.SimpleQueue[bytes]()
    with open(os.dup(0), "rb") as incoming, open(os.dup(1), "wb") as replies:
        for standard in range(3):
            os.dup2(os.open(os.devnull, os.O_RDWR), standard)
        watching = incoming, calls, lambda: processes.end_family(os.getpid())
        threading.Thread(target=_pass_on, args=watching, daemon=True).start()
        while True:
            try:
                work, arguments = pickle.loads(calls.get())
                _send(replies, (work(*arguments), None))
            except Exception as error:
                _send(replies, (None, error))


class Host:
    def __init__(self) -> None:
        path = json.dumps(list(map(os.path.abspath, sys.path)))
        try:
            self.process = processes.start(
                [sys.executable, "-P", "-c", _PROGRAM, path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except OSError as error:
            raise InputError(f"no worker process can be started from {sys.executable}: {error.strerror}") from None
        self._replies = queue.SimpleQueue[bytes]()
        reading = self.process.stdout, self._replies, lambda: self._replies.put(b"")
        threading.Thread(target=_pass_on, args=reading, daemon=True).start()

    def call(self, work: Callable[..., T], *arguments: Any, seconds: float = math.inf) -> T:
        """Raises what the work raises, or else HostDied or TimeoutError; after those the host is gone."""
        assert self.process.stdin is not None
        with suppress(OSError, ValueError):  # a host that has died is noticed below
            _send(self.process.stdin, (work, arguments))
        deadline, reply = time.monotonic() + seconds, None
        while reply is None:
            gone, left = self.process.poll() is not None, deadline - time.monotonic()
            try:
                reply = self._replies.get(timeout=max(0, min(POLL_SECONDS, left)))
            except queue.Empty:
                if left <= 0:
                    self.end()
                    raise TimeoutError from None
                reply = b"" if gone else None  # a child of its own may keep the pipe open
        if not reply:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)
            self.end()
            raise HostDied(processes.ending(self.process.returncode))
        result, error = pickle.loads(reply)
        if error is not None:
            raise error
        return result

    def end(self) -> None:
        processes.end(self.process)
        assert self.process.stdin is not None
        with suppress(OSError):
            self.process.stdin.close()


class Hosts:
    """Hosts that are kept between calls. Each serves one `kind` of call, and one thread at a time."""

    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._living: set[Host] = set()
        self._idle = defaultdict[str, list[Host]](list)

    @contextmanager
    def lend(self, kind: str = "") -> Iterator[Host]:
        with self._lock:
            if self._closed:
                raise StoppedError("the workers have been ended")
            self._living.add(host := self._idle[kind].pop() if self._idle[kind] else Host())
        try:
            yield host
        finally:
            with self._lock:
                if host.process.poll() is None:
                    self._idle[kind].append(host)
                else:
                    self._living.discard(host)

    def close(self) -> None:
        """End them all, busy or not."""
        with self._lock:
            self._closed = True
            for host in self._living:
                host.end()
