"""The command line: a thin file for each command."""

import os
import sys
from typing import Annotated

import typer

from ..version import __version__
from . import audit, best, certify, check, experiment, explain, export, identify, inspect, random, solve, verify
from .console import Messages
from .help import Command
from .status import with_exit_status

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for _module in (inspect, solve, audit, check, best, identify, certify, verify, export, explain, random, experiment):
    _name = _module.__name__.rpartition(".")[2]
    app.command(_name, cls=Command, epilog=_module.EXAMPLES)(with_exit_status(_module.command))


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

    Start with `mintest inspect TABLE`, then `mintest solve TABLE`. Each command's --help ends with examples.

    Exit status: 0 done; 1 a claim, test or certificate is refuted; 2 bad input; 3 stopped early;
    4 two computations disagree; 5 an unexpected fault; 130 interrupted.
    """


def _arguments() -> list[str]:
    """Windows shells leave a path's ~ to us. Typer would also expand a lone ~, and a ? or * that means a gap."""
    home = ("~/", "~\\") if sys.platform == "win32" else ()
    return [os.path.expanduser(argument) if argument.startswith(home) else argument for argument in sys.argv[1:]]


def main() -> None:
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a terminal knows what it can show; a file or pipe gets every name whole
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    with Messages():
        app(_arguments(), prog_name="mintest")
