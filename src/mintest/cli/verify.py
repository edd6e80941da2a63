"""`mintest verify`."""

from typing import Annotated

from typer import Argument, Option

from ..verbs.verify import verify
from . import options
from .console import show
from .status import finish

EXAMPLES = """
# exit status 0 if the proof holds for this table, and 1 if not
mintest verify table.csv certificate
"""


def command(
    table: options.TablePath,
    folder: Annotated[str, Argument(metavar="DIR", help="The certificate's folder.", show_default=False)],
    costs: Annotated[
        str | None, Option(metavar="FILE", help="Reject a certificate that was made with other costs.")
    ] = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Check a proof that certify has written.

    The check trusts no solver. It takes no reading options, since the certificate holds them.
    """
    result = verify(table, folder, costs=costs, threads=threads)
    show(result, as_json)
    finish(refuted=not result.valid)
