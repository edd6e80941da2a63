"""A count by Ganak, where it is installed. It cannot be stopped, so it gets a process that can."""

import json
import subprocess
import sys

from ...hitting.reducing.problem import Part
from ...model.errors import StoppedError
from ...runtime.budget import Budget
from . import cheapest_only

_PROGRAM = """
import json, sys, pyganak
for clauses, counted in json.load(sys.stdin):
    counter = pyganak.Counter()
    counter.add_clauses(clauses)
    counter.set_sampling_set(counted)
    print("count", hex(counter.count()), flush=True)
"""


def _formula(part: Part, optimum: int, budget: Budget) -> tuple[list[list[int]], list[int]]:
    """Clauses, and the variables on which their models are the part's cheapest tests.

    A group of twins gets a binary number, which says which of them is taken and is 0 if none is.
    """
    clauses, counted = cheapest_only(part, optimum, budget).clauses, list(range(1, part.columns + 1))
    last = max(abs(literal) for clause in clauses for literal in clause)
    for column, group in enumerate(part.groups, 1):
        highest = len(group) - 1
        digits = list(range(last + 1, (last := last + highest.bit_length()) + 1))
        for place, digit in enumerate(digits):
            clauses.append([column, -digit])
            if not highest >> place & 1:
                clauses.append(
                    [-digit, *(-above for at, above in enumerate(digits) if at > place and highest >> at & 1)]
                )
        counted += digits
    return clauses, counted


def count_by_ganak(parts: list[tuple[Part, int]], budget: Budget) -> list[int]:
    """For each part with its optimum."""
    formulas = json.dumps([_formula(part, optimum, budget) for part, optimum in parts])
    command, pipe = [sys.executable, "-P", "-c", _PROGRAM], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            printed = budget.run(lambda: process.communicate(formulas)[0], process.kill)
        finally:
            process.kill()
    if process.returncode:
        raise StoppedError("Ganak did not finish")
    return [int(line.split()[1], 16) for line in printed.splitlines() if line.startswith("count ")]
