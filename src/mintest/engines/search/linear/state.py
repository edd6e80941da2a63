"""The arrays that the kernel works on. Those with a level as their first axis hold the path to the present node."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....runtime.bits import Ints, Words
from ....runtime.compiled import inlined
from ....runtime.compiled.words import popcount

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]

CHOSEN, ALLOWED = range(2)  # of `sets`
UNMET, SLACK, TAKEN, DOUBTS, BASIC, NONBASIC = range(6)  # of `nodes`
WORK, LOGGED, NODES, PIVOTS, CUTS, CLOSED, FIXED, DOMINATED, COPIED = range(9)  # of `counts`


class Tree(NamedTuple):
    differences: Words
    needs: Ints  # how many of its columns each difference asks for
    costs: Ints
    sets: Words
    nodes: Ints
    unmet: NDArray[np.int32]  # the differences that still ask for a column, smallest first
    log: NDArray[np.uint8]  # the proof; empty if none is wanted
    counts: Ints


class Program(NamedTuple):
    """A linear program as a dictionary: basic variable r is `values[r]` plus `table[r]` times the nonbasic ones."""

    table: Singles
    values: Floats
    reduced: Singles  # what each nonbasic variable adds to the objective
    objective: Floats
    basic: Ints
    nonbasic: Ints
    # Scratch space, which no level keeps.
    shares: Floats  # of each column in the solution
    places: Ints  # each column's row r, or -1 - t for the nonbasic variable t
    support: Words  # the columns with a share
    loads: Ints
    violated: Ints  # rows that are out of range
    excesses: Floats  # and by how much
    ratios: Singles
    near: Ints  # the differences that the solution barely meets
    lines: Words
    marks: Words
    promise: Floats  # of each column as the one to branch on


@inlined
def lack(tree: Tree, level: int, difference: int) -> int:
    """How many more columns a difference asks for; 0 or less if it is met."""
    count = tree.needs[difference]
    for word in range(tree.differences.shape[1]):
        count -= popcount(tree.differences[difference, word] & tree.sets[CHOSEN, level, word])
    return count


@inlined
def note(tree: Tree, number: int) -> None:
    """Append a number to the proof, seven bits to a byte."""
    while len(tree.log):
        tree.log[tree.counts[LOGGED]] = number & 127 | (128 if number > 127 else 0)
        tree.counts[LOGGED] += 1
        number >>= 7
        if not number:
            break
