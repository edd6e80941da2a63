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
    length: Annotated[int, Option(metavar="K", help="Try up to so many columns.", show_default=False)],
    profiles: options.Profiles = None,
    html: options.Html = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Find how much a few columns can tell apart.

    For each number of columns up to --length, these are the ones that leave the fewest pairs of rows together.
    """
    if html:
        check_destination(html, table._path)
    curve = best(table, length, profiles=profiles, time_limit=time_limit, threads=threads)
    show(curve, as_json)
    write_page(html, curve, profiles)
    finish(partial=curve.partial, interrupted=curve.interrupted)
