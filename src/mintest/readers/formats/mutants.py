"""What the reports of mutation testing share. A row is a mutant, and a column a test that may kill it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ..cells.doubts import some
from ..doubting import doubt
from ..grid import Grid
from ..layout.names import kept_apart


class Mutant(NamedTuple):
    name: str
    killers: list[int]  # places among the tests
    detected: bool
    valid: bool  # one that does not compile or run is no fault that a test could find


def kill_matrix(source: str, tool: str, mutants: Iterable[Mutant], tests: list[str], setting: str | None) -> Grid:
    """`setting` makes the tool record every killer, if it has not."""
    given = list(mutants)
    kept, invalid = [each for each in given if each.valid], [each.name for each in given if not each.valid]
    if not kept or not tests:
        raise InputError(f"{source}: the report names no {'test' if kept else 'mutant'}")
    if setting:
        text = f"only each mutant's first killer is listed, so fewer tests may do than are shown; run {tool} with"
        doubt("first-only", f"{source}: {text} {setting}")
    if nameless := [each.name for each in kept if each.detected and not each.killers]:
        text = "mutants that were detected with no test named, as by a time-out, may escape the tests that are kept"
        doubt("no-killer", f"{source}: {text}: {some(nameless)}")
    return Grid.of_cover(
        source,
        np.repeat(np.arange(len(kept)), [len(each.killers) for each in kept]),
        np.array([killer for each in kept for killer in each.killers], np.int64),
        kept_apart([each.name for each in kept]),
        tests,
        notes=[f"mutants by tests, from {tool}", *[f"{len(invalid):,} that did not run set aside"] * bool(invalid)],
        passed_over={"mutants that did not run": invalid} if invalid else {},
    )
