"""The verifier's own exhaustive search, for the leaves of a tree proof that are left to it.

A node has chosen columns and allowed ones. It takes the columns of one unhit difference in turn, and bars each once
its branch is done, so the branches share out its hitting sets. Lists are `lists[level, word, i]`.

The speed tricks rest on three invariants:

1. A level's list holds only differences that its chosen columns miss, each with at least its allowed columns. Level 0
   has them all, and a deeper one may have only some. With fewer differences there are only more hitting sets, so
   whatever closes a node on its list closes it on all. An empty list is filled again from level 0, and only if that
   leaves it empty is the set reported.
2. `TO_GO` is at least the number of columns that any set of the node can still take. Both ways to close a node early,
   packing and the look at the last column, use nothing else of the costs.
3. The order of branches, the sizes in `HEADS` and `work` affect the time alone. Where work, room or levels run out,
   each level on the path is handed back with the columns that it has not yet tried still allowed.

No loop here runs longer than the lists or the columns are many, whatever the costs and the bound.
"""

from typing import Any

import numpy as np

from ..runtime.compiled import inlined, instruction, kernel
from .statement import Ints, Words

ZERO, ONE = np.uint64(0), np.uint64(1)
CHOSEN, ALLOWED, UNTRIED, USED = range(4)  # of `sets`
SIZE, SLACK, TO_GO = range(3)  # of `nodes`
HEADS = np.array([1, 32, 48, 110, 280, 700, 1800, 5000, 1 << 40])  # how many differences to copy, by columns to go


@instruction("i8(u8)")
def count_bits(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@inlined
def first_bit(word: np.uint64) -> int:
    return count_bits(~word & (word - ONE))


@inlined
def mask(column: int) -> np.uint64:
    return ONE << np.uint64(column & 63)


@inlined
def _copy_unhit(source: Words, size: int, hit: Words, allowed: Words, target: Words, most: int) -> int:
    """Copy up to `most` of the differences that miss `hit`, cut down to the allowed columns, and count them."""
    kept = 0
    for at in range(size):
        touched = ZERO
        for word in range(len(hit)):
            touched |= source[word, at] & hit[word]
            target[word, np.uint64(kept)] = source[word, at] & allowed[word]
        kept += touched == ZERO
        if kept == most:
            break
    return kept


@inlined
def _copy_without(lists: Words, level: int, size: int, column: int, allowed: Words, most: int) -> int:
    """The same from one level to the next, where only one column is new."""
    kept, end, bit = 0, size, mask(column)
    for word in range(len(allowed)):
        kept, columns = 0, allowed[word]
        for at in range(end):
            lists[level + 1, word, np.uint64(kept)] = lists[level, word, at] & columns
            kept += lists[level, column >> 6, at] & bit == ZERO
            if kept == most:
                break
    return kept


@inlined
def _smallest(differences: Words, size: int, keys: Ints) -> int:
    for at in range(size):
        keys[at] = count_bits(differences[0, at]) << 32 | at
    for word in range(1, len(differences)):
        for at in range(size):
            keys[at] += count_bits(differences[word, at]) << 32
    least = 1 << 62
    for at in range(size):
        least = min(least, keys[at])
    return least & 0xFFFFFFFF


@inlined
def _affordable(costs: Ints, by_cost: Ints, allowed: Words, slack: int) -> int:
    """No more allowed columns than this fit in the slack. `by_cost` sorts them, and is empty if all cost 1."""
    count = 0 if len(by_cost) else min(slack, len(costs))
    for column in by_cost:
        if allowed[column >> 6] & mask(column):
            slack -= costs[column]
            if slack < 0:
                break
            count += 1
    return count


@inlined
def _packing_exceeds(lists: Words, sets: Words, level: int, size: int, to_go: int, keys: Ints) -> bool:
    """Whether more than `to_go` differences have no column in common, or one has none at all.

    Each round drops the difference that it takes, so the list ends the loop. The next level serves as scratch space.
    """
    source, used = lists[level], sets[USED, level]
    for _ in range(to_go):
        at = _smallest(source, size, keys)
        some = ZERO
        for word in range(len(used)):
            used[word] = source[word, at]
            some |= used[word]
        if not some:
            return True
        size, source = (
            _copy_unhit(source, size, used, sets[ALLOWED, level], lists[level + 1], size + 1),
            lists[level + 1],
        )
        if not size:
            return False
    return True


@inlined
def _one_more_may_do(lists: Words, level: int, size: int, column: int, allowed: Words) -> bool:
    """False if some differences miss the column, and no allowed column lies in all of those."""
    bit, tested = mask(column), lists[level, column >> 6]
    for word in range(len(allowed)):
        common = ~ZERO
        for at in range(size):
            common &= lists[level, word, at] | (~ZERO if tested[at] & bit else ZERO)
        if common & allowed[word] or common == ~ZERO:
            return True
    return False


@inlined
def _next_column(lists: Words, untried: Words, level: int, size: int) -> int:
    """The untried column that is in most of the first `size` differences, or -1."""
    best, most = -1, -1
    for word in range(len(untried)):
        columns = untried[word]
        while columns:
            column, hits = 64 * word + first_bit(columns), 0
            if not size:
                return column
            for at in range(size):
                hits += lists[level, word, at] & mask(column) != ZERO
            if hits > most:
                best, most = column, hits
            columns &= columns - ONE
    return best


@kernel(
    "UniTuple(i8, 2)(u8[:,::1], i8[::1], i8[::1], u8[:,:,::1], u8[:,:,::1], i8[:,::1], i8[::1], u8[:,::1],"
    " u8[:,:,::1], i8)"
)
def exhaust(
    differences: Words,
    costs: Ints,
    by_cost: Ints,
    lists: Words,
    sets: Words,
    nodes: Ints,
    keys: Ints,
    found: Words,
    rest: Words,
    work: int,
) -> tuple[int, int]:
    """Write to `found` the hitting sets below level 0, and to `rest` the nodes that are open when `work` runs out.

    Every hitting set within the slack holds a found one or lies in an open node. Returns the numbers of both.
    """
    width, level, fresh, count = len(differences), 0, True, 0
    size = differences.shape[1]
    nodes[0, SIZE] = _copy_unhit(differences, size, sets[CHOSEN, 0], sets[ALLOWED, 0], lists[0], size + 1)
    nodes[0, TO_GO], stepped = _affordable(costs, by_cost, sets[ALLOWED, 0], nodes[0, SLACK]), False
    while level >= 0:
        size, to_go, allowed = nodes[level, SIZE], nodes[level, TO_GO], sets[ALLOWED, level]
        if fresh:
            fresh = False
            if not size and level:
                size = _copy_unhit(lists[0], nodes[0, SIZE], sets[CHOSEN, level], allowed, lists[level], HEADS[2])
                nodes[level, SIZE], work = size, work - nodes[0, SIZE]
            if not size:
                for word in range(width):
                    found[count, word] = sets[CHOSEN, level, word]
                count += 1
            work -= size * width * (to_go // 8)
            if not size or not to_go or (to_go >= 4 and _packing_exceeds(lists, sets, level, size, to_go, keys)):
                level -= 1
                continue
            at = _smallest(lists[level], size, keys)
            for word in range(width):
                sets[UNTRIED, level, word] = lists[level, word, at]
        column = _next_column(lists, sets[UNTRIED, level], level, min(size, 128) if to_go >= 5 else 0)
        if column < 0:
            level -= 1
            continue
        if (work <= 0 and stepped) or count == len(found) or level + 3 == len(lists):
            break
        sets[UNTRIED, level, column >> 6] ^= mask(column)
        allowed[column >> 6] ^= mask(column)
        slack, stepped = nodes[level, SLACK] - costs[column], True
        to_go = _affordable(costs, by_cost, allowed, slack)
        if slack < 0 or (to_go < 2 and not _one_more_may_do(lists, level, size, column, allowed)):
            continue
        nodes[level + 1, SIZE] = _copy_without(lists, level, size, column, allowed, HEADS[min(to_go, len(HEADS) - 1)])
        for word in range(width):
            sets[CHOSEN, level + 1, word], sets[ALLOWED, level + 1, word] = sets[CHOSEN, level, word], allowed[word]
        sets[CHOSEN, level + 1, column >> 6] |= mask(column)
        nodes[level + 1, SLACK], nodes[level + 1, TO_GO] = slack, to_go
        level, fresh, work = level + 1, True, work - 4 * size * width
    for open_level in range(level + 1):
        for word in range(width):
            rest[open_level, 0, word], rest[open_level, 1, word] = (
                sets[CHOSEN, open_level, word],
                sets[ALLOWED, open_level, word],
            )
    return count, level + 1
