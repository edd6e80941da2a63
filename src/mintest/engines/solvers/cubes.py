"""Cubes: a problem with some columns fixed in and some out, and the fresh, small formula that each gets."""

import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from ...hitting.reducing.differences import absorb
from ...hitting.reducing.problem import Part
from ...runtime import bits
from ...runtime.bits import Ints, Words

FIRST_CONFLICTS = 1_500  # for the whole problem; most real tables need fewer
CONFLICTS = 60_000  # beyond this, the learned clauses slow a solver more than they help it
FIRST_CUBES, MORE_CUBES = 48, 6


@dataclass(frozen=True)
class Cube:
    chosen: Words
    allowed: Words
    known: Words  # its tests that an attempt at a larger cube has already reported
    conflicts: int = CONFLICTS


@dataclass(frozen=True)
class Formula:
    """Take from each clause what it needs, at a cost of at most `bound`. Variable v is the column `columns[v]`."""

    columns: Ints
    costs: Ints
    clauses: list[list[int]]
    needs: list[int]
    bound: int


Attempt = tuple[Cube, Words, bool]  # the cube, its models, and whether these are all


def _unmet(differences: Words, distance: int, cube: Cube) -> tuple[Words, Ints]:
    """What is left of the differences that need more columns, the tightest first, and how many each needs."""
    if distance == 1:
        unhit = absorb(bits.disjoint_from(differences, cube.chosen) & cube.allowed)
        return unhit, np.ones(len(unhit), np.int64)
    needs = np.minimum(distance, bits.sizes(differences)) - bits.sizes(differences & cube.chosen)
    unmet, needs = differences[needs > 0] & cube.allowed, needs[needs > 0]
    order = np.argsort(bits.sizes(unmet) - needs, kind="stable")
    return unmet[order], needs[order]


def by_coverage(unhit: Words, columns: int) -> Ints:
    """All columns; first those that hit the most, and the smallest, differences."""
    head = unhit[: max(64, (1 << 16) // columns)]
    size = bits.sizes(head)
    return np.argsort(-(0.5 ** (size - size[:1])[:, None] * bits.unpack(head, columns)).sum(axis=0), kind="stable")


def formulate(differences: Words, distance: int, costs: Ints, cube: Cube, bound: int) -> Formula:
    """The cube's formula. Disjoint differences come first among the variables, so a counter sees that they add up."""
    unhit, needs = _unmet(differences, distance, cube)
    group = np.full(len(costs), len(costs))
    for number, disjoint in enumerate(bits.disjoint_sets(unhit[unhit.any(axis=1)])):
        group[disjoint] = number
    order = by_coverage(unhit, len(costs))
    order = order[bits.unpack(cube.allowed, len(costs))[order]]
    columns = order[np.argsort(group[order], kind="stable")]
    clauses = bits.member_lists(bits.select(unhit, len(costs), columns))
    return Formula(
        columns, costs[columns], clauses, needs.tolist(), bound - int(costs[bits.members(cube.chosen)].sum())
    )


def subsets(part: Part, cube: Cube, bound: int) -> int:
    """About how many sets of columns within the bound the cube holds."""
    allowed, slack = int(bits.sizes(cube.allowed)), bound - int(part.cost_of(cube.chosen[None])[0])
    return math.comb(allowed, min(allowed // 2, round(slack / part.costs.mean()))) if slack >= 0 else 0


def children(differences: Words, part: Part, cube: Cube) -> list[Cube] | None:
    """A cube for each column of the smallest unmet difference, or None if all are met."""
    unmet = _unmet(differences, part.distance, cube)[0]
    if not len(unmet):
        return None
    order, allowed, known, cubes = by_coverage(unmet, part.columns), cube.allowed, cube.known, []
    for column in order[bits.unpack(unmet[0], part.columns)[order]].tolist():
        single, inside = bits.set_of([column], part.columns), bits.holds(known, column)
        allowed = allowed & ~single
        cubes.append(Cube(cube.chosen | single, allowed, known[inside]))
        known = known[~inside]
    return cubes


def split(differences: Words, part: Part, cube: Cube, wanted: int = 0) -> list[Cube]:
    """Cubes that share out this one's tests, found by splitting the largest until there are enough."""
    wanted = wanted or (FIRST_CUBES if cube.conflicts == FIRST_CONFLICTS else MORE_CUBES)
    cubes, whole = deque([replace(cube, conflicts=CONFLICTS)]), list[Cube]()
    while cubes and len(cubes) + len(whole) < wanted:
        parent = cubes.popleft()
        if (parts := children(differences, part, parent)) is None:
            whole.append(parent)
        else:
            cubes += parts
    return [*whole, *cubes][::-1]


def root_cube(part: Part) -> Cube:
    everything = bits.full_set(part.columns)
    return Cube(np.zeros_like(everything), everything, bits.no_sets(len(everything)), FIRST_CONFLICTS)


def unreported(cube: Cube, tests: Words) -> Words:
    """The distinct tests that the cube does not know yet."""
    both = np.concatenate([cube.known, tests])
    return both[bits.distinct(both)[0][len(cube.known) :]]
