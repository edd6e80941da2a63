"""`mintest verify`."""

from typing import Annotated

from typer import Argument

from ..verbs.verify import verify
from . import options
from .console import show
from .status import finish


def command(
    table: options.TablePath,
    folder: Annotated[str, Argument(metavar="DIR", help="The certificate's folder.", show_default=False)],
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Check a certificate, trusting no engine. It says how the table is to be read."""
    result = verify(table, folder, threads=threads)
    show(result, as_json)
    finish(refuted=not result.valid)
