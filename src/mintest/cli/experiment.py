"""`mintest experiment`."""

import sys
from typing import Annotated

import typer
from typer import Argument, Option

from ..model.errors import InputError
from ..report.streams import write_matrix
from ..study.run import case_table
from ..verbs.experiment import experiment
from . import options
from .console import show
from .status import Exit, finish

EXAMPLES = """
# run a study, or resume it
mintest experiment study.toml --out study
# write its summary anew from the records
mintest experiment --out study
"""


def command(
    config: Annotated[
        str | None,
        Argument(
            metavar="[CONFIG.toml]",
            help="Leave it out to rebuild the summary from the records alone.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[str | None, Option(metavar="DIR", help="The folder for records, summary and plots.")] = None,
    workers: Annotated[int | None, Option(metavar="N", help="Local processes to use.  [default: all cores]")] = None,
    scheduler: options.Scheduler = None,
    case: Annotated[
        str | None, Option(metavar="ID", help="Print this one case's matrix as CSV, and run nothing.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Measure heuristics on many tables.

    After a crash or Ctrl-C, the same command goes on where it stopped.
    """
    if case is not None and config is not None:
        write_matrix(case_table(config, case), sys.stdout)
        return
    if out is None or case is not None:
        raise InputError("give CONFIG.toml with --out DIR or with --case ID")
    result = experiment(config, out, workers=workers, scheduler=scheduler)
    show(result, as_json)
    if result.disagreements:
        raise typer.Exit(Exit.DISAGREEMENT)
    finish(partial=result.recorded < result.cases, interrupted=result.interrupted)
