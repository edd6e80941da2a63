"""The hitting-set problem in other solvers' formats. Variable k is the table's k-th column, named in a comment."""

import json

from ..engines.solvers.encodings import at_least
from ..hitting.reducing.differences import absorbed_rows, gather
from ..hitting.rows.prepare import prepare
from ..hitting.rows.separation import Separator
from ..model.errors import InputError
from ..model.question import Question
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


def _lp(clauses: list[list[int]], costs: list[str], distance: int) -> str:
    objective = _sum([f"{cost} c{column}" for column, cost in enumerate(costs, 1)])
    rows = "".join(
        f" d{number}: {_sum([f'c{column}' for column in clause])} >= {min(distance, len(clause))}\n"
        for number, clause in enumerate(clauses, 1)
    )
    variables = "".join(f" c{column}\n" for column in range(1, len(costs) + 1))
    return f"Minimize\n size: {objective}\nSubject To\n{rows}Binary\n{variables}End\n"


def _at_least(clauses: list[list[int]], distance: int, last: int) -> tuple[list[list[int]], int]:
    """Clauses that take `distance` columns from each, or all; and the last variable, of which they add some."""
    if distance == 1:
        return clauses, last
    counters = []
    for clause in clauses:
        counter, last = at_least(clause, min(distance, len(clause)), last)
        counters += counter
    return counters, last


def _clauses(separator: Separator) -> list[list[int]]:
    if listed := absorbed_rows(separator):
        return [[column + 1 for column in each] for each in listed[0].tolist()]
    differences, _, complete = gather(separator, Budget(None), MOST_DIFFERENCES)
    if not complete:
        raise InputError("the table has too many pairs of rows to write out (docs/export.md gives the limit)")
    return bits.member_lists(differences[bits.distinct(differences)[0]], start=1)


def export_text(table: Table, format: str, question: Question, max_length: int | None) -> str:
    columns, costs = len(table.columns), question.costs
    clauses = _clauses(prepare(table, Budget(None), question)[0])
    mark = "\\ c" if format == "lp" else "c "
    names = "".join(f"{mark}{number} {json.dumps(name)}\n" for number, name in enumerate(table.columns, 1))
    units = costs.units.tolist() if costs else [1] * columns
    if format == "cnf":
        bound = [] if max_length is None else list(at_most(columns, max_length))
        last = max([columns, *(abs(literal) for clause in bound for literal in clause)])
        return names + dimacs(_at_least(clauses, question.distance, last)[0] + bound, columns)
    if format == "wcnf":
        top, unit = sum(units) + 1, f"c a weight of 1 is a cost of {costs.amount(1)}\n" if costs else ""
        soft = _lines([[weight, -column] for column, weight in enumerate(units, 1)], end=" 0")
        hard, last = _at_least(clauses, question.distance, columns)
        return f"{names}{unit}p wcnf {last} {len(hard) + columns} {top}\n{_lines(hard, f'{top} ', ' 0')}{soft}"
    if format == "lp":
        return names + _lp(
            clauses, [f"{costs.amount(weight):f}" if costs else "1" for weight in units], question.distance
        )
    return f"{names}p hs {columns} {len(clauses)}\n{_lines(clauses)}"
