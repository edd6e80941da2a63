"""Checking a certificate's folder, of either format."""

import hashlib
import json
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from ..model.table import Table
from ..runtime.budget import Budget, Progress
from .rejection import require

FORMAT = 2
ANSWER, TREE = "certificate.json", "proof.tree"


def digest(table: Table) -> str:
    content = hashlib.sha256(json.dumps([table.columns, list(table.rows), table.included]).encode())
    for array in (table.codes, table.classes):
        content.update(b"-" if array is None else np.ascontiguousarray(array, "<i4").tobytes())
    for mark, overlaps in ((b"states", table._states), (b"reach", table._reach)):
        for column, overlap in sorted(overlaps.items()):
            content.update(b"%s %d " % (mark, column) + np.ascontiguousarray(overlap, "<i4").tobytes())
    return content.hexdigest()


def _check_tree(table: Table, folder: Path, stated: dict[str, Any], threads: int, progress: Progress) -> None:
    from .answer import check_statement
    from .statement import from_json
    from .tree import read_records

    statement = from_json(stated["tree"], table)
    with open(folder / TREE, "rb") as file:
        proven = check_statement(table, statement, read_records(file), threads, Budget(), progress)
    lower, upper = (
        statement.costs.amount(units) if statement.costs else units for units in (proven.lower, proven.upper)
    )
    least, most = map(Decimal, stated["bounds"])
    require(0 <= least <= lower and most == upper, f"its proof gives the bounds {lower} and {upper}, not those stated")
    for name, shown in (("length", proven.length if lower == upper else None), ("count", proven.count)):
        require(stated[name] in (None, shown), f"the stated {name} is {stated[name]}, but its proof gives {shown}")


def check_certificate(
    table: Table, folder: Path, stated: dict[str, Any], threads: int, progress: Progress
) -> list[str]:
    """Raise `Rejected` unless every proof in the folder shows what is stated of this table. Returns their kinds."""
    from .clausal import check_clausal

    require(stated["table"] == digest(table), "the table is not the one that was certified")
    length, count = stated["length"], stated["count"]
    require(
        all(number is None or type(number) is int for number in (length, count)),
        "its length or count is not a whole number",
    )
    if stated["format"] == 1:
        check_clausal(table, folder, stated, length, count)
        return ["drat"]
    require(stated["proofs"] in (["tree", "drat"], ["tree"], ["drat"]), "it names no known proof")
    if "tree" in stated["proofs"]:
        _check_tree(table, folder, stated, threads, progress)
    if "drat" in stated["proofs"]:
        require(list(map(Decimal, stated["bounds"])) == [length] * 2, "its bounds are not its length")
        check_clausal(table, folder, stated["drat"], length, count)
    return stated["proofs"]
