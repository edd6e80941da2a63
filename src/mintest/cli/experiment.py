"""`mintest experiment`."""

import sys
from typing import Annotated

import typer
from typer import Argument, Option

from ..model.errors import InputError
from ..report.streams import write_matrix
from ..verbs.experiment import experiment
from . import options
from .console import say, show
from .status import Exit, finish

EXAMPLES = """
# judge your own function on a default grid of random matrices
mintest experiment --heuristic mine.py:first_fit --out mine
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
            help="Without it or --heuristic, the summary is rebuilt from the records.",
            show_default=False,
        ),
    ] = None,
    heuristic: Annotated[
        list[str] | None, Option(metavar="FILE.py:FUNCTION", help="Judge this function too. May be repeated.")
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
    if case is not None:
        from ..study.run import case_table

        write_matrix(case_table(config, case), sys.stdout)
        return
    if out is None:
        raise InputError("give --out DIR for the results, or --case ID")
    result = experiment(config, out, heuristics=heuristic, workers=workers, scheduler=scheduler)
    show(result, as_json)
    for name, score in result.heuristics.items() if as_json else ():
        if score.first_error:
            say(f"warning: {name} first failed {score.first_error}")
    if result.disagreements:
        raise typer.Exit(Exit.DISAGREEMENT)
    finish(partial=result.recorded < result.cases, interrupted=result.interrupted)
