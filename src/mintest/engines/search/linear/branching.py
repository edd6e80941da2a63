"""Which column a node branches on. It matters most at the top of the tree, so there the likeliest are tried out."""

from ....runtime.compiled import inlined
from ....runtime.compiled.words import ONE, bit, lowest
from .simplex import inherit, norm, optimise, settle
from .state import ALLOWED, CHOSEN, NONBASIC, SLACK, WORK, Program, Tree

# Below this gap between the program and the slack, a subtree is too small to pay for trials. Above, they save a fifth.
TRIED_FROM = 2.0
TRIALS, TRIALS_PER_GAP, TRIAL_PIVOTS = 6, 8, 30
TRIAL_WORK = 1 << 25  # for one node, so that a slice of a very wide table still ends soon
LEAST_GAIN = 1e-4


@inlined
def branch(tree: Tree, lp: Program, level: int, column: int, taken: int) -> None:
    """Give the next level this one's sets and program, with the column taken (1) or barred (0)."""
    for kind in (CHOSEN, ALLOWED):
        for word in range(tree.sets.shape[2]):
            tree.sets[kind, level + 1, word] = tree.sets[kind, level, word]
    tree.sets[ALLOWED, level + 1, column >> 6] ^= bit(column)
    if taken:
        tree.sets[CHOSEN, level + 1, column >> 6] |= bit(column)
    inherit(tree, lp, level, level + 1)


@inlined
def _gains(tree: Tree, lp: Program, level: int, column: int, enough: float) -> float:
    """The product of what a few pivots add to the objective in either branch."""
    product = 1.0
    for taken in range(2):
        branch(tree, lp, level, column, taken)
        settle(tree, lp, level + 1)
        optimise(tree, lp, level + 1, enough, TRIAL_PIVOTS)
        product *= max(LEAST_GAIN, lp.objective[level + 1] - lp.objective[level])
    return product


@inlined
def _most_promising(tree: Tree, lp: Program, level: int) -> int:
    """Take that column out of the support. -1 if there is none."""
    best = -1
    for word in range(len(lp.support)):
        columns = lp.support[word] & tree.sets[ALLOWED, level, word]
        while columns:
            column = 64 * word + lowest(columns)
            columns &= columns - ONE
            best = column if best < 0 or lp.promise[column] > lp.promise[best] else best
    if best >= 0:
        lp.support[best >> 6] ^= bit(best)
    return best


@inlined
def branching_column(tree: Tree, lp: Program, level: int, difference: int, unit: float) -> int:
    """The column whose barring should raise the bound most: a large share, and a short row, which is hard to make up.

    If no column has a share, or the difference has none to spare (`lp.support` is then empty), one of the difference's.
    """
    best = -1
    for word in range(len(lp.support)):
        if best < 0 and tree.differences[difference, word] & tree.sets[ALLOWED, level, word]:
            best = 64 * word + lowest(tree.differences[difference, word] & tree.sets[ALLOWED, level, word])
        columns = lp.support[word] & tree.sets[ALLOWED, level, word]
        while columns:
            column = 64 * word + lowest(columns)
            columns &= columns - ONE
            share, row = lp.shares[column], lp.places[column]
            length = norm(lp, level, row, tree.nodes[level, NONBASIC]) if row >= 0 else 1.0
            lp.promise[column] = share * (max(1e-3, 1 - share) / length) ** 0.5
    enough = tree.nodes[level, SLACK] / unit
    beyond, highest, start = enough - lp.objective[level] - TRIED_FROM, 0.0, tree.counts[WORK]
    settle(tree, lp, level)
    for _ in range(TRIALS + int(TRIALS_PER_GAP * min(2.0, beyond)) if beyond > 0 else 1):
        column = _most_promising(tree, lp, level)
        if column < 0 or tree.counts[WORK] > start + TRIAL_WORK:
            break
        gains = _gains(tree, lp, level, column, enough) if beyond > 0 else 1.0
        if gains > highest:
            best, highest = column, gains
    return best
