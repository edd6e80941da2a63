"""The hitting-set problem in other solvers' formats. Variable k is the table's k-th column, named in a comment."""

import json

from ..hitting.differences import gather
from ..hitting.prepare import prepare
from ..model.costs import Costs
from ..model.errors import InputError
from ..model.table import Table
from ..runtime import bits
from ..runtime.budget import Budget
from ..verifier.formulas import at_most, dimacs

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


def export_text(table: Table, format: str, costs: Costs | None, max_length: int | None) -> str:
    columns = len(table.columns)
    differences, _, complete = gather(prepare(table, Budget())[0], Budget(), MOST_DIFFERENCES)
    if not complete:
        raise InputError("the table has too many pairs of rows to write out (docs/export.md gives the limit)")
    clauses = [
        [column + 1 for column in bits.members(difference)] for difference in differences[bits.distinct(differences)[0]]
    ]
    mark = "\\ c" if format == "lp" else "c "
    names = "".join(f"{mark}{number} {json.dumps(name)}\n" for number, name in enumerate(table.columns, 1))
    units = costs.units.tolist() if costs else [1] * columns
    if format == "cnf":
        return names + dimacs(clauses + ([] if max_length is None else list(at_most(columns, max_length))), columns)
    if format == "wcnf":
        top, unit = sum(units) + 1, f"c a weight of 1 is a cost of {costs.amount(1)}\n" if costs else ""
        soft = _lines([[weight, -column] for column, weight in enumerate(units, 1)], end=" 0")
        return f"{names}{unit}p wcnf {columns} {len(clauses) + columns} {top}\n{_lines(clauses, f'{top} ', ' 0')}{soft}"
    if format == "lp":
        return names + _lp(clauses, [f"{costs.amount(weight):f}" if costs else "1" for weight in units])
    return f"{names}p hs {columns} {len(clauses)}\n{_lines(clauses)}"
