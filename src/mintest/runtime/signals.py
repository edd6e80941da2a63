"""Exceptions from signal handlers, held back until the work has stopped.

Python raises one between any two steps of the main thread. There it can be lost in a finaliser, leave a lock taken,
or hide from its pool a thread that has just started.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import TypeVar

T = TypeVar("T")
Handler = Callable[[int, FrameType | None], object]

_SIGNALS = signal.valid_signals()


@contextmanager
def holding_signals(stop: Callable[[], object]) -> Iterator[None]:
    """The first exception from a handler calls `stop`, and is raised at the end unless it is a plain Ctrl-C."""
    held: list[BaseException | None] = []

    def guarded(handler: Handler, number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            if held:
                raise
            held.append(None if handler is signal.default_int_handler else error)
            stop()

    numbers = _SIGNALS if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
    guards = {number: partial(guarded, handler) for number, handler in handlers.items()}
    try:
        for number, guard in guards.items():
            signal.signal(number, guard)
        yield
    finally:
        for number, guard in guards.items():
            if signal.getsignal(number) is guard:  # else the handler has chosen its own successor
                signal.signal(number, handlers[number])
        if held and held[0] is not None:
            raise held[0]


def off_main_thread(work: Callable[[], T]) -> T:
    """For PySAT, which on the main thread takes Ctrl-C from us, and answers it with an error of its own."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()
