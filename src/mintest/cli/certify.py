"""`mintest certify`."""

from typing import Annotated, Any

from typer import Option

from ..model.errors import InputError
from ..model.table import Table
from ..report.solution_text import briefly
from ..verbs.certify import certify
from . import options
from .console import say, show
from .status import finish

EXAMPLES = """
# solve, and write the proof into a folder for mintest verify
mintest certify table.csv --out certificate
"""


@options.reads_table
def command(
    table: Table,
    *,
    out: Annotated[str, Option(metavar="DIR", help="The folder for the answer and its proofs.", show_default=False)],
    proof: Annotated[
        str, Option(metavar="KIND", help="tree, drat, or both: the tree, and DRAT if it is within reach.")
    ] = "both",
    one: Annotated[bool, Option("--one", help="Prove the length alone, not the list of tests.")] = False,
    costs: options.Costs = None,
    distance: options.Distance = 1,
    limit: options.Limit = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
    dead_end: Annotated[bool, Option("--dead-end", hidden=True)] = False,
) -> None:
    """Write a proof of the answer that anyone can check."""
    if dead_end:
        raise InputError("certificates cover minimal and cheapest tests only, not dead-end lists")
    question: dict[str, Any] = {
        "one": one,
        "costs": costs,
        "distance": distance,
        "limit": options.listed(limit, as_json),
    }
    solution = certify(table, out, proof=proof, **question, time_limit=time_limit, threads=threads)
    show(solution if as_json or limit else briefly(solution), as_json)
    say(f"wrote the certificate{' of this partial result' * solution.partial} to {out}; check it with mintest verify")
    finish(partial=solution.partial)
