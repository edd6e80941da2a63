"""The kernel that lists the minimal hitting sets.

It branches as the search for cheapest tests does, and keeps for each chosen column the differences that it alone
hits (Theorem 4). A column that lies in all of one such list would make its owner redundant, and is not allowed.
A level holds its lists one after another: the unhit differences first, then those of each chosen column.
"""

from ...runtime.bits import Ints, Words
from ...runtime.compiled import inlined, kernel
from ...runtime.compiled.lanes import LANES, common, load, splat, store_selected, where, zero_lanes
from ...runtime.compiled.words import ALL, NONE, ONE, bit, lowest, popcount
from .lists import before, count_members, emit, in_all, smallest

CHOSEN, ALLOWED, UNTRIED = range(3)  # the first axis of `sets`


@inlined
def _copy(
    lists: Words, level: int, start: int, end: int, child: int, kept: int, column: int, flip: int, width: int
) -> tuple[int, int]:
    """Append to the child's lists the differences that miss the column (with `flip` 255: that hold it).

    Returns the new end and the first word of the columns that lie in all of them.
    """
    shared = splat(ALL)
    while True:
        first = load(lists, (level, 0, start))
        tested = first if width == 1 else load(lists, (level, column >> 6, start))
        selected = (zero_lanes(tested & splat(bit(column))) ^ flip) & before(end, start)
        store_selected(lists, (child, 0, kept), first, selected)
        for word in range(1, width):
            store_selected(lists, (child, word, kept), load(lists, (level, word, start)), selected)
        shared = where(selected, shared & first, shared)
        kept += popcount(selected)
        start += LANES
        if start >= end:
            return kept, common(shared)


@inlined
def _choose(
    lists: Words, ends: Ints, allowed: Words, level: int, child: int, owners: int, column: int, width: int
) -> None:
    """Build the child's lists for one more chosen column, and take from its allowed columns those that spoil one."""
    unhit = ends[level, 0]
    kept = _copy(lists, level, 0, unhit, child, 0, column, 0, width)[0]
    ends[child, 0] = kept
    spoiling = NONE
    for owner in range(owners + 1):
        start = kept
        if owner < owners:
            kept, shared = _copy(
                lists, level, ends[level, owner], ends[level, owner + 1], child, kept, column, 0, width
            )
        else:
            kept, shared = _copy(lists, level, 0, unhit, child, kept, column, 255, width)
        ends[child, owner + 1] = kept
        spoiling |= shared
        for word in range(1, width):
            allowed[child, word] &= ~in_all(lists, child, word, start, kept)
    allowed[child, 0] &= ~spoiling


@inlined
def _descend(
    lists: Words, ends: Ints, sets: Words, longest: int, found: Words, rest: Words, work: int, width: int
) -> tuple[int, int, int]:
    chosen, allowed, untried = sets[CHOSEN], sets[ALLOWED], sets[UNTRIED]
    level, found_count, fresh = 0, 0, True
    start_length = count_members(chosen, level, width)
    while level >= 0:
        length = start_length + level
        if fresh:
            fresh = False
            for word in range(width):  # a column in all unhit differences ends a test, and is in no longer one
                last = in_all(lists, level, word, 0, ends[level, 0]) & allowed[level, word]
                allowed[level, word] &= ~last
                while last:
                    for other in range(width):
                        found[found_count, other] = chosen[level, other]
                    found[found_count, word] |= bit(lowest(last))
                    found_count += 1
                    last &= last - ONE
            position = smallest(lists, level, ends[level, 0], allowed, level, width)
            for word in range(width):
                untried[level, word] = (
                    lists[level, word, position] & allowed[level, word] if length + 2 <= longest else NONE
                )
        word = 0
        while word < width and not untried[level, word]:
            word += 1
        if word == width:
            level -= 1
            continue
        if work <= 0 or found_count + 64 * width > len(found) or level + 1 == len(lists):
            break
        column = 64 * word + lowest(untried[level, word])
        untried[level, word] ^= bit(column)
        allowed[level, word] ^= bit(column)
        for other in range(width):
            chosen[level + 1, other], allowed[level + 1, other] = chosen[level, other], allowed[level, other]
        chosen[level + 1, word] |= bit(column)
        _choose(lists, ends, allowed, level, level + 1, length, column, width)
        work -= (ends[level, length] + 32 * length) * width
        level, fresh = level + 1, True
    rest_count = 0
    for open_level in range(level + 1):
        if count_members(untried, open_level, width):
            rest_count = emit(rest, rest_count, chosen, allowed, open_level, width)
    return found_count, rest_count, work


@kernel("UniTuple(i8, 3)(u8[:,:,::1], i8[:,::1], u8[:,:,::1], i8[::1], i8, u8[:,::1], u8[:,:,::1], i8)", "dead ends")
def dead_end_kernel(
    lists: Words, ends: Ints, sets: Words, path: Ints, longest: int, found: Words, rest: Words, work: int
) -> tuple[int, int, int]:
    """Search below the node that has chosen the columns of `path`, until `work`, the levels or `found` run out.

    All differences start in the list of level `len(path) % 2`. `rest` gets the nodes that are left open.
    Returns the numbers of found tests and open nodes, and the work left.
    """
    width = lists.shape[1]
    for step in range(len(path)):
        level = (len(path) - step) & 1
        _choose(lists, ends, sets[UNTRIED], level, 1 - level, step, path[step], width)
    if width == 1:
        return _descend(lists, ends, sets, longest, found, rest, work, 1)
    return _descend(lists, ends, sets, longest, found, rest, work, width)
