"""`mintest check`."""

from typing import Annotated

from typer import Option

from ..model.table import Table
from ..verbs.check import check
from . import options
from .console import say, show
from .status import finish

EXAMPLES = """
# do these two columns tell the classes apart?
mintest check table.csv --class-column kind --test covering,legs
"""


@options.reads_table
def command(
    table: Table,
    *,
    test: Annotated[list[str] | None, Option(metavar="A,B", help="The columns to check.")] = None,
    test_file: options.TestFile = None,
    costs: options.Costs = None,
    distance: options.Distance = 1,
    tolerance: options.Tolerance = "0",
    profiles: options.Profiles = None,
    as_json: options.Json = False,
) -> None:
    """Say whether some columns tell all rows apart.

    If they do not, two rows show it. If they do, it says whether a column is needless.
    """
    result = check(
        table, test or None, test_file=test_file, costs=costs, distance=distance, tolerance=tolerance, profiles=profiles
    )
    show(result, as_json)
    if profiles:
        say(f"wrote {profiles}")
    finish(refuted=not result.is_test)
