"""Once a column's branch is refuted, no set within the bound can take a column that meets less at no lower cost."""

from ....model.proof_steps import DOMINATES
from ....runtime.bits import Ints, Words
from ....runtime.compiled import inlined
from ....runtime.compiled.words import ALL, NONE, ONE, bit, lowest
from .state import ALLOWED, CHOSEN, COPIED, DOMINATED, DOUBTS, TAKEN, UNMET, WORK, Tree, note


@inlined
def bar_dominated(tree: Tree, level: int, dead: int, scratch: Words) -> None:
    for word in range(len(scratch)):
        scratch[word] = tree.sets[ALLOWED, level, word]
    for at in range(tree.nodes[level, UNMET]):
        difference, anything = tree.unmet[level, at], NONE
        if not tree.differences[difference, dead >> 6] & bit(dead):
            for word in range(len(scratch)):
                scratch[word] &= ~tree.differences[difference, word]
                anything |= scratch[word]
            tree.counts[WORK] += 16 + 2 * len(scratch)
            if not anything:
                return
    barred = 0
    for word in range(len(scratch)):
        columns = scratch[word]
        while columns:
            if tree.costs[64 * word + lowest(columns)] >= tree.costs[dead]:
                tree.sets[ALLOWED, level, word] ^= bit(lowest(columns))
                barred += 1
            columns &= columns - ONE
    if barred:
        tree.counts[DOMINATED] += barred
        note(tree, DOMINATES)


@inlined
def copy_for_twins(tree: Tree, level: int, out: Words, kinds: Ints, count: int, scratch: Words) -> int:
    """Repeat the results of the branch just ended for each column that is its twin here, and return their new number.

    Every difference must need one column. A proof has no such step, and goes through each twin's branch.
    """
    column, start, end = tree.nodes[level, TAKEN], tree.nodes[level, DOUBTS], count
    for word in range(len(scratch)):
        scratch[word] = tree.sets[ALLOWED, level, word]
    for at in range(tree.nodes[level, UNMET]):
        difference, anything = tree.unmet[level, at], NONE
        flip = NONE if tree.differences[difference, column >> 6] & bit(column) else ALL
        for word in range(len(scratch)):
            scratch[word] &= tree.differences[difference, word] ^ flip
            anything |= scratch[word]
        if not anything:
            return count
    for word in range(len(scratch)):
        while scratch[word] and count + end - start + len(tree.nodes) < len(out):
            twin = 64 * word + lowest(scratch[word])
            scratch[word] &= scratch[word] - ONE
            if tree.costs[twin] == tree.costs[column]:
                for source in range(start, end):
                    outside = NONE
                    for at in range(len(scratch)):
                        allowed = tree.sets[ALLOWED, level, at] & ~(bit(twin) if at == word else NONE)
                        added = out[source, CHOSEN, at] & ~tree.sets[CHOSEN, level, at]
                        outside |= added & ~allowed & ~(bit(column) if at == column >> 6 else NONE)
                        out[count, CHOSEN, at], out[count, ALLOWED, at] = (
                            out[source, CHOSEN, at],
                            out[source, ALLOWED, at] & allowed,
                        )
                    out[count, CHOSEN, column >> 6] ^= bit(column)
                    out[count, CHOSEN, word] |= bit(twin)
                    kinds[count] = kinds[source]
                    count += outside == NONE
                tree.sets[ALLOWED, level, word] ^= bit(twin)
    tree.counts[COPIED] += count - end
    tree.counts[WORK] += 8 * (count - end) * len(scratch)
    return count
