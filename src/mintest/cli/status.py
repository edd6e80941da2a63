"""How a command ends: its exit status, and one line for an error."""

import enum
import errno
import functools
import os
import sys
import traceback
from collections.abc import Callable
from typing import Any, NoReturn

import typer

from ..model.errors import DisagreementError, InputError, Interrupted, StoppedError
from .console import say

TRACEBACK = "MINTEST_TRACEBACK"


class Exit(enum.IntEnum):
    DONE = 0
    REFUTED = 1
    BAD_INPUT = 2
    STOPPED = 3
    DISAGREEMENT = 4
    FAULT = 5
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def finish(*, refuted: bool = False, partial: bool = False, interrupted: bool = False) -> NoReturn:
    raise typer.Exit(
        Exit.INTERRUPTED if interrupted else Exit.REFUTED if refuted else Exit.STOPPED if partial else Exit.DONE
    )


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None and not sys.stdout.isatty()
    return isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32")


def _report(error: BaseException) -> Exit:
    if os.environ.get(TRACEBACK):
        traceback.print_exception(error)
    match error:
        case OSError() if _is_closed_pipe(error):  # the reader has all that it wants, as with `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush would fail too
            return Exit.BROKEN_PIPE
        case InputError():
            status, message = Exit.BAD_INPUT, f"error: {error}"
        case MemoryError():
            status, message = Exit.BAD_INPUT, "error: the table needs more memory than there is"
        case KeyboardInterrupt() | Interrupted():
            status, message = Exit.INTERRUPTED, "stopped with no result: interrupted"
        case StoppedError():
            status, message = Exit.STOPPED, f"stopped with no result: {error}"
        case DisagreementError():
            status, message = Exit.DISAGREEMENT, f"DISAGREEMENT, which is a fault in mintest; please report it: {error}"
        case _:
            cause = f"{type(error).__name__}: {' '.join(str(error).split()):.200}"
            status, message = Exit.FAULT, f"unexpected fault ({cause}); set {TRACEBACK}=1 for the traceback to report"
    say(message)
    return status


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Python and Typer end with status 1 on whatever reaches them, and to our users that means "refuted"."""

    @functools.wraps(command)
    def guarded(**given: Any) -> None:
        try:
            try:
                command(**given)
            finally:
                sys.stdout.flush()
        except typer.Exit:
            raise
        except BaseException as error:
            raise typer.Exit(_report(error)) from None

    return guarded
