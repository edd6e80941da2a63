"""`mintest solve`."""

from typing import Annotated

from typer import Option

from ..model.results import Solution
from ..model.table import Table
from ..report.solution_text import briefly
from ..report.streams import STREAMS, line_format, write_tests
from ..report.wording import counted, rough_number
from ..runtime.budget import GRACE_SECONDS, progress
from ..runtime.files import check_destination
from ..verbs.solve import solve
from . import options
from .console import destination, say, show, write_page
from .status import finish

EXAMPLES = """
# all minimal tests
mintest solve table.csv
# one that tells the classes apart, even if one of its columns fails
mintest solve table.csv --class-column kind --distance 2 --one
"""
HUGE = 100_000


def _time_to_write(solution: Solution, time_limit: float) -> float | None:
    """What solving has left of the limit, and at least a moment for the tests that it found."""
    if solution.partial:
        return GRACE_SECONDS
    return max(GRACE_SECONDS, time_limit - solution.seconds["solve"]) if time_limit else None


def _stream(solution: Solution, output: str, seconds: float | None) -> tuple[bool, bool]:
    """Write all tests. Returns whether that was cut short, and whether by Ctrl-C."""
    as_line = line_format(output)
    if solution.found >= HUGE:
        megabytes = solution.found * len(as_line(solution._first_test()).encode()) // 10**6
        size = (
            f"{rough_number(megabytes // 1000)} GB"
            if megabytes >= 10**9
            else f"{megabytes // 1000:,} GB"
            if megabytes >= 10_000
            else f"{megabytes:,} MB"
        )
        say(
            f"writing {counted(solution.found, 'test')}, about {size}"
            + ", until the time limit (see --time-limit)" * (seconds is not None)
        )
    progress.info("%s", f"writing {output}")
    with destination(output) as file:
        written, interrupted = write_tests(solution, file, as_line, seconds)
    short = written < solution.found
    say(f"wrote {counted(written, 'test')} to {output}" + ": a PARTIAL list" * (short or solution.partial))
    return short, interrupted


@options.reads_table
def command(
    table: Table,
    *,
    engine: options.Engine = "auto",
    one: options.One = False,
    dead_end: options.DeadEnd = False,
    max_length: options.MaxLength = None,
    costs: options.Costs = None,
    distance: options.Distance = 1,
    tolerance: options.Tolerance = "0",
    profiles: options.Profiles = None,
    names: options.Names = None,
    html: options.Html = None,
    limit: options.Limit = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Stream all tests to a .csv or .jsonl file, or - for CSV alone."),
    ] = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Find the fewest columns that tell all rows apart.

    Such columns are a minimal test. The answer is proven, and all minimal tests are counted.
    """
    check_destination(output, STREAMS, table.account.path, costs)
    check_destination(html, options.PAGES, table.account.path, costs)
    solution = solve(
        table,
        engine=engine,
        one=one,
        dead_end=dead_end,
        max_length=max_length,
        costs=costs,
        distance=distance,
        tolerance=tolerance,
        profiles=profiles,
        names=names,
        limit=options.listed(limit, as_json),
        time_limit=time_limit,
        threads=threads,
        scheduler=scheduler,
    )
    if output != "-":
        show(solution if as_json or limit else briefly(solution), as_json)
    write_page(html, solution, profiles, names)
    short, interrupted = _stream(solution, output, _time_to_write(solution, time_limit)) if output else (False, False)
    finish(partial=solution.partial or short, interrupted=solution.interrupted or interrupted)
