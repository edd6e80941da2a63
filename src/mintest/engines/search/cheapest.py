"""The kernel that lists the hitting sets within a cost bound.

A node has chosen columns and allowed ones. It branches on a small unhit difference: each column in turn is
chosen, and no longer allowed in the branches after it, so that no set is met twice. Deep levels copy only the head
of their parent's list, which is sorted by size; the tails are read when a list runs empty.
"""

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined
from ...runtime.compiled.lanes import LANES, load, splat, zero_lanes
from ...runtime.compiled.words import NONE, ONE, bit, lowest
from .branching import COLUMN_MASK, plan
from .lists import emit, seal, sift
from .lookahead import may_do, take_sample
from .state import BRANCHES, ENTERED, LOOKED_OUT, SIZE, SLACK, TAIL, Space

SMALL_SUBTREE = 7  # with at most this many to go, finishing is cheaper than handing the node back
SINGLE_BRANCHES = 4
NODE_WORK = 512  # what planning a node costs, beside its list


@inlined
def _refill(lists: Words, nodes: Ints, chosen: Words, allowed: Words, level: int, width: int) -> int:
    """Put into this level's empty list a difference from the tails above that is still unhit; count those read."""
    read = 0
    for above in range(level - 1, -1, -1):
        for start in range(nodes[above + 1, TAIL], nodes[above, SIZE], LANES):
            touched, read = splat(NONE), read + LANES
            for word in range(width):
                touched = touched | (load(lists, (above, word, start)) & splat(chosen[level, word]))
            if zero_lanes(touched):
                for word in range(width):
                    lists[level, word, 0] = (
                        lists[above, word, start + lowest(zero_lanes(touched))] & allowed[level, word]
                    )
                seal(lists, level, 1, width)
                nodes[level, SIZE] = 1
                return read
    return read


@inlined
def _drop_dear(allowed: Words, level: int, costs: Ints, slack: int, width: int) -> None:
    for word in range(width):
        columns = allowed[level, word]
        while columns:
            if costs[64 * word + lowest(columns)] > slack:
                allowed[level, word] ^= bit(lowest(columns))
            columns &= columns - ONE


@inlined
def _hand_back(nodes: Ints, chosen: Words, allowed: Words, queue: Ints, level: int, rest: Words, width: int) -> int:
    """Write the open nodes to `rest`. The first few branches of the top one go singly, to feed other threads."""
    count = 0
    for open_level in range(level + 1):
        single = min(nodes[open_level, BRANCHES], SINGLE_BRANCHES if count == 0 else 0)
        for _ in range(single):
            nodes[open_level, BRANCHES] -= 1
            column = queue[open_level, nodes[open_level, BRANCHES]] & COLUMN_MASK
            allowed[open_level, column >> 6] &= ~bit(column)
            count = emit(rest, count, chosen, allowed, open_level, width)
            rest[count - 1, 0, column >> 6] |= bit(column)
        if nodes[open_level, BRANCHES]:
            count = emit(rest, count, chosen, allowed, open_level, width)
    return count


def search(
    space: Space, cheapest: int, found: Words, rest: Words, work: int, words: int | None
) -> tuple[int, int, int]:
    """Search below level 0 until `work`, the levels or `found` run out; `rest` gets the nodes that are left open.

    Returns the numbers of found and open nodes, and the work left. With `words` None the width is the constant 1,
    and the loops over words vanish.
    """
    width = 1 if words is None else words
    lists, nodes, chosen, allowed, _, queue, sample, heads, costs, counts = space
    level, found_count, fresh, overtime = 0, 0, True, work
    sampled_level, others = len(lists), 0
    while level >= 0:
        to_go = nodes[level, SLACK] // cheapest if len(costs) else nodes[level, SLACK]
        if fresh:
            fresh = False
            sampled_level = sampled_level if sampled_level < level else len(lists)
            if nodes[level, SIZE] == 0:
                work -= _refill(lists, nodes, chosen, allowed, level, width) * width >> 2
            if nodes[level, SIZE] == 0:
                found_count = emit(found, found_count, chosen, allowed, level, width)
                level -= 1
                continue
            plan(space, level, to_go, width)
            if 3 <= to_go <= 4 and sampled_level > level and nodes[level, BRANCHES]:
                others = take_sample(
                    lists, level, nodes[level, SIZE], allowed, queue, nodes[level, BRANCHES], sample, width
                )
                sampled_level = level
        if nodes[level, BRANCHES] == 0:
            level -= 1
            continue
        if work <= (0 if to_go > SMALL_SUBTREE else -overtime) or found_count == len(found) or level + 2 == len(lists):
            break
        nodes[level, BRANCHES] -= 1
        column = queue[level, nodes[level, BRANCHES]] & COLUMN_MASK
        allowed[level, column >> 6 if width > 1 else 0] &= ~bit(column)
        if sampled_level <= level and to_go > 1:
            packed = others + nodes[sampled_level, BRANCHES]
            work -= 32 + (packed * packed >> 5) * (to_go > 2) * (1 if to_go == 3 else 1 + (packed >> 2))
            if not may_do(lists, sampled_level, level, column, to_go - 1, allowed, sample, packed, width):
                counts[LOOKED_OUT] += 1
                continue
        child = level + 1
        for word in range(width):
            allowed[child, word] = allowed[level, word]
            chosen[child, word] = chosen[level, word] | (bit(column) if word == column >> 6 else NONE)
        nodes[child, SLACK] = nodes[level, SLACK] - (costs[column] if len(costs) else 1)
        if len(costs):
            _drop_dear(allowed, child, costs, nodes[child, SLACK], width)
        head = heads[min(to_go - 1, len(heads) - 1)]
        size, tail = sift(lists, level, 0, nodes[level, SIZE], child, 0, head, chosen, allowed, child, width)
        nodes[child, SIZE], nodes[child, TAIL] = size, tail
        work -= (tail + NODE_WORK) * width
        counts[ENTERED] += 1
        level, fresh = child, True
    rest_count = _hand_back(nodes, chosen, allowed, queue, level, rest, width)
    return found_count, rest_count, work
