"""Heuristics that are programs. No shell starts them, and what they print is only ever read as names and numbers."""

import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ...model.errors import InputError
from ...model.table import Table
from ...runtime import processes
from .case_files import SUFFIXES, case_text, printed_answer
from .replies import Reply, timed_out
from .sources import fingerprint, with_imports

PLACEHOLDER = "{table}"
MOST_OUTPUT = 10_000_000  # bytes
KEPT_ERRORS = 1 << 16  # the last bytes of its standard error


@dataclass(frozen=True)
class Program:
    name: str
    source: str
    folder: str
    run: tuple[str, ...]
    input: str


def _named_files(words: list[str], folder: Path) -> list[Path]:
    """The files among the arguments, and those of Java's classes and class paths."""
    pieces = {piece for word in words for piece in (word, *re.split(f"[={os.pathsep}]", word)) if piece}
    paths = [folder / (piece + end) for piece in sorted(pieces) for end in ("", ".class", ".py")]
    paths += [each for path in paths if os.path.isdir(path) for each in sorted(path.rglob("*.class"))]
    return with_imports(filter(os.path.isfile, paths), folder)


def described_program(given: dict[str, Any], folder: Path) -> Program:
    run, form = given["run"], given["input"]
    if not given["name"] or not run or not all(isinstance(word, str) and "\0" not in word for word in run):
        raise InputError('a command needs a name, and a list of words to run, such as ["./solver", "{table}"]')
    if form not in SUFFIXES:
        raise InputError(f"input must be one of {', '.join(SUFFIXES)}, not {form!r}")
    is_path = Path(run[0]).name != run[0]
    if not (program := shutil.which(str(folder / run[0]) if is_path else run[0])):
        hint = "; no shell is used, so list each word by itself" * (" " in run[0])
        place = f"in {folder}" if is_path else "on the PATH"
        raise InputError(f"there is no program {run[0]!r} that can be run {place}{hint}")
    listed = [folder / str(name) for name in given["sources"]]
    listed = [each for path in listed for each in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    files = [Path(program), *_named_files(run[1:], folder), *(path for path in listed if not path.is_dir())]
    source = fingerprint(files, json.dumps([run, form]).encode())
    return Program(given["name"], source, str(folder), (program if is_path else run[0], *run[1:]), form)


class _Run:
    """One run to its end. `stop` is the reply if we ended it."""

    def __init__(self, arguments: list[str], folder: str, given: IO[bytes], seconds: float) -> None:
        self.output, self.errors, start = bytearray(), bytearray(), time.perf_counter()
        self.stop: Reply | None = None
        self.process = processes.start(
            arguments, cwd=folder, stdin=given, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0
        )
        helpers = [threading.Thread(target=read, daemon=True) for read in (self._read_output, self._read_errors)]
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self._end, [timed_out(seconds)])
        for helper in (*helpers, timer):
            helper.start()
        self.process.wait()
        self.seconds = time.perf_counter() - start
        timer.cancel()
        processes.end(self.process)
        for helper in helpers:
            helper.join(1)

    def _end(self, reply: Reply) -> None:
        self.stop = self.stop or reply
        processes.end(self.process)

    def _read_output(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as stream:
            while piece := stream.read(1 << 16):
                self.output += piece
                if len(self.output) > MOST_OUTPUT:
                    return self._end(Reply(error=f"it printed more than {MOST_OUTPUT:,} bytes"))
        return None

    def _read_errors(self) -> None:
        assert self.process.stderr is not None
        with self.process.stderr as stream:
            while piece := stream.read(1 << 16):
                self.errors = (self.errors + piece)[-KEPT_ERRORS:]

    def failure(self) -> Reply:
        """In the stack traces of Java and Python, the last line that is not indented has the message."""
        said = [line for line in self.errors.decode(errors="replace").splitlines() if line[:1].strip()]
        return Reply(error=": ".join([processes.ending(self.process.returncode), *said[-1:]]))


def run_program(program: Program, table: Table, scratch: str | None, seconds: float = math.inf) -> Reply:
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        path, by_name = Path(folder, "table" + SUFFIXES[program.input]), any(PLACEHOLDER in w for w in program.run)
        try:
            path.write_bytes(case_text(program.input, table).encode())
            with open(os.devnull if by_name else path, "rb") as given:
                arguments = [word.replace(PLACEHOLDER, str(path)) for word in program.run]
                run = _Run(arguments, program.folder, given, seconds)
            if run.stop or run.process.returncode:
                return run.stop or run.failure()
            return Reply(printed_answer(program.input, table, run.output.decode("utf-8-sig", "replace")), run.seconds)
        except OSError as error:
            raise InputError(f"the command {program.name!r} cannot be started: {error}") from None
        except InputError as error:
            return Reply(error=str(error))
