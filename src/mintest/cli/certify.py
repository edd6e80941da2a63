"""`mintest certify`."""

from typing import Annotated

from typer import Option

from ..model.errors import InputError
from ..model.table import Table
from ..verbs.certify import certify
from . import options
from .console import say, show


@options.reads_table
def command(
    table: Table,
    *,
    out: Annotated[
        str, Option(metavar="DIR", help="The folder for the answer, the formula and the proof.", show_default=False)
    ],
    one: Annotated[bool, Option("--one", help="Prove the length alone, not the list of tests.")] = False,
    limit: options.Limit = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    as_json: options.Json = False,
    costs: Annotated[str | None, Option(hidden=True)] = None,
    dead_end: Annotated[bool, Option("--dead-end", hidden=True)] = False,
) -> None:
    """Write a proof of the answer that anyone can check."""
    if dead_end or costs is not None:
        raise InputError(f"certificates cover minimal tests only, not {'dead-end lists' if dead_end else 'costs'}")
    show(
        certify(table, out, one=one, limit=options.listed(limit, as_json), time_limit=time_limit, threads=threads),
        as_json,
    )
    say(f"wrote the certificate to {out}; check it with mintest verify")
