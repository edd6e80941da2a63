"""The bound that counts: whole-number weights on constraints, added up exactly as the verifier will."""

from ....model.proof_steps import WEIGHTS
from ....runtime.compiled import inlined
from ....runtime.compiled.words import ONE, bit, lowest
from .constraints import demand, sources, terms
from .simplex import start_program
from .state import ALLOWED, CLOSED, FIXED, LOGGED, NONBASIC, SLACK, WORK, Program, Tree, note

DRIFT = 0.1  # a program that claims this much more than its weights prove has gathered rounding errors


@inlined
def note_lone(tree: Tree, difference: int) -> None:
    """The step that closes a node where a difference has too few columns left."""
    for number in (WEIGHTS, 0, 1, 2 * difference, 0):
        note(tree, number)


@inlined
def weigh(tree: Tree, lp: Program, level: int, scale: int, unit: float) -> bool:
    """Close the node (True), or bar the columns that would break the bound. `unit` is a cost of 1 in the program.

    Any columns that meet the constraints cost at least the weighted demands, less what each allowed column is
    loaded with beyond its cost.
    """
    start, width = tree.counts[LOGGED], len(lp.support)
    note(tree, WEIGHTS)
    note(tree, scale)
    room, left = scale * tree.nodes[level, SLACK], (1 << 59) // (2 * len(tree.costs) + 2)  # so that no sum overflows
    for place in range(tree.nodes[level, NONBASIC]):
        name, weight = lp.nonbasic[level, place], int(min(lp.reduced[level, place] * unit * scale + 0.5, left))
        if name < 0 and 0 < weight <= left and demand(tree, level, name) > 0:
            left -= weight
            room -= weight * demand(tree, level, name)
            for word in range(width):
                for columns in terms(tree, level, name, word):
                    while columns:
                        lp.loads[64 * word + lowest(columns)] += weight
                        columns &= columns - ONE
            first, second, third = sources(name)
            note(tree, weight)
            note(tree, 2 * first + (first != second))
            if first != second:
                note(tree, second)
                note(tree, third)
            tree.counts[WORK] += 200 + 16 * width
    note(tree, 0)
    for column in range(len(tree.costs)):
        room += max(0, lp.loads[column] - scale * tree.costs[column])
    barred = 0
    for column in range(len(tree.costs)):
        if scale * tree.costs[column] - lp.loads[column] > room and tree.sets[ALLOWED, level, column >> 6] & bit(
            column
        ):
            tree.sets[ALLOWED, level, column >> 6] ^= bit(column)
            barred += 1
        lp.loads[column] = 0
    proven = (tree.nodes[level, SLACK] - room / scale) / unit
    if room >= 0 and lp.objective[level] > proven + DRIFT:
        start_program(tree, lp, level, unit)
    lp.objective[level] = min(lp.objective[level], proven)
    tree.counts[WORK] += 8 * len(tree.costs)
    tree.counts[CLOSED if room < 0 else FIXED] += 1 if room < 0 else barred
    if room >= 0 and not barred:
        tree.counts[LOGGED] = start
    return room < 0
