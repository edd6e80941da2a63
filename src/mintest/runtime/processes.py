"""Child processes that can be ended with all that they have started."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any


def start(arguments: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
    """In a group of its own, out of the reach of Ctrl-C in the terminal."""
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(arguments, start_new_session=True, creationflags=flags, **options)


def _end_group(leader: int) -> None:
    """That reaches the processes whose parent has already ended."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def end_family(pid: int) -> None:
    """End a process that `start` began, which may be this one, and its descendants."""
    import psutil

    with suppress(psutil.Error):
        head = psutil.Process(pid)
        if pid != os.getpid():
            head.suspend()  # or it might start more
        for member in (*head.children(recursive=True), head):
            _end_group(member.pid)
            with suppress(psutil.Error):
                member.kill()


def end(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is None:
        end_family(process.pid)
    _end_group(process.pid)
    process.wait()


def ending(status: int) -> str:
    """How a process ended, in words."""
    return f"exit status {status}" if status >= 0 else f"signal {-status} ({signal.strsignal(-status)})"
