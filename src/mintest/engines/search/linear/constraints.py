"""The constraints of a node's program, which join it only when its solution violates them.

A constraint is a difference, or half the sum of three, rounded up. The second kind is Theorem 2 in linear form: three
rows that are still together need two more columns, where their three pairs alone would be content with one and a half.
"""

import numpy as np

from ....runtime.compiled import inlined
from ....runtime.compiled.float_lanes import FLOATS
from ....runtime.compiled.lanes import (
    LANES,
    least,
    load,
    minimum,
    numbered_from,
    popcounts,
    splat,
    store,
    where,
    zero_lanes,
)
from ....runtime.compiled.words import ALL, NONE, ONE, below, bit, lowest, popcount
from .simplex import SETTLED, add_multiple
from .state import ALLOWED, BASIC, CUTS, NONBASIC, UNMET, WORK, Program, Tree, lack

INDEX_BITS = 21
MOST_DIFFERENCES = (1 << INDEX_BITS) - 1
# Time hardly changes when one of these is halved or doubled; each lies in the middle of its flat range.
LINED_UP = 600  # unmet differences that a node looks at. The larger ones are seldom violated
NEAR = 200  # of those, the candidates for a triple, whose search is cubic
NEAR_SURPLUS = 0.45  # a difference with more to spare is in no triple that is violated enough
TRIPLE_LOSS = 0.7  # up to 1 a triple is violated, but beyond this by too little to pay for its pivots
OVERLAP = 0.2  # in a violated triple of three tight differences, any two share about a half
LEAST_SHARE = 1e-4  # less is a rounding error
VIOLATED = 0.05  # less does not pay for its pivots either
SINGLES_AT_ONCE, TRIPLES_AT_ONCE = 30, 20  # a few pivots for these repair most of the others
LOW, HIGH, SUM = range(3)  # of `marks`
WHOLE = 1 << 20  # a share of 1, in SUM


@inlined
def name_of(first: int, second: int, third: int) -> int:
    """The name of a constraint's surplus. A single difference is given three times."""
    return -1 - (first | second << INDEX_BITS | third << 2 * INDEX_BITS)


@inlined
def sources(name: int) -> tuple[int, int, int]:
    packed = -1 - name
    return packed & MOST_DIFFERENCES, packed >> INDEX_BITS & MOST_DIFFERENCES, packed >> 2 * INDEX_BITS


@inlined
def demand(tree: Tree, level: int, name: int) -> int:
    first, second, third = sources(name)
    if first == second:
        return lack(tree, level, first)
    return (lack(tree, level, first) + lack(tree, level, second) + lack(tree, level, third) + 1) >> 1


@inlined
def terms(tree: Tree, level: int, name: int, word: int) -> tuple[np.uint64, np.uint64]:
    """One word of the allowed columns that count in a constraint, and of those that count twice."""
    first, second, third = sources(name)
    one, two, three = tree.differences[first, word], tree.differences[second, word], tree.differences[third, word]
    allowed = tree.sets[ALLOWED, level, word]
    return (one | two | three) & allowed, NONE if first == second else one & two & three & allowed


@inlined
def read_solution(tree: Tree, lp: Program, level: int) -> None:
    """Fill `shares`, `places` and `support`."""
    for word in range(len(lp.support)):
        lp.support[word] = NONE
    rows = tree.nodes[level, BASIC]
    for place in range(-tree.nodes[level, NONBASIC], rows):
        name = lp.basic[level, place] if place >= 0 else lp.nonbasic[level, -1 - place]
        if 0 <= name < SETTLED:
            value = lp.values[level, place] if place >= 0 else 0.0
            lp.shares[name >> 1], lp.places[name >> 1] = 1 - value if name & 1 else value, place
            if lp.shares[name >> 1] > LEAST_SHARE:
                lp.support[name >> 7] |= bit(name >> 1)


@inlined
def _add(tree: Tree, lp: Program, level: int, name: int) -> bool:
    """Append a constraint in terms of the nonbasic variables, and keep it if it is violated."""
    row, width = tree.nodes[level, BASIC], tree.nodes[level, NONBASIC]
    value = -float(demand(tree, level, name))
    for word in range(len(lp.support)):
        columns, twice = terms(tree, level, name, word)
        columns &= lp.support[word]
        while columns:
            value += lp.shares[64 * word + lowest(columns)] * (2 if twice & bit(lowest(columns)) else 1)
            columns &= columns - ONE
    if value > -VIOLATED or row == lp.table.shape[1]:
        return False
    for at in range(0, width, FLOATS):
        store(lp.table, (level, row, at), splat(NONE))
    for word in range(len(lp.support)):
        columns, twice = terms(tree, level, name, word)
        while columns:
            place, factor = lp.places[64 * word + lowest(columns)], 2.0 if twice & bit(lowest(columns)) else 1.0
            columns &= columns - ONE
            if place >= 0:
                add_multiple(lp, level, row, place, -factor if lp.basic[level, place] & 1 else factor, width)
                tree.counts[WORK] += width // 4 + 32
            else:
                lp.table[level, row, -1 - place] += -factor if lp.nonbasic[level, -1 - place] & 1 else factor
    lp.values[level, row], lp.basic[level, row], tree.nodes[level, BASIC] = value, name, row + 1
    return True


@inlined
def _line_up(tree: Tree, lp: Program, level: int) -> int:
    """Copy the first unmet differences to `lines`, word by word and with their demands last, and count them."""
    count, width = min(lp.lines.shape[1] - LANES, tree.nodes[level, UNMET]), len(lp.support)
    for at in range(count):
        difference = tree.unmet[level, at]
        for word in range(width):
            lp.lines[word, at] = tree.differences[difference, word]
        lp.lines[width, at] = 1 if tree.needs[difference] == 1 else lack(tree, level, difference)
    tree.counts[WORK] += count * (4 + 2 * width)
    return count


@inlined
def _measure(tree: Tree, lp: Program, count: int) -> int:
    """Add the solution's shares up for each lined-up difference, in `marks`: exactly in SUM, roughly in LOW and HIGH.

    For those two words each column gets a run of bits in proportion to its share, so that a popcount measures any
    union or intersection of differences. Returns the number of bits for a share of 1.
    """
    total = 1.0
    for word in range(len(lp.support)):
        columns = lp.support[word]
        while columns:
            total += lp.shares[64 * word + lowest(columns)]
            columns &= columns - ONE
    for at in range(0, count, LANES):
        for row in (LOW, HIGH, SUM):
            store(lp.marks, (row, at), splat(NONE))
    scale, reached, start = int(127 / total), 0.5, 0
    for word in range(len(lp.support)):
        columns = lp.support[word]
        while columns:
            column = 64 * word + lowest(columns)
            columns &= columns - ONE
            reached += scale * lp.shares[column]
            end, share = int(reached), splat(np.uint64(lp.shares[column] * WHOLE))
            low, high = splat(below(end) ^ below(start)), splat(below(end - 64) ^ below(start - 64))
            for at in range(0, count, LANES):
                missed = zero_lanes(load(lp.lines, (word, at)) & splat(bit(column)))
                store(lp.marks, (SUM, at), load(lp.marks, (SUM, at)) + where(missed, splat(NONE), share))
                store(lp.marks, (LOW, at), load(lp.marks, (LOW, at)) | where(missed, splat(NONE), low))
                store(lp.marks, (HIGH, at), load(lp.marks, (HIGH, at)) | where(missed, splat(NONE), high))
            start = end
            tree.counts[WORK] += count + 32
    return scale


@inlined
def _best_partners(tree: Tree, lp: Program, first: int, near: int, scale: int) -> tuple[int, int]:
    """Two later differences, the first of them tight, that make the most violated triple with this one; or zeros.

    It is violated if their surpluses, and the shares of the columns in one or all three, add up to less than 1.
    """
    best, partners = int(scale * TRIPLE_LOSS), (0, 0)
    low, high = lp.marks[LOW, first], lp.marks[HIGH, first]
    for second in range(first + 1, near):
        other_low, other_high = lp.marks[LOW, second], lp.marks[HIGH, second]
        if (lp.marks[SUM, second] == 0) & (popcount(low & other_low) + popcount(high & other_high) > OVERLAP * scale):
            odd_low, odd_high, keys = splat(low ^ other_low), splat(high ^ other_high), splat(ALL)
            for at in range(0, near, LANES):
                loss = popcounts(odd_low ^ load(lp.marks, (LOW, at))) + popcounts(odd_high ^ load(lp.marks, (HIGH, at)))
                keys = minimum(keys, (loss + load(lp.marks, (SUM, at))) << splat(np.uint64(16)) | numbered_from(at))
            key = least(keys)
            loss, third = key >> 16, key & 65535
            if loss < best and third != second and third != first and (third > first or lp.marks[SUM, third] > 0):
                best, partners = loss, (second, third)
            tree.counts[WORK] += near + 64
    tree.counts[WORK] += 3 * (near - first)
    return partners


@inlined
def add_violated(tree: Tree, lp: Program, level: int) -> bool:
    """Add some constraints that the solution violates, from the first unmet differences. False if there is none."""
    count = _line_up(tree, lp, level)
    scale, near, singles, triples = _measure(tree, lp, count), 0, 0, 0
    for at in range(count):
        difference = tree.unmet[level, at]
        surplus = lp.marks[SUM, at] / WHOLE - lp.lines[len(lp.support), at]
        if surplus < -VIOLATED:
            singles += singles < SINGLES_AT_ONCE and _add(tree, lp, level, name_of(difference, difference, difference))
        elif surplus < NEAR_SURPLUS and near < len(lp.near):
            lp.marks[LOW, near], lp.marks[HIGH, near] = lp.marks[LOW, at], lp.marks[HIGH, at]
            lp.marks[SUM, near], lp.near[near] = np.uint64(scale * max(0.0, surplus) + 0.5), difference
            near += 1
    store(lp.marks, (SUM, near), splat(np.uint64(WHOLE)))
    for first in range(near):
        if lp.marks[SUM, first] == 0 and triples < TRIPLES_AT_ONCE:
            second, third = _best_partners(tree, lp, first, near, scale)
            triples += second > 0 and _add(tree, lp, level, name_of(lp.near[first], lp.near[second], lp.near[third]))
    tree.counts[CUTS] += triples
    return singles + triples > 0
