"""`mintest inspect`."""

from typing import Annotated

from typer import Option

from ..model.table import Table
from ..verbs.inspect import inspect
from . import options
from .console import say, show

EXAMPLES = """
# look at a new table before solving it
mintest inspect table.csv
# take - for a gap, and write down the rows that are alike
mintest inspect table.csv --missing=- --groups alike.csv
"""


@options.reads_table_quietly
def command(
    table: Table,
    *,
    groups: Annotated[
        str | None, Option(metavar="FILE", help="Write the groups of rows that no column separates, as a sheet.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Show how the table is read, and solve nothing."""
    show(inspect(table, groups=groups), as_json)
    if groups:
        say(f"wrote {groups}")
