"""The heuristics of a study, from its configuration and from the command or call."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ...heuristic.trace import ESTIMATES
from ...model.errors import InputError
from ...model.table import Table
from .asking import Heuristic
from .functions import Function, given_function, named_function
from .usual import USUAL

Given = Mapping[str, Callable[[Table], Any] | str] | Iterable[str] | str

BASELINE = "greedy"
ESTIMATE_NAMES = (*ESTIMATES, "calibrated-formula", "calibrated-found")


def given_heuristics(given: Given | None) -> list[Heuristic]:
    """Paths start from the working folder."""
    found = list[Heuristic]()
    listed = [given] if isinstance(given, str) or callable(given) else given or []
    for name, value in listed.items() if isinstance(listed, Mapping) else ((each, each) for each in listed):
        if not isinstance(name, str) or not name or not (isinstance(value, str) or callable(value)):
            raise InputError('heuristics takes names with functions, such as {"mine": first_fit}')
        found.append(named_function(name, value, Path.cwd()) if isinstance(value, str) else given_function(name, value))
    return found


def with_baseline(heuristics: list[Heuristic]) -> list[Heuristic]:
    """Each once, under a name of its own, and greedy among them if the researcher brought any."""
    by_name = dict[str, Heuristic]()
    for heuristic in heuristics:
        if heuristic.source and heuristic.name in (*USUAL, *ESTIMATE_NAMES):
            raise InputError(f"{heuristic.name!r} is the name of one of our heuristics or estimates; choose another")
        if by_name.setdefault(heuristic.name, heuristic).source != heuristic.source:
            raise InputError(f"two heuristics are named {heuristic.name!r}")
    if any(heuristic.source for heuristic in heuristics):
        by_name.setdefault(BASELINE, Function(BASELINE))
    return list(by_name.values())
