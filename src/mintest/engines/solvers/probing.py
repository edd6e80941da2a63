"""What a solver can be expected to do, from a few random cubes."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...hitting.reducing.problem import Part
from ...runtime.bits import Words
from ..search.slices import cheapest_slice
from .cubes import Attempt, Cube, children, root_cube, subsets

CONFLICTS = 2_000  # a few hundredths of a second
MODELS = 200
SEARCH_WORK, MOST_TESTS = 1 << 28, 2048


def _path(differences: Words, part: Part, bound: int, chance: random.Random) -> list[Cube]:
    """Ever smaller cubes, each drawn by its size."""
    path = [root_cube(part)]
    while subsets(part, path[-1], bound) > 1000 and (cubes := children(differences, part, path[-1])):
        sizes = [subsets(part, cube, bound) for cube in cubes]
        if not sum(sizes):
            break
        path += chance.choices(cubes, [size / sum(sizes) for size in sizes])
    return path


def easy_cubes(
    attempt: Callable[[Cube], Attempt], differences: Words, part: Part, bound: int
) -> Iterator[tuple[Cube, float] | None]:
    """For one random path after another, the largest cube that `attempt` finishes, and its seconds. It never ends."""
    chance = random.Random(0)
    while True:
        path = _path(differences, part, bound, chance)
        hard, easy, found = -1, len(path), None
        while easy - hard > 1:
            middle, start = (hard + easy + 1) // 2, time.perf_counter()
            if attempt(replace(path[middle], conflicts=CONFLICTS))[2]:
                easy, found = middle, (path[middle], time.perf_counter() - start)
            else:
                hard = middle
        yield found


def search_work(differences: Words, part: Part, cube: Cube, bound: int, linear: bool) -> int:
    """What the search spends on a cube that a solver can finish."""
    node = np.array([cube.chosen, cube.allowed])
    if not linear:
        return cheapest_slice(differences, part.costs, node, bound, MOST_TESTS, SEARCH_WORK).work
    from ..search.linear.slices import linear_slice

    return linear_slice(differences, part.distance, part.costs, node, bound, MOST_TESTS, SEARCH_WORK).work
