"""The kernel that lists the hitting sets within a cost bound, with a linear program at each node.

A node takes one column, and when that branch is done, bars it and is looked at anew. Every conclusion is a step of
the tree proof, and is written down if there is a log.
"""

from ....model.proof_steps import LATER, LISTED, TAKE
from ....runtime.bits import Ints, Words
from ....runtime.compiled import inlined
from ....runtime.compiled.words import NONE, bit, lowest, popcount
from .branching import branch, branching_column
from .constraints import add_violated, read_solution
from .dominance import bar_dominated, copy_for_twins
from .simplex import inherit, optimise, settle, start_program
from .state import (
    ALLOWED,
    BASIC,
    CHOSEN,
    DOUBTS,
    LOGGED,
    NODES,
    NONBASIC,
    SLACK,
    TAKEN,
    UNMET,
    WORK,
    Program,
    Tree,
    lack,
    note,
)
from .weights import note_lone, weigh

ROUNDS = 2  # a third saves a tenth of the nodes, and costs a third more at each
NEARLY_CLOSED = 0.5  # with a smaller gap one round less will do, since the branches soon end anyway
FIRST_ROUNDS = 40  # for a program that starts from nothing
MOST_PIVOTS = 500  # ten times the usual number; it only ends a stall
MARGIN = 0.015  # by which the program must pass the slack, since rounding its weights loses a little
RICH, PLAIN_SLACK = 256, 3  # in a slice that has found so many sets, a program near the leaves closes too little
TIGHTEST_AMONG = 128  # the list is sorted by size, so a later difference is seldom the first to run out


@inlined
def _tightest(tree: Tree, level: int) -> tuple[int, int]:
    """Of the first unmet differences, the one with the fewest columns to spare, and that number."""
    best, fewest = 0, 1 << 30
    for at in range(min(TIGHTEST_AMONG, tree.nodes[level, UNMET])):
        difference = tree.unmet[level, at]
        spare = -1 if tree.needs[difference] == 1 else -lack(tree, level, difference)
        for word in range(tree.differences.shape[1]):
            spare += popcount(tree.differences[difference, word] & tree.sets[ALLOWED, level, word])
        if spare < fewest:
            best, fewest = difference, spare
    tree.counts[WORK] += min(TIGHTEST_AMONG, tree.nodes[level, UNMET]) * (6 + 2 * tree.differences.shape[1])
    return best, fewest


@inlined
def _relax(tree: Tree, lp: Program, level: int, unit: float, rounds: int) -> None:
    """Solve the node's program, adding violated constraints so many times."""
    enough = tree.nodes[level, SLACK] / unit + MARGIN
    settle(tree, lp, level)
    for left in range(rounds, -1, -1):
        solved = optimise(tree, lp, level, enough, MOST_PIVOTS)
        if rounds > ROUNDS or not (solved and left):
            inherit(tree, lp, level, level)
        read_solution(tree, lp, level)
        if not (solved and left and add_violated(tree, lp, level)):
            break


@inlined
def _examine(tree: Tree, lp: Program, level: int, scale: int, unit: float) -> int:
    """The column to take next, or -1 if the node is closed."""
    difference, spare = _tightest(tree, level)
    if spare > 0 or tree.nodes[level, SLACK] == 0:
        rounds = ROUNDS - (tree.nodes[level, SLACK] / unit - lp.objective[level] < NEARLY_CLOSED)
        _relax(tree, lp, level, unit, rounds if tree.nodes[level, BASIC] else FIRST_ROUNDS)
        tree.counts[NODES] += 1
        if weigh(tree, lp, level, scale, unit):
            return -1
        difference, spare = _tightest(tree, level)
    if spare < 0:
        note_lone(tree, difference)
        return -1
    for word in range(len(lp.support) if spare == 0 else 0):
        lp.support[word] = NONE
    return branching_column(tree, lp, level, difference, unit)


@inlined
def _descend(tree: Tree, lp: Program, level: int, column: int, unit: float) -> None:
    child, count = level + 1, 0
    branch(tree, lp, level, column, 1)
    tree.sets[ALLOWED, level, column >> 6] ^= bit(column)
    for at in range(tree.nodes[level, UNMET]):
        difference = tree.unmet[child, count] = tree.unmet[level, at]
        missed = tree.differences[difference, column >> 6] & bit(column) == NONE
        count += missed if tree.needs[difference] == 1 else lack(tree, child, difference) > 0
    tree.counts[WORK] += 4 * tree.nodes[level, UNMET] + tree.nodes[level, BASIC] * tree.nodes[level, NONBASIC] // 4
    tree.nodes[child, UNMET], tree.nodes[child, SLACK] = count, tree.nodes[level, SLACK] - tree.costs[column]
    lp.objective[child] -= tree.costs[column] / unit


@inlined
def _first_column(tree: Tree, level: int) -> int:
    """Of the tightest difference, or -1 if that has none left."""
    difference = _tightest(tree, level)[0]
    for word in range(tree.differences.shape[1]):
        if tree.differences[difference, word] & tree.sets[ALLOWED, level, word]:
            return 64 * word + lowest(tree.differences[difference, word] & tree.sets[ALLOWED, level, word])
    return -1


@inlined
def _last_columns(tree: Tree, level: int, common: Words) -> int:
    """Write the allowed columns that meet all differences alone, and count them. That takes no linear program."""
    count = 0
    for word in range(len(common)):
        common[word] = tree.sets[ALLOWED, level, word]
        for at in range(tree.nodes[level, UNMET]):
            if not common[word]:
                break
            common[word] &= tree.differences[tree.unmet[level, at], word]
            tree.counts[WORK] += 4
        count += popcount(common[word])
    return count


@inlined
def _list_each(tree: Tree, level: int, columns: Words, out: Words, kinds: Ints, count: int) -> int:
    """Write the tests that take one of these columns for the last unit of slack, and return the new count."""
    for word in range(len(columns)):
        while columns[word]:
            column = 64 * word + lowest(columns[word])
            columns[word] ^= bit(column)
            for at in range(len(columns)):
                out[count, CHOSEN, at], out[count, ALLOWED, at] = tree.sets[CHOSEN, level, at], NONE
            out[count, CHOSEN, word] |= bit(column)
            kinds[count] = LISTED
            count += tree.costs[column] == 1
    return count


def search(tree: Tree, lp: Program, scale: int, unit: float, copying: bool, out: Words, kinds: Ints, work: int) -> int:
    """Search below level 0, and return the number of nodes written to `out`.

    Each has its step in `kinds`: LISTED if it meets every difference, and LATER if the work, levels or room ran out.
    """
    level, count = 0, 0
    start_program(tree, lp, level, unit)
    margin = 64 * (lp.table.shape[1] + len(tree.nodes))  # the most that a node and the way back can write
    while level >= 0:
        column, step = -1, -1
        if tree.nodes[level, SLACK] < 0:
            pass
        elif tree.nodes[level, UNMET] == 0:
            step = LISTED
        elif (
            tree.counts[WORK] > work * min(3, 1 + level / 4)  # a deep node ends sooner than it could be started anew
            or level + 1 == len(tree.nodes)
            or count + len(tree.nodes) >= len(out)
        ) or 0 < len(tree.log) < tree.counts[LOGGED] + margin:
            step = LATER
        elif (
            copying
            and tree.nodes[level, SLACK] == 1
            and _last_columns(tree, level, lp.support) < len(out) - count - len(tree.nodes)
        ):
            count = _list_each(tree, level, lp.support, out, kinds, count)
        elif copying and tree.nodes[level, SLACK] <= PLAIN_SLACK and count > RICH:
            column = _first_column(tree, level)
        else:
            column = _examine(tree, lp, level, scale, unit)
        if column >= 0:
            note(tree, TAKE)
            note(tree, column)
            tree.nodes[level, TAKEN], tree.nodes[level, DOUBTS] = column, count
            _descend(tree, lp, level, column, unit)
            level += 1
        else:
            if step >= 0:
                note(tree, step)
                for kind in (CHOSEN, ALLOWED):
                    spent = kind == ALLOWED and step == LISTED and tree.nodes[level, SLACK] == 0
                    for word in range(tree.sets.shape[2]):
                        out[count, kind, word] = NONE if spent else tree.sets[kind, level, word]
                kinds[count] = step
                count += 1
            level -= 1
            if level >= 0 and tree.nodes[level, DOUBTS] == count:  # the branch is refuted, and nothing is left over
                bar_dominated(tree, level, tree.nodes[level, TAKEN], lp.support)
            elif level >= 0 and copying:
                count = copy_for_twins(tree, level, out, kinds, count, lp.support)
    return count
