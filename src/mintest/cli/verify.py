"""`mintest verify`."""

from typing import Annotated

from typer import Argument

from ..runtime.budget import progress
from ..verbs.verify import verify
from . import options
from .console import show
from .status import finish


def command(
    table: options.TablePath,
    folder: Annotated[str, Argument(metavar="DIR", help="The certificate's folder.", show_default=False)],
    as_json: options.Json = False,
) -> None:
    """Check a certificate, trusting no engine. It says how the table is to be read."""
    progress.info("%s", "checking the certificate")
    result = verify(table, folder)
    show(result, as_json)
    finish(refuted=not result.valid)
