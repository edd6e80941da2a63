"""How many tests of a length above the minimal one there are: counted if that is quick, and otherwise estimated.

The search runs in short slices on a small population of its open nodes. When there are too many, some are drawn, the
large ones more often, and each then stands for those that were dropped. That leaves the estimate without bias.
"""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...hitting.reducing.working_set import WorkingSet
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from .slices import cheapest_slice, root_node

EXACT_WORK, EXACT_NODES = 1 << 28, 50_000  # spent before the first node is dropped
POPULATION = 12
SLICE_WORK, ROOM = 1 << 19, 256


class Count(NamedTuple):
    known: int
    estimate: int | None  # None if all are known


def _ways(sizes: tuple[int, ...], counts: Ints, wanted: int) -> int:
    """The ways to take `wanted` columns from different groups, where `counts` groups have each of the sizes."""
    ways = [1] + [0] * wanted
    for size, count in zip(sizes, counts.tolist(), strict=True):
        ways = [
            sum(ways[total - taken] * math.comb(count, taken) * size**taken for taken in range(total + 1))
            for total in range(wanted + 1)
        ]
    return ways[wanted]


def _tests_in(nodes: Words, groups: dict[int, Words], length: int) -> int:
    """The tests of this length that hold a node's chosen columns, and otherwise allowed ones."""
    counts = np.stack([bits.sizes(nodes & mask) for mask in groups.values()], axis=-1)
    total, sizes = 0, tuple(groups)
    for key, repeats in Counter(map(np.ndarray.tobytes, counts)).items():
        chosen, allowed = np.frombuffer(key, np.int64).reshape(2, -1)
        total += (
            repeats * math.prod(map(pow, sizes, chosen.tolist())) * _ways(sizes, allowed, length - int(chosen.sum()))
        )
    return total


def count_tests(working: WorkingSet, length: int, budget: Budget) -> Count:
    """The part's tests with exactly so many columns, no two of them twins."""
    part, chance = working.part, np.random.default_rng(0)
    group_sizes = np.array([len(group) for group in part.groups])
    groups = {size: bits.pack(group_sizes == size) for size in np.unique(group_sizes).tolist()}
    population, known, estimate, work, met, sampled = [(root_node(part.columns), 1)], 0, 0, 0, 0, False
    while population:
        if (work > EXACT_WORK or met > EXACT_NODES) and len(population) > POPULATION:
            population, sampled = _drawn(population, length, chance), True
        following = []
        for node, weight in population:
            budget.check()
            done = cheapest_slice(working.differences, part.costs, node, length, ROOM, SLICE_WORK)
            passed = working.screen(done.found[:, 0], budget)
            false = done.found[~passed]
            following += [(rest, weight) for rest in (*done.rest, *false[bits.sizes(false[:, 0]) < length])]
            tests = _tests_in(done.found[passed], groups, length)
            known, estimate, work, met = (
                known + tests,
                estimate + weight * tests,
                work + done.work + SLICE_WORK,
                met + len(passed),
            )
        population = following
    return Count(known, max(known, estimate) if sampled else None)


def _drawn(population: list[tuple[Words, int]], length: int, chance: np.random.Generator) -> list[tuple[Words, int]]:
    sizes = [
        weight * math.comb(int(bits.sizes(node[1])), length - int(bits.sizes(node[0]))) for node, weight in population
    ]
    total, kept, point = sum(sizes), [], chance.random()
    for (node, weight), size in zip(population, sizes, strict=True):
        odds = min(1.0, POPULATION * size / total) if size else 0.0
        point += odds
        if point >= 1:
            point -= 1
            kept.append(
                (node, weight * round(1024 / odds) // 1024 if weight > 1024 else int(weight / odds + chance.random()))
            )
    return kept
