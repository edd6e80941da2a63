"""`mintest random`."""

import json
import secrets
from typing import Annotated

from typer import Argument, Option

from ..report.sheets import delimiter_of
from ..report.streams import write_matrix
from ..runtime.files import check_destination
from ..verbs.random import random
from . import options
from .console import destination, say

EXAMPLES = """
# 100 rows and 30 columns, with a 1 in a fifth of the cells
mintest random 100 30 --density 0.2 --seed 1 --output random.csv
"""


def command(
    rows: Annotated[int, Argument(metavar="ROWS", help="How many rows.", show_default=False)],
    columns: Annotated[int, Argument(metavar="COLUMNS", help="How many columns.", show_default=False)],
    density: Annotated[float, Option(metavar="P", help="The probability of a 1.")] = 0.5,
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed gives the same matrix.  [default: a fresh one]")
    ] = None,
    output: options.OutputFile = None,
    as_json: options.Json = False,
) -> None:
    """Make a random Boolean matrix with distinct rows, as CSV."""
    check_destination(output, [".json"] if as_json else [".csv", ".tsv"])
    used = secrets.randbelow(10**9) if seed is None else seed
    table = random(rows, columns, density=density, seed=used)
    if seed is None:
        say(f"seed {used}")
    with destination(output) as file:
        if as_json:
            print(
                json.dumps(
                    {
                        "format": 1,
                        "seed": used,
                        "columns": table.columns,
                        "rows": table.rows,
                        "matrix": table.codes.tolist(),
                    }
                ),
                file=file,
            )
        else:
            write_matrix(table, file, delimiter_of(output or ""))
