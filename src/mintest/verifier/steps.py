"""Replaying one record of a tree proof. docs/proofs.md defines the steps, and says why each is sound."""

import numpy as np
from numpy.typing import NDArray

from ..model.proof_steps import DOMINATES, LATER, LISTED, SEARCH, TAKE, WEIGHTS
from ..runtime.compiled import inlined, kernel
from .search import ALLOWED, CHOSEN, ONE, ZERO, count_bits, first_bit, mask
from .statement import Ints, Words

SLACK, TAKEN, LEAVES = range(3)  # of `nodes`
HUGE = 1 << 60  # no sum may pass this, so none overflows
OPEN, CLOSED, WRONG = range(3)


@inlined
def _next(record: NDArray[np.uint8], at: Ints) -> int:
    """The next number, or -1 if there is none or it has more than 56 bits."""
    number = 0
    for shift in range(0, 56, 7):
        if at[0] >= len(record):
            break
        number |= (record[at[0]] & 127) << shift
        at[0] += 1
        if record[at[0] - 1] < 128:
            return number
    return -1


@inlined
def _lack(differences: Words, needs: Ints, difference: int, chosen: Words) -> int:
    lack = needs[difference]
    for word in range(len(chosen)):
        lack -= count_bits(differences[difference, word] & chosen[word])
    return lack


@inlined
def _weigh(
    record: NDArray[np.uint8],
    at: Ints,
    differences: Words,
    needs: Ints,
    costs: Ints,
    chosen: Words,
    allowed: Words,
    slack: int,
    loads: Ints,
) -> int:
    """A WEIGHTS step: close the node, or bar the columns that it rules out."""
    scale, total, largest = _next(record, at), 0, slack
    for column in range(len(costs)):
        largest, loads[column] = max(largest, costs[column]), 0
    if scale < 0 or scale > HUGE // largest:
        return WRONG
    room = scale * slack
    while True:
        weight = _next(record, at)
        if weight == 0:
            break
        named = _next(record, at)
        first = second = third = named >> 1
        if named & 1:
            second = _next(record, at)
            third = _next(record, at)
        if weight < 0 or min(first, second, third) < 0 or max(first, second, third) >= len(differences):
            return WRONG
        demand = _lack(differences, needs, first, chosen)
        if named & 1:
            demand += _lack(differences, needs, second, chosen) + _lack(differences, needs, third, chosen)
            demand = (demand + 1) >> 1
        total += weight
        if demand < 0 or total > HUGE // (2 * len(costs) + 2):
            return WRONG
        room -= weight * demand
        for word in range(len(allowed)):
            one, two, three = differences[first, word], differences[second, word], differences[third, word]
            for columns in (
                (one | two | three) & allowed[word],
                one & two & three & allowed[word] if named & 1 else ZERO,
            ):
                while columns:
                    loads[64 * word + first_bit(columns)] += weight
                    columns &= columns - ONE
    for column in range(len(costs)):
        room += max(0, loads[column] - scale * costs[column])
    for column in range(len(costs)):
        if scale * costs[column] - loads[column] > room:
            allowed[column >> 6] &= ~mask(column)
    return CLOSED if room < 0 else OPEN


@inlined
def _bar_dominated(
    differences: Words, needs: Ints, costs: Ints, chosen: Words, allowed: Words, dead: int, keep: Words
) -> None:
    """Bar the columns that cost no less than the dead one, and lie in no unmet difference that lacks it."""
    keep[:] = ZERO
    for difference in range(len(differences)):
        if not differences[difference, dead >> 6] & mask(dead) and _lack(differences, needs, difference, chosen) > 0:
            for word in range(len(keep)):
                keep[word] |= differences[difference, word]
    for column in range(len(costs)):
        if costs[column] >= costs[dead] and not keep[column >> 6] & mask(column):
            allowed[column >> 6] &= ~mask(column)


@kernel(
    "i8(u1[::1], i8[::1], u8[:,::1], i8[::1], i8[::1], u8[:,:,::1], i8[:,::1], i8[::1], u8[::1], u8[:,:,::1], i8[::1])"
)
def replay(
    record: NDArray[np.uint8],
    at: Ints,
    differences: Words,
    needs: Ints,
    costs: Ints,
    sets: Words,
    nodes: Ints,
    loads: Ints,
    scratch: Words,
    leaves: Words,
    kinds: Ints,
) -> int:
    """Follow the record from the node at level 0. Returns -1 if a step is wrong, or else the number of `leaves`.

    Those are the nodes that it does not close itself; `kinds` gets their steps.
    """
    level, count, dead = 0, 0, -1
    while level >= 0:
        chosen, allowed, outcome = sets[CHOSEN, level], sets[ALLOWED, level], CLOSED
        if nodes[level, SLACK] >= 0:
            step, outcome = _next(record, at), OPEN
            if step == TAKE:
                column = _next(record, at)
                if not 0 <= column < len(costs) or not allowed[column >> 6] & mask(column) or level + 1 == len(nodes):
                    return -1
                allowed[column >> 6] ^= mask(column)
                for word in range(len(chosen)):
                    sets[CHOSEN, level + 1, word], sets[ALLOWED, level + 1, word] = chosen[word], allowed[word]
                sets[CHOSEN, level + 1, column >> 6] |= mask(column)
                nodes[level, TAKEN], nodes[level, LEAVES] = column, count
                nodes[level + 1, SLACK] = nodes[level, SLACK] - costs[column]
                level += 1
            elif step == WEIGHTS:
                outcome = _weigh(record, at, differences, needs, costs, chosen, allowed, nodes[level, SLACK], loads)
            elif step == DOMINATES and dead >= 0:
                _bar_dominated(differences, needs, costs, chosen, allowed, dead, scratch)
            elif step in (LISTED, SEARCH, LATER) and count < len(leaves):
                for word in range(len(chosen)):
                    leaves[count, CHOSEN, word], leaves[count, ALLOWED, word] = chosen[word], allowed[word]
                kinds[count], count, outcome = step, count + 1, CLOSED
            else:
                outcome = WRONG
        if outcome == WRONG:
            return -1
        level -= outcome == CLOSED
        # DOMINATES swaps a barred column for the dead one, which gives a set in the dead one's branch at no more cost.
        # That refutes the first set only if the branch holds no set at all. A leaf in it is a listed test, or is not
        # yet checked and may hold some, and a swap that leads to a listed test says nothing against an unlisted one.
        # So `dead` is set only by a branch that has just closed with no leaf, and any other step clears it.
        dead = nodes[level, TAKEN] if outcome == CLOSED and level >= 0 and nodes[level, LEAVES] == count else -1
    return count if at[0] == len(record) else -1
