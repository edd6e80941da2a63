"""`mintest best`."""

from typing import Annotated

from typer import Option

from ..model.table import Table
from ..runtime.files import check_destination
from ..verbs.best import best
from . import options
from .console import show, write_page
from .status import finish

EXAMPLES = """
# the best 1, 2 and 3 columns, and a page with their curve
mintest best table.csv --length 3 --html curve.html
"""


@options.reads_table
def command(
    table: Table,
    *,
    length: Annotated[int | None, Option(metavar="K", help="Try up to so many columns.")] = None,
    costs: options.Costs = None,
    budget: Annotated[
        str | None, Option(metavar="B", help="With --costs: try columns that cost up to so much.")
    ] = None,
    names: options.Names = None,
    profiles: options.Profiles = None,
    html: options.Html = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Find how much a few columns can tell apart.

    For each number of columns up to --length, or for each tenth of a --budget, these are the ones that leave the fewest
    pairs of rows together.
    """
    check_destination(html, options.PAGES, table.account.path, costs)
    curve = best(
        table,
        length,
        costs=costs,
        budget=budget,
        profiles=profiles,
        names=names,
        time_limit=time_limit,
        threads=threads,
    )
    show(curve, as_json)
    write_page(html, curve, profiles, names)
    finish(partial=curve.partial, interrupted=curve.interrupted)
