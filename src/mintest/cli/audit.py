"""`mintest audit`."""

from typing import Annotated, Any

from typer import Option

from ..model.results import ClaimsAudit
from ..model.table import Table
from ..runtime.files import check_destination
from ..verbs.audit import audit
from . import options
from .console import show, write_page
from .status import finish

EXAMPLES = """
# the checked answer, also as a page
mintest audit table.csv --html audit.html
# are the tests in this file minimal?
mintest audit table.csv --claims tests.txt
"""


@options.reads_table
def command(
    table: Table,
    *,
    claims: Annotated[
        str | None, Option(metavar="FILE", help="Judge these tests (one a line, or our JSON), not the method's.")
    ] = None,
    confirm: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Who confirms the exact answer: cpsat, sat, both or none.  [default: both, if they can finish]",
        ),
    ] = None,
    estimate: options.Estimate = "product",
    html: options.Html = None,
    engine: options.Engine = "auto",
    one: options.One = False,
    dead_end: options.DeadEnd = False,
    max_length: options.MaxLength = None,
    costs: options.Costs = None,
    distance: options.Distance = 1,
    limit: options.Limit = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Solve, check the proof, and judge a heuristic's answer.

    The heuristic is Brodskaya's method, or with --claims your own.
    """
    check_destination(html, options.PAGES, table.account.path, claims, costs)
    question: dict[str, Any] = {
        "claims": claims,
        "estimate": estimate,
        "dead_end": dead_end,
        "max_length": max_length,
        "costs": costs,
        "distance": distance,
    }
    result = audit(
        table,
        **question,
        confirm=confirm,
        engine=engine,
        one=one,
        limit=options.listed(limit, as_json),
        time_limit=time_limit,
        threads=threads,
    )
    show(result, as_json)
    write_page(html, result)
    finish(
        refuted=isinstance(result, ClaimsAudit) and result.refuted,
        partial=result.exact.partial,
        interrupted=result.interrupted,
    )
