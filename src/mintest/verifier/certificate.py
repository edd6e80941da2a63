"""Checking that the proofs in a certificate's folder show what it states of a table."""

import hashlib
import json
from collections.abc import Iterable
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.table import Table
from ..runtime.budget import Budget
from .answer import check_statement
from .clausal import check_clausal
from .folder import TREE, opened
from .rejection import require, spelled
from .rows import CELLS_AT_ONCE, check_strict
from .schema import Certificate, TreeForm
from .statement import from_json
from .tree import Observer, read_records


def digest(table: Table) -> str:
    content = hashlib.sha256(json.dumps([table.columns, list(table.rows), table.included]).encode())
    if (listed := table.cells.listed) is not None and table.cells.are_vast:
        arrays: Iterable[NDArray[Any]] = listed.starts, listed.members
    else:
        rows = np.array_split(np.arange(len(table.rows)), 1 + len(table.rows) * len(table.columns) // CELLS_AT_ONCE)
        arrays = map(table.cells.of_rows, rows)
    for array in chain(arrays, [table.classes]):
        content.update(b"-" if array is None else np.ascontiguousarray(array, "<i4").tobytes())
    for mark, overlaps in ((b"states", table.cells.states), (b"reach", table.cells.reach)):
        for column, overlap in sorted(overlaps.items()):
            content.update(b"%s %d " % (mark, column) + np.ascontiguousarray(overlap, "<i4").tobytes())
    return content.hexdigest()


def _check_tree(
    table: Table, folder: Path, stated: Certificate, tree: TreeForm, threads: int, budget: Budget, observer: Observer
) -> None:
    statement = from_json(tree, table)
    with opened(folder, TREE) as file:
        proven = check_statement(table, statement, read_records(file), threads, budget, observer)
    lower, upper = (
        statement.costs.amount(units) if statement.costs else units for units in (proven.lower, proven.upper)
    )
    least, most = map(Decimal, stated.bounds)
    require(least <= lower and most == upper, f"its proof gives the bounds {lower} and {upper}, not those stated")
    for name, claimed, shown in (
        ("length", stated.length, proven.length if lower == upper else None),
        ("count", stated.count, proven.count),
    ):
        require(
            claimed in (None, shown), f"the stated {name} is {spelled(claimed)}, but its proof gives {spelled(shown)}"
        )


def check_certificate(
    table: Table, folder: Path, stated: Certificate, threads: int, budget: Budget, observer: Observer
) -> None:
    """Raise `Rejected` unless every proof shows what is stated. Nothing here relies on the table's digest."""
    if stated.tree:
        _check_tree(table, folder, stated, stated.tree, threads, budget, observer)
    if stated.drat:
        check_clausal(table, folder, stated.drat, stated.length or 0, stated.count, budget)
    if table.account.options.get("strict"):
        test = stated.tree.test if stated.tree else stated.drat.tests[0] if stated.drat else ()
        check_strict(table, table.positions(test), stated.tree.distance if stated.tree else 1, budget)
