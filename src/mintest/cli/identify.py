"""`mintest identify`."""

from typing import Annotated

from typer import Argument, Option

from ..model.table import Table
from ..verbs.identify import identify
from . import options
from .console import say, show

EXAMPLES = """
# which row is each new sample, by all the columns that both files have?
mintest identify table.csv samples.csv
# and which class, by two of them?
mintest identify table.csv samples.csv --class-column kind --test covering,legs
"""


@options.reads_table_quietly
def command(
    table: Table,
    samples: Annotated[
        str, Argument(metavar="SAMPLES", help="The new samples, in any format of a table.", show_default=False)
    ],
    *,
    test: Annotated[
        list[str] | None, Option(metavar="A,B", help="The columns to compare.  [default: all that both files have]")
    ] = None,
    test_file: options.TestFile = None,
    as_json: options.Json = False,
) -> None:
    """Say which row each new sample is.

    TABLE may be a sheet that --profiles wrote. Where no row matches, the nearest ones are named.
    """
    say(f"read {table.description}")
    show(identify(table, samples, test or None, test_file=test_file), as_json)
