"""`export`."""

from typing import Unpack

from ..model.errors import InputError
from ..model.question import Question
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, with_costs
from .read_table import read_table

FORMATS = ("cnf", "wcnf", "lp", "hypergraph")


def export(
    table: Source,
    format: str,
    *,
    costs: CostSource | None = None,
    max_length: int | None = None,
    distance: int = 1,
    **reading: Unpack[ReadOptions],
) -> str:
    """The text of a cnf, wcnf, lp or hypergraph file whose solutions are the table's tests.

    `costs` go into wcnf and lp. `max_length` adds a bound to cnf, which has no objective.
    """
    if format not in FORMATS:
        raise InputError(f"--format takes {', '.join(FORMATS)}, not {format!r}")
    if costs is not None and format not in ("wcnf", "lp"):
        raise InputError(f"the {format} format cannot hold costs: use wcnf or lp")
    if max_length is not None and (format != "cnf" or max_length < 0):
        raise InputError("--max-length takes a length of 0 or more, and is for the cnf format: the others minimise")
    if distance != 1 and format == "hypergraph":
        raise InputError("the hypergraph format cannot hold a distance: use cnf, wcnf or lp")
    table, scaled = with_costs(read_table(table, **reading), costs)
    from ..report.exports import export_text

    return export_text(table, format, Question(costs=scaled, distance=distance), max_length)
