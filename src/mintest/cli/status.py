"""How a command ends: its exit status, and one line for an error."""

import enum
import functools
import os
import sys
import traceback
from collections.abc import Callable
from typing import Any, NoReturn

import typer

from ..model.errors import DisagreementError, InputError, Interrupted, StoppedError
from .console import give_up, is_closed_pipe, say, unread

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


def _report(error: BaseException) -> Exit:
    if os.environ.get(TRACEBACK):
        traceback.print_exception(error)
    match error:
        case OSError() if is_closed_pipe(error):  # the reader has all that it wants, as with `| head`
            give_up(sys.stdout)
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
        except typer.Exit as end:
            raise (typer.Exit(Exit.BROKEN_PIPE) if sys.stdout in unread else end) from None
        except BaseException as error:
            raise typer.Exit(_report(error)) from None
        if sys.stdout in unread:
            raise typer.Exit(Exit.BROKEN_PIPE)

    return guarded
