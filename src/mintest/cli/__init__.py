"""The command line: a thin file for each command."""

import os
import sys
import threading
from contextlib import suppress
from typing import Annotated

import typer

from ..model.errors import DisagreementError, InputError, StoppedError
from ..version import __version__
from . import audit, certify, check, experiment, explain, export, random, solve, verify
from .console import Exit, Messages, say

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for _module in (audit, solve, explain, check, random, experiment, certify, verify, export):
    app.command(_module.__name__.rpartition(".")[2])(_module.command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"mintest {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Minimal tests of tables: the shortest sets of columns that tell all rows apart.

    Exit status: 0 done; 1 a claim, test or certificate is refuted; 2 bad input; 3 stopped early;
    4 two engines disagree; 130 interrupted.
    """


def _run() -> int:
    try:
        with Messages():
            app(prog_name="mintest")
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        say(f"error: {error}")
        return Exit.BAD_INPUT
    except MemoryError:
        say("error: the table needs more memory than there is")
        return Exit.BAD_INPUT
    except StoppedError as error:
        say(f"stopped with no result: {error}")
        return Exit.INTERRUPTED if str(error) == "interrupted" else Exit.STOPPED
    except DisagreementError as error:
        say(f"DISAGREEMENT, which is a fault in mintest; please report it: {error}")
        return Exit.DISAGREEMENT
    return Exit.DONE


def main() -> None:
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    status = _run()
    if "pysat.solvers" in sys.modules and threading.active_count() > 1:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)  # a SAT call that was given up would hold a normal exit up for seconds
    sys.exit(status)
