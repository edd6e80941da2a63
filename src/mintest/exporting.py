"""The hitting-set problem in other solvers' formats. Variable k is the table's k-th column, named in a comment."""

import json
from typing import Unpack

from . import bits
from .budget import Budget
from .errors import InputError
from .readers import Source, read_table
from .readers.interpret import ReadOptions
from .readers.side_files import CostSource, read_costs

FORMATS = ("cnf", "wcnf", "lp", "hypergraph")
MOST_DIFFERENCES = 5_000_000
TERMS_PER_LINE = 12  # some readers of LP files limit a line's length


def _lines(rows: list[list[int]], start: str = "", end: str = "") -> str:
    return "".join(f"{start}{' '.join(map(str, row))}{end}\n" for row in rows)


def _sum(terms: list[str]) -> str:
    return "\n   + ".join(" + ".join(terms[at : at + TERMS_PER_LINE]) for at in range(0, len(terms), TERMS_PER_LINE))


def _lp(clauses: list[list[int]], costs: list[str]) -> str:
    objective = _sum([f"{cost} c{column}" for column, cost in enumerate(costs, 1)])
    rows = "".join(
        f" d{number}: {_sum([f'c{column}' for column in clause])} >= 1\n" for number, clause in enumerate(clauses, 1)
    )
    variables = "".join(f" c{column}\n" for column in range(1, len(costs) + 1))
    return f"Minimize\n size: {objective}\nSubject To\n{rows}Binary\n{variables}End\n"


def export(
    table: Source,
    format: str,
    *,
    costs: CostSource | None = None,
    max_length: int | None = None,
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
    table = read_table(table, **reading)
    scaled, columns = None if costs is None else read_costs(table, costs), len(table.columns)
    from .certificate.verifier import at_most, dimacs
    from .hitting.differences import gather
    from .preparing import prepare

    differences, complete = gather(prepare(table, Budget())[0], Budget(), MOST_DIFFERENCES)
    if not complete:
        raise InputError("the table has too many pairs of rows to write out (docs/export.md gives the limit)")
    clauses = [
        [column + 1 for column in bits.members(difference)] for difference in differences[bits.distinct(differences)[0]]
    ]
    mark = "\\ c" if format == "lp" else "c "
    names = "".join(f"{mark}{number} {json.dumps(name)}\n" for number, name in enumerate(table.columns, 1))
    units = scaled.units.tolist() if scaled else [1] * columns
    if format == "cnf":
        return names + dimacs(clauses + ([] if max_length is None else list(at_most(columns, max_length))), columns)
    if format == "wcnf":
        top, unit = sum(units) + 1, f"c a weight of 1 is a cost of {scaled.amount(1)}\n" if scaled else ""
        soft = _lines([[weight, -column] for column, weight in enumerate(units, 1)], end=" 0")
        return f"{names}{unit}p wcnf {columns} {len(clauses) + columns} {top}\n{_lines(clauses, f'{top} ', ' 0')}{soft}"
    if format == "lp":
        return names + _lp(clauses, [f"{scaled.amount(weight):f}" if scaled else "1" for weight in units])
    return f"{names}p hs {columns} {len(clauses)}\n{_lines(clauses)}"
