"""The tables of a study: the cells of its grids, and its files."""

import hashlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.table import Table
from ..readers import load_table
from ..readers.limits import check_size
from ..readers.options import ReadOptions
from ..readers.random_tables import boolean_table
from .matrices import Cell


@dataclass(frozen=True)
class Case:
    """One table of a study. All that is random about it comes from its id and the study's seed."""

    id: str
    group: str
    seed: int
    confirmed: bool
    cell: Cell | None = None
    path: str = ""
    reading: ReadOptions | None = None
    proved: bool = False  # whether its tree proof is checked

    def table(self) -> Table:
        if self.cell is None:
            table = load_table(self.path, self.reading or {})
            check_size(f"{self.path}, for a study", len(table.rows) - 1, len(table.columns))
            return table
        return boolean_table(self.cell.matrix(np.random.default_rng(self.seed)), self.id)


def _seed(seed: int, identity: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{seed}:{identity}".encode()).digest()[:8])


def new_case(settings: dict[str, Any], group: str, repeat: int | None, **source: Any) -> Case:
    """A cell's repeat, or with None a file."""
    identity, offset = f"{group}/{repeat}" if repeat else group, _seed(settings["seed"], group) % 1000 / 1000 + 0.0005

    def is_among(share: float) -> bool:
        """Every 1/share-th repeat, from an offset of the group's own, so that each group gets its share."""
        return int(offset + (repeat or 1) * share) > int(offset + ((repeat or 1) - 1) * share)

    confirmed, proved = (is_among(settings["confirm"][key]) for key in ("share", "proof"))
    return Case(identity, group, _seed(settings["seed"], identity), confirmed, proved=proved, **source)
