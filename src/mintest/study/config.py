"""An experiment's configuration: reading it, refusing a wrong one, and listing its cases."""

from __future__ import annotations

import difflib
import hashlib
import tomllib
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ..model.errors import InputError
from ..model.table import Table
from ..readers import load_table
from ..readers.decoding import read_text
from ..readers.options import ReadOptions
from ..readers.random_tables import boolean_table, check_shape
from ..runtime.files import PathLike
from .matrices import Cell

MOST_CASES = 5_000_000
_TOP = {
    "seed": 0,
    "repeats": 1,
    "starts": ["product", "calibrated"],
    "heuristics": ["greedy"],
    "limits": {},
    "confirm": {},
    "grid": [],
    "file": [],
}
_LIMITS = {"exact": 60.0, "method": 10.0, "confirm": 60.0, "heuristic": 60.0, "subsets": 10_000_000}
_CONFIRM = {"share": 0.05, "by": "sat", "proof": 0.0}
_GRID = {"rows": [], "columns": [], "density": [0.5], "mandatory": [0], "twins": [0]}
_FILE: dict[str, Any] = {
    "path": "",
    "name": "",
    "class_column": "",
    "id_column": "",
    "include": [],
    "exclude": [],
    "missing": [],
}
_FILE |= {"transpose": False, "strict": False, "header": False, "encoding": "", "delimiter": "", "sheet": ""}
_FILE |= {"cells": "", "gaps": "", "resolution": [], "cuts": False, "max_missing": 0.0, "min_frequency": 0.0}
_FILE |= {"skip_rows": 0, "input_format": "", "against": "", "cover": False, "exclude_rows": [], "long": []}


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
            return load_table(self.path, self.reading or {})
        return boolean_table(self.cell.matrix(np.random.default_rng(self.seed)), self.id)


@dataclass(frozen=True)
class Config:
    settings: dict[str, Any]  # complete and plain, as stored beside the records
    cases: list[Case]
    folder: Path  # where relative paths and the researcher's modules are looked for


def _section(given: object, defaults: dict[str, Any], place: str) -> dict[str, Any]:
    """The section with its defaults. A single value may stand for a list of one."""
    if not isinstance(given, dict):
        raise InputError(f"{place}: expected a table of keys, not {given!r}")
    section = dict(defaults)
    for key, value in given.items():
        if key not in defaults:
            close = difflib.get_close_matches(key, defaults, n=1)
            hint = f"did you mean {close[0]!r}? " if close else ""
            raise InputError(f"{place}: unknown key {key!r} ({hint}the keys are {', '.join(defaults)})")
        kind = type(defaults[key])
        if kind is list and not isinstance(value, list):
            value = [value]
        elif kind is float and type(value) is int:
            value = float(value)
        if type(value) is not kind or (kind in (int, float) and not 0 <= value < float("inf")):
            wanted = {
                int: "a whole number from 0",
                float: "a number from 0",
                str: "text",
                bool: "true or false",
                dict: "a table",
            }
            raise InputError(f"{place}: {key} must be {wanted[kind]}, not {value!r}")
        section[key] = value
    return section


def _density(given: Any, place: str) -> tuple[float, float]:
    ends = given if isinstance(given, list) else [given, given]
    if len(ends) != 2 or not all(type(end) in (int, float) for end in ends):
        raise InputError(f"{place}: a density is a number, or [low, high] for one that varies by column, not {given!r}")
    return float(ends[0]), float(ends[1])


def _cells(grid: dict[str, Any], place: str) -> list[Cell]:
    for key in _GRID:
        if not grid[key] or (key != "density" and not all(type(value) is int and value >= 0 for value in grid[key])):
            raise InputError(
                f"{place}: {key} needs one or more {'numbers' if key == 'density' else 'whole numbers from 0'}"
            )
    densities = [_density(given, place) for given in grid["density"]]
    cells = [
        Cell(*values) for values in product(grid["rows"], grid["columns"], densities, grid["mandatory"], grid["twins"])
    ]
    for cell in cells:
        try:
            check_shape(cell.rows, cell.columns, cell.density)
            cell.check()
        except InputError as error:
            raise InputError(f"{place}: {cell} is impossible: {error}") from None
    return cells


def _seed(seed: int, identity: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{seed}:{identity}".encode()).digest()[:8])


def _is_confirmed(settings: dict[str, Any], group: str, repeat: int, key: str = "share") -> bool:
    """Every 1/share-th repeat, from an offset of the group's own, so that each group gets its share."""
    share, offset = settings["confirm"][key], _seed(settings["seed"], group) % 1000 / 1000 + 0.0005
    return int(offset + repeat * share) > int(offset + (repeat - 1) * share)


def _file_case(settings: dict[str, Any], given: Any, folder: Path, place: str) -> tuple[Case, dict[str, Any]]:
    given = {"path": given} if isinstance(given, str) else given
    _section(given, _FILE, place)
    if not given.get("path"):
        raise InputError(f"{place}: a path is needed")
    reading: Any = {key: value for key, value in given.items() if key not in ("path", "name")}
    name, path = given.get("name") or given["path"], str(folder / given["path"])
    case = Case(
        name,
        name,
        _seed(settings["seed"], name),
        _is_confirmed(settings, name, 1),
        path=path,
        reading=reading,
        proved=_is_confirmed(settings, name, 1, "proof"),
    )
    case.table()
    return case, {"name": name, "sha256": hashlib.sha256(Path(path).read_bytes()).hexdigest(), **reading}


def _check_choices(settings: dict[str, Any], folder: Path, source: str) -> None:
    from ..evidence.confirmation import confirmers
    from ..heuristic.trace import Settings
    from .heuristics import find_heuristic

    try:
        confirmers(settings["confirm"]["by"])
        if max(settings["confirm"]["share"], settings["confirm"]["proof"]) > 1:
            raise InputError("the share to confirm must lie between 0 and 1")
        for start in settings["starts"]:
            Settings(str(start))
        for name in settings["heuristics"]:
            find_heuristic(str(name), folder)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def read_config(path: PathLike) -> Config:
    source, text = read_text(str(path))
    folder = Path(path).resolve().parent
    try:
        settings = _section(tomllib.loads(text), _TOP, source)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source}: not valid TOML: {error}") from None
    settings["limits"] = _section(settings["limits"], _LIMITS, f"{source}, [limits]")
    settings["confirm"] = _section(settings["confirm"], _CONFIRM, f"{source}, [confirm]")
    cases, repeats = [], dict[Cell, int]()
    for number, given in enumerate(settings.pop("grid"), 1):
        place = f"{source}, grid {number}"
        grid = _section(given, _GRID | {"repeats": settings["repeats"]}, place)
        for cell in _cells(grid, place):
            repeats[cell] = max(grid["repeats"], repeats.get(cell, 0))
    if sum(repeats.values()) > MOST_CASES:
        raise InputError(f"{source}: {sum(repeats.values()):,} cases are past the limit of {MOST_CASES:,}")
    for cell, count in repeats.items():
        for repeat in range(1, count + 1):
            identity = f"{cell}/{repeat}"
            cases.append(
                Case(
                    identity,
                    str(cell),
                    _seed(settings["seed"], identity),
                    _is_confirmed(settings, str(cell), repeat),
                    cell,
                    proved=_is_confirmed(settings, str(cell), repeat, "proof"),
                )
            )
    files = [
        _file_case(settings, given, folder, f"{source}, file {number}")
        for number, given in enumerate(settings.pop("file"), 1)
    ]
    cases += [case for case, _ in files]
    if not cases or len({case.id for case in cases}) < len(cases):
        raise InputError(
            f"{source}: "
            + (
                "two files have the same name; give each a `name`"
                if cases
                else "there is no case: give a [[grid]] or a [[file]]"
            )
        )
    _check_choices(settings, folder, source)
    del settings["repeats"]
    if not settings["confirm"]["proof"]:  # so that a folder from before this key still matches
        del settings["confirm"]["proof"]
    settings |= {"cells": {str(cell): count for cell, count in repeats.items()}, "files": [entry for _, entry in files]}
    return Config(settings, cases, folder)
