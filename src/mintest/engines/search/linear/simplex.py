"""The dual simplex method on a small dense dictionary, which each node inherits from its parent.

Single precision makes it twice as fast. Rounding errors can only weaken a bound: `weights.py` turns the dual values
into whole numbers and counts again.

A variable is named by a number: 2c for the share of column c and 2c + 1 for one less that share, SETTLED for a
column that has been taken or barred and must come to 0, and a negative number for the surplus of a constraint.
"""

import numpy as np

from ....runtime.compiled import inlined
from ....runtime.compiled.float_lanes import FLOATS, float_total, quotients_above, splat_float, times_plus
from ....runtime.compiled.half_lanes import least_half, least_halves, zero_halves
from ....runtime.compiled.lanes import load, splat, store
from ....runtime.compiled.words import NONE, bit, lowest
from .state import ALLOWED, BASIC, CHOSEN, NONBASIC, PIVOTS, WORK, Program, Tree

SETTLED = 1 << 40
FEASIBLE = 1e-2  # a smaller violation is not worth a pivot
LOOSE = 0.1  # a constraint with more surplus makes each pivot dearer, and comes back if it is needed
NEGLIGIBLE = 1e-6  # what rounding leaves of a zero
TIE = 1e-5  # added to each price
SMALLEST_PIVOT = 1e-3  # dividing by less would magnify the rounding errors


@inlined
def add_multiple(lp: Program, level: int, row: int, source: int, factor: float, width: int) -> None:
    """Add a multiple of the source row to a row. Rows end in zeros up to a whole vector."""
    times = splat_float(np.float32(factor))
    for at in range(0, width, FLOATS):
        entries = times_plus(times, load(lp.table, (level, source, at)), load(lp.table, (level, row, at)))
        store(lp.table, (level, row, at), entries)


@inlined
def norm(lp: Program, level: int, row: int, width: int) -> float:
    """The squared length of a row, plus 1."""
    squares = splat(NONE)
    for at in range(0, width, FLOATS):
        entries = load(lp.table, (level, row, at))
        squares = times_plus(entries, entries, squares)
    return 1.0 + float(float_total(squares))


@inlined
def _scale(lp: Program, level: int, row: int, factor: float, width: int) -> None:
    lp.values[level, row] *= factor
    for at in range(0, width, FLOATS):
        entries = times_plus(splat_float(np.float32(factor)), load(lp.table, (level, row, at)), splat(NONE))
        store(lp.table, (level, row, at), entries)


@inlined
def _mirror(lp: Program, level: int, row: int, width: int) -> None:
    """Replace a column's basic variable by its distance from the other end of its range."""
    settled = lp.basic[level, row] == SETTLED
    _scale(lp, level, row, -1.0, width)
    lp.values[level, row] += not settled
    lp.basic[level, row] ^= not settled


@inlined
def _drop_nonbasic(tree: Tree, lp: Program, level: int, place: int) -> None:
    tree.nodes[level, NONBASIC] -= 1
    last = tree.nodes[level, NONBASIC]
    for row in range(tree.nodes[level, BASIC]):
        lp.table[level, row, place] = lp.table[level, row, last]
        lp.table[level, row, last] = 0
    lp.reduced[level, place], lp.nonbasic[level, place] = lp.reduced[level, last], lp.nonbasic[level, last]


@inlined
def _leaving(tree: Tree, lp: Program, level: int) -> int:
    """The row of the steepest edge: its variable is furthest out of range for the row's length. -1 at the optimum."""
    best, steepest, count = -1, 0.0, 0
    for row in range(tree.nodes[level, BASIC]):
        name, value = lp.basic[level, row], lp.values[level, row]
        excess = max(-value, 0.0 if name < 0 else value if name == SETTLED else value - 1)
        lp.violated[count], lp.excesses[count] = row, excess
        count += excess > FEASIBLE
    for at in range(count):
        slope = lp.excesses[at] ** 2 / norm(lp, level, lp.violated[at], tree.nodes[level, NONBASIC])
        if slope > steepest:
            best, steepest = lp.violated[at], slope
    return best


@inlined
def _entering(lp: Program, level: int, row: int, width: int) -> int:
    """The nonbasic variable that raises the row's at the least price, or -1. Near ties go to the larger entry."""
    one, tie, smallest = (
        splat_float(np.float32(1)),
        splat_float(np.float32(TIE)),
        splat_float(np.float32(SMALLEST_PIVOT)),
    )
    least = nowhere = splat_float(np.float32(np.inf))
    for at in range(0, width, FLOATS):
        prices = times_plus(one, load(lp.reduced, (level, at)), tie)
        ratios = quotients_above(prices, load(lp.table, (level, row, at)), smallest)
        store(lp.ratios, (at,), ratios)
        least = least_halves(least, ratios)
    least = least_half(least)
    for at in range(0, 0 if zero_halves(least ^ nowhere) else width, FLOATS):
        equal = zero_halves(load(lp.ratios, (at,)) ^ least)
        if equal:
            return at + lowest(equal)
    return -1


@inlined
def _pivot(tree: Tree, lp: Program, level: int, row: int, place: int) -> None:
    width, inverse = tree.nodes[level, NONBASIC], 1.0 / lp.table[level, row, place]
    _scale(lp, level, row, -inverse, width)
    value, lp.table[level, row, place] = lp.values[level, row], inverse - 1  # so that each row's own entry cancels
    for other in range(tree.nodes[level, BASIC]):
        factor = lp.table[level, other, place]
        if other != row and abs(factor) > NEGLIGIBLE:
            add_multiple(lp, level, other, row, factor, width)
            lp.values[level, other] += factor * value
    lp.table[level, row, place] = inverse
    factor, lp.reduced[level, place] = lp.reduced[level, place], 0
    lp.objective[level] += factor * value
    for at in range(width):
        lp.reduced[level, at] = max(np.float32(0), lp.reduced[level, at] + factor * lp.table[level, row, at])
    lp.basic[level, row], lp.nonbasic[level, place] = lp.nonbasic[level, place], lp.basic[level, row]
    if lp.nonbasic[level, place] == SETTLED:
        _drop_nonbasic(tree, lp, level, place)


@inlined
def optimise(tree: Tree, lp: Program, level: int, enough: float, pivots: int) -> bool:
    """Raise the objective until it is the optimum (True), passes `enough`, or so many pivots are made."""
    for _ in range(pivots):
        row, width = _leaving(tree, lp, level), tree.nodes[level, NONBASIC]
        if row < 0 or lp.objective[level] > enough:
            break
        if lp.values[level, row] > 0:
            _mirror(lp, level, row, width)
        place = _entering(lp, level, row, width)
        if place < 0:
            break
        _pivot(tree, lp, level, row, place)
        tree.counts[PIVOTS] += 1
        tree.counts[WORK] += (tree.nodes[level, BASIC] + 8) * (width + 256) // 5
    return lp.objective[level] <= enough and _leaving(tree, lp, level) < 0


@inlined
def settle(tree: Tree, lp: Program, level: int) -> None:
    """Bring the program up to date with the columns that have been taken or barred."""
    for row in range(tree.nodes[level, BASIC]):
        name = lp.basic[level, row]
        if 0 <= name < SETTLED and not tree.sets[ALLOWED, level, name >> 7] & bit(name >> 1):
            if (tree.sets[CHOSEN, level, name >> 7] & bit(name >> 1) != NONE) != name & 1:
                _mirror(lp, level, row, tree.nodes[level, NONBASIC])
            lp.basic[level, row] = SETTLED
    for place in range(tree.nodes[level, NONBASIC] - 1, -1, -1):
        name = lp.nonbasic[level, place]
        if name >= 0 and not tree.sets[ALLOWED, level, name >> 7] & bit(name >> 1):
            if (tree.sets[CHOSEN, level, name >> 7] & bit(name >> 1) != NONE) != name & 1:
                lp.objective[level] += lp.reduced[level, place]
                for row in range(tree.nodes[level, BASIC]):
                    lp.values[level, row] += lp.table[level, row, place]
            _drop_nonbasic(tree, lp, level, place)


@inlined
def inherit(tree: Tree, lp: Program, level: int, target: int) -> None:
    """Copy the program to a level, which may be its own, without the constraints that have become loose."""
    width, kept = tree.nodes[level, NONBASIC], 0
    for row in range(tree.nodes[level, BASIC]):
        if lp.basic[level, row] >= 0 or lp.values[level, row] <= LOOSE:
            for at in range(0, width, FLOATS):
                store(lp.table, (target, kept, at), load(lp.table, (level, row, at)))
            lp.values[target, kept], lp.basic[target, kept] = lp.values[level, row], lp.basic[level, row]
            kept += 1
    for at in range(width):
        lp.reduced[target, at], lp.nonbasic[target, at] = lp.reduced[level, at], lp.nonbasic[level, at]
    lp.objective[target], tree.nodes[target, BASIC], tree.nodes[target, NONBASIC] = lp.objective[level], kept, width


@inlined
def start_program(tree: Tree, lp: Program, level: int, unit: float) -> None:
    """A program with no constraint yet. The costs are lowered by a trifle each, since ties make the method stall."""
    width = 0
    for column in range(len(tree.costs)):
        if tree.sets[ALLOWED, level, column >> 6] & bit(column):
            lp.nonbasic[level, width] = 2 * column
            lp.reduced[level, width] = tree.costs[column] / unit * (1 - 1e-4 * (column * 0.618034 % 1))
            width += 1
    lp.objective[level], tree.nodes[level, BASIC], tree.nodes[level, NONBASIC] = 0, 0, width
