"""`mintest explain`."""

from typing import Annotated

from typer import Option

from ..model.table import Table
from ..verbs.explain import explain
from . import options
from .console import show
from .status import finish

EXAMPLES = """
# each step, with the rows and columns that decide it
mintest explain table.csv
# how the method corrects a wrong guess of the length
mintest explain table.csv --estimate 2
"""


@options.reads_table
def command(
    table: Table,
    *,
    estimate: options.Estimate = "product",
    route: Annotated[
        str, Option(metavar="NAME", help="Step 5: auto (by z1 and z2), theorem-1, theorem-2, or none (left to step 7).")
    ] = "auto",
    one: options.One = False,
    limit: options.Limit = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Show the steps of Brodskaya's method, one by one."""
    steps = explain(
        table,
        estimate=estimate,
        route=route,
        one=one,
        limit=options.listed(limit, as_json),
        time_limit=time_limit,
        threads=threads,
    )
    show(steps, as_json)
    finish(partial=steps.partial, interrupted=steps.interrupted)
