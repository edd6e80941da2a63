"""An experiment's configuration: reading it, refusing a wrong one, and listing its cases."""

from __future__ import annotations

import difflib
import hashlib
import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ..evidence.confirmation import confirmers
from ..heuristic.trace import Settings
from ..model.errors import InputError
from ..readers.decoding import read_text
from ..readers.random_tables import check_shape
from ..runtime.files import PathLike
from .cases import Case, new_case
from .heuristics.asking import Heuristic
from .heuristics.case_files import lost_in
from .heuristics.choosing import Given, given_heuristics, with_baseline
from .heuristics.functions import named_function
from .heuristics.programs import Program, described_program
from .matrices import Cell

MOST_CASES = 5_000_000
_TOP = {
    "seed": 0,
    "repeats": 1,
    "starts": ["product", "calibrated"],
    "heuristics": ["greedy"],
    "command": [],
    "counterexamples": True,
    "limits": {},
    "confirm": {},
    "grid": [],
    "file": [],
}
_LIMITS = {"exact": 60.0, "method": 10.0, "confirm": 60.0, "heuristic": 60.0, "subsets": 10_000_000}
_LIMITS |= {"counterexample": 10.0}
_DEFAULT_GRID = {"rows": [10, 20, 40], "columns": [12, 20, 30], "density": [0.2, 0.5]}
_DEFAULT_REPEATS, _DEFAULT_LIMITS = 10, {"subsets": 100_000, "heuristic": 10.0, "confirm": 1.0}
_COMMAND = {"name": "", "run": [], "input": "csv", "sources": []}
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
class Config:
    settings: dict[str, Any]  # complete and plain, as stored beside the records
    cases: list[Case]
    heuristics: list[Heuristic]
    counterexamples: bool
    counterexample_seconds: float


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


def _grid_repeats(settings: dict[str, Any], source: str) -> dict[Cell, int]:
    repeats = dict[Cell, int]()
    for number, given in enumerate(settings.pop("grid"), 1):
        place = f"{source}, grid {number}"
        grid = _section(given, _GRID | {"repeats": settings["repeats"]}, place)
        for cell in _cells(grid, place):
            repeats[cell] = max(grid["repeats"], repeats.get(cell, 0))
    if sum(repeats.values()) > MOST_CASES:
        raise InputError(f"{source}: {sum(repeats.values()):,} cases are past the limit of {MOST_CASES:,}")
    return repeats


def _file_case(
    settings: dict[str, Any], given: Any, folder: Path, heuristics: list[Heuristic], place: str
) -> tuple[Case, dict[str, Any]]:
    given = {"path": given} if isinstance(given, str) else given
    _section(given, _FILE, place)
    if not given.get("path"):
        raise InputError(f"{place}: a path is needed")
    reading = {key: value for key, value in given.items() if key not in ("path", "name")}
    name, path = given.get("name") or given["path"], str(folder / given["path"])
    table = (case := new_case(settings, name, None, path=path, reading=reading)).table()
    for each in heuristics:
        if isinstance(each, Program) and (lost := lost_in(each.input, table)):
            raise InputError(
                f"{place}: it has {lost}, which the {each.input} that {each.name!r} reads cannot hold; a hypergraph can"
            )
    return case, {"name": name, "sha256": hashlib.sha256(Path(path).read_bytes()).hexdigest(), **reading}


def _heuristics(settings: dict[str, Any], folder: Path, source: str) -> list[Heuristic]:
    place, commands = source, settings.pop("command")
    commands = [_section(given, _COMMAND, f"{source}, command {number}") for number, given in enumerate(commands, 1)]
    try:
        found: list[Heuristic] = [named_function(name, name, folder) for name in map(str, settings["heuristics"])]
        for number, command in enumerate(commands, 1):
            place = f"{source}, command {number}"
            found.append(described_program(command, folder))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return found


def _check_choices(settings: dict[str, Any], source: str) -> None:
    try:
        confirmers(settings["confirm"]["by"])
        if max(settings["confirm"]["share"], settings["confirm"]["proof"]) > 1:
            raise InputError("the share to confirm must lie between 0 and 1")
        for start in settings["starts"]:
            Settings(str(start))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _as_in_toml(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_in_toml(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return list(map(_as_in_toml, value))
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _given_keys(config: PathLike | Mapping[str, Any] | None) -> tuple[dict[str, Any], Path, str]:
    """The keys, the folder that their paths start from, and a name for them."""
    if config is None or isinstance(config, Mapping):
        return _as_in_toml(config or {}), Path.cwd(), "the configuration"
    source, text = read_text(str(config))
    try:
        return tomllib.loads(text), Path(config).resolve().parent, source
    except tomllib.TOMLDecodeError as error:
        hint = "; a table is named in a configuration, under [[file]]" * (Path(config).suffix != ".toml")
        raise InputError(f"{source}: not valid TOML: {error}{hint}") from None


def read_config(
    config: PathLike | Mapping[str, Any] | None, more: Given | None = None, default_grid: bool = False
) -> Config:
    """No code of the researcher's runs yet. If they bring a heuristic but no case, it gets the default grid."""
    given, folder, source = _given_keys(config)
    settings, limits = _section(given, _TOP, source), _LIMITS
    heuristics = with_baseline(_heuristics(settings, folder, source) + given_heuristics(more))
    if not settings["grid"] + settings["file"] and (default_grid or more or any(each.source for each in heuristics)):
        settings |= {"grid": [_DEFAULT_GRID], "repeats": given.get("repeats", _DEFAULT_REPEATS)}
        limits = _LIMITS | _DEFAULT_LIMITS
    settings["limits"] = _section(settings["limits"], limits, f"{source}, [limits]")
    settings["confirm"] = _section(settings["confirm"], _CONFIRM, f"{source}, [confirm]")
    repeats = _grid_repeats(settings, source)
    files = [
        _file_case(settings, each, folder, heuristics, f"{source}, file {number}")
        for number, each in enumerate(settings.pop("file"), 1)
    ]
    cases = [new_case(settings, str(cell), at + 1, cell=cell) for cell, count in repeats.items() for at in range(count)]
    cases += [case for case, _ in files]
    if not cases:
        raise InputError(f"{source}: there is no case: give a [[grid]] or a [[file]]")
    if len({case.id for case in cases}) < len(cases):
        raise InputError(f"{source}: two files have the same name; give each a `name`")
    _check_choices(settings, source)
    del settings["repeats"]
    if not settings["confirm"]["proof"]:  # so that a folder from before this key still matches
        del settings["confirm"]["proof"]
    settings["heuristics"] = [heuristic.name for heuristic in heuristics]
    settings |= {"cells": {str(cell): count for cell, count in repeats.items()}, "files": [entry for _, entry in files]}
    return Config(
        settings, cases, heuristics, settings.pop("counterexamples"), settings["limits"].pop("counterexample")
    )
