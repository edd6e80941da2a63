"""What the commands print: results to standard output; notes, warnings and progress to standard error."""

import errno
import json
import logging
import os
import shutil
import sys
import threading
import time
import warnings
from contextlib import AbstractContextManager, nullcontext
from typing import IO, Any, cast

from ..model.results import Audit, Curve, Solution
from ..model.results.stored import Stored
from ..report.safe import for_terminal
from ..report.solution_text import proven_lines
from ..runtime.budget import clock, compiling, early, log, progress
from ..runtime.files import write_text, writing

FIRST_PROGRESS = 2.0
LOGGED_PROGRESS = 5.0  # seconds between lines where they cannot be redrawn
KEPT_TAIL = 42
_CLEAR = "\r\x1b[K"

unread: set[IO[str]] = set()  # the streams whose readers have left


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None and not sys.stdout.isatty()
    return isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32")


def give_up(stream: IO[str]) -> None:
    unread.add(stream)
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python's last flush would fail too


def _print(text: str, stream: IO[str]) -> None:
    """A reader that has all it wants, as with `| head`, must not cost the files that were asked for."""
    try:
        print(text, end="", file=stream, flush=True)
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        give_up(stream)


def say(message: str) -> None:
    _print(f"{_CLEAR * sys.stderr.isatty()}{for_terminal(message)}\n", sys.stderr)


def _fitted(line: str, width: int) -> str:
    """Shortened in the middle, since a line of progress ends in its bar and the time left."""
    tail = min(KEPT_TAIL, width // 2 + width // 8)
    return line if len(line) <= width else f"{line[: max(0, width - tail - 3)]}...{line[len(line) - tail :]}"[:width]


def show(result: Stored, as_json: bool) -> None:
    progress.info("%s", "")
    _print(_CLEAR * sys.stderr.isatty(), sys.stderr)
    _print(f"{json.dumps(result.to_dict()) if as_json else result}\n", sys.stdout)


def destination(output: str | None) -> AbstractContextManager[IO[str]]:
    return nullcontext(sys.stdout) if output is None or output == "-" else writing(output)


def _redraw(text: str) -> None:
    print(_CLEAR + _fitted(text, shutil.get_terminal_size().columns - 1), end="", file=sys.stderr, flush=True)


class Messages(logging.Handler):
    """Prints the library's log and warnings, and shows its latest progress every so often."""

    def __init__(self) -> None:
        super().__init__()
        self._latest: logging.LogRecord | None = None  # it holds a live object, so its message is current
        self._compiling: logging.LogRecord | None = None
        self._early: Solution | None = None
        self._start, self._due, self._compiling_due = 0.0, FIRST_PROGRESS, 0.0
        self._done = threading.Event()
        self._ticker = threading.Thread(target=self._tick, daemon=True)

    def emit(self, record: logging.LogRecord) -> None:
        if record.name == early.name:
            self._early = cast(tuple[Solution], record.args)[0]
        elif record.name == compiling.name:
            self._compiling = record if record.args else None
            self._compiling_due = self._compiling_due or time.monotonic() + FIRST_PROGRESS
            if not record.args and sys.stderr.isatty():
                _redraw("")
        elif record.name != progress.name:
            say(record.getMessage())
        else:
            self._latest, self._start = record, self._start or clock()

    def _tick(self) -> None:
        while not self._done.wait(0.25):
            with self.lock or nullcontext():  # so that no line is drawn after the record that ends it
                if self._compiling:
                    self._show_compiling(self._compiling.getMessage())
                elif self._latest and (message := self._latest.getMessage()):
                    self._show_progress(message)

    def _show_compiling(self, message: str) -> None:
        if sys.stderr.isatty():
            _redraw(message)
        elif time.monotonic() >= self._compiling_due:
            say(message)
            self._compiling_due = time.monotonic() + LOGGED_PROGRESS

    def _show_progress(self, message: str) -> None:
        if self._early and sys.stderr.isatty():
            for line in proven_lines(self._early)[:2]:  # an audit that has gone on for a moment may go on for long
                say(line)
            self._early, self._due = None, 0
        if (elapsed := clock() - self._start) >= self._due:
            text = for_terminal(f"[{elapsed:.0f} s] {message}")
            if sys.stderr.isatty():
                _redraw(text)
            else:
                say(text)
                self._due = elapsed + max(LOGGED_PROGRESS, elapsed / 10)

    def __enter__(self) -> None:
        def show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
            say(f"warning: {message}")

        warnings.showwarning = show_warning
        log.setLevel(logging.INFO)
        log.addHandler(self)
        self._ticker.start()

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._ticker.join()
        log.removeHandler(self)


def write_page(path: str | None, result: Audit | Curve | Solution, *also_written: str | None) -> None:
    if path:
        write_text(path, result.to_html())
    for written in filter(None, (*also_written, path)):
        say(f"wrote {written}")
