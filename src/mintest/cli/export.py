"""`mintest export`."""

from typing import Annotated

from typer import Option

from ..model.table import Table
from ..runtime.files import check_destination
from ..verbs.export import export
from . import options
from .console import destination

EXAMPLES = """
# as an integer program
mintest export table.csv --format lp --output problem.lp
# as a SAT formula: is there a test of at most 4 columns?
mintest export table.csv --format cnf --max-length 4
"""


@options.reads_table
def command(
    table: Table,
    *,
    format: Annotated[str, Option(metavar="NAME", help="cnf, wcnf, lp or hypergraph.", show_default=False)],
    costs: options.Costs = None,
    distance: options.Distance = 1,
    max_length: Annotated[int | None, Option(metavar="N", help="For cnf: allow at most N columns.")] = None,
    output: options.OutputFile = None,
) -> None:
    """Write the problem for another solver."""
    check_destination(output, [".hgr" if format == "hypergraph" else f".{format}"], table.account.path, costs)
    text = export(table, format, costs=costs, max_length=max_length, distance=distance)
    with destination(output) as file:
        file.write(text)
