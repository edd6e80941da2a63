"""The search's case analysis, written down as a tree proof (docs/proofs.md)."""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from ...hitting.reducing.lagrangian import Weights
from ...model.proof_steps import LATER, SEARCH, TAKE, WEIGHTS
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ..agenda import Agenda, Workers
from ..solvers.cubes import by_coverage
from .rounds import ENOUGH_OPEN, slice_length
from .slices import Slice, root_node

Record = tuple[int, bytes]  # the number of an open node, and the steps that close it

MOST_LEAVES = 4000  # the verifier sets each up on its own, and orders its branches well enough below these
ROOM = 8192  # a record of the proof may have twice as many leaves
DEEPEST = 500  # of the format's 1024 levels
WEIGHED = 4096  # differences, among which a node looks for the smallest


def _number(value: int) -> bytes:
    digits = [value >> shift & 127 for shift in range(0, max(1, value.bit_length()), 7)]
    return bytes([*(digit | 128 for digit in digits[:-1]), digits[-1]])


@dataclass
class _Case:
    unhit: Words
    allowed: Words
    slack: int
    depth: int
    branches: list[tuple[int, "_Case"]] = field(default_factory=list)

    def steps(self) -> bytes:
        taken = b"".join(_number(TAKE) + _number(column) + case.steps() for column, case in self.branches)
        return taken + _number(SEARCH) * (self.slack >= 0)


def outline(differences: Words, costs: Ints, bound: int, leaves: int, budget: Budget) -> Iterator[Record]:
    """The top of the plain kernel's tree, largest cases first. Nearly all nodes lie below it, and are not written."""
    root, cheapest = _Case(differences, bits.full_set(len(costs)), bound, 0), int(costs.min())
    largest, count = [(0, 0, root, -1)], 1
    while largest and count < min(leaves, MOST_LEAVES):
        budget.check()
        *_, case, taken = heapq.heappop(largest)
        unhit = case.unhit if taken < 0 else case.unhit[~bits.holds(case.unhit, taken)]
        if not len(unhit) or case.slack < 4 * cheapest or case.depth == DEEPEST:
            continue
        head, allowed = bits.by_size(unhit[:WEIGHED] & case.allowed), case.allowed
        order = by_coverage(head[:256], len(costs))
        for column in order[bits.unpack(head[0], len(costs))[order]].tolist():
            allowed = allowed & ~bits.set_of([column], len(costs))
            branch = _Case(unhit[: 16 * WEIGHED], allowed, case.slack - int(costs[column]), case.depth + 1)
            case.branches.append((column, branch))
            free, count = int(bits.sizes(allowed)), count + 1
            sets = math.comb(free, max(0, min(free // 2, branch.slack // cheapest)))
            heapq.heappush(largest, (-sets, count, branch, column))
    if bound >= 0:
        yield 0, root.steps()


def linear_proof(
    differences: Words,
    needs: Ints,
    costs: Ints,
    bound: int,
    root: tuple[Ints, Weights],
    workers: Workers,
    budget: Budget,
) -> Iterator[Record]:
    """The whole tree of the search by linear programs, a record for each slice. It opens with weights on some rows."""
    (rows, weights), nodes, numbered = root, [(1, root_node(len(costs)))], 2
    if bound < 0:
        return
    step = [
        WEIGHTS,
        weights.scale,
        *(each for pair in zip(weights.weights.tolist(), (2 * rows).tolist(), strict=True) for each in pair),
        0,
    ]
    yield 0, b"".join(map(_number, step + [LATER] * (weights.bound <= bound)))
    if weights.bound > bound:
        return
    from .linear.slices import logged_slice

    nodes[0][1][1] = bits.pack(weights.allowed(bound))
    answered: list[int] = []

    def prepare(task: tuple[int, Words]) -> Callable[[], tuple[Slice, bytes]]:
        answered.append(task[0])
        length = slice_length(workers, numbered - len(answered) >= ENOUGH_OPEN or numbered > 64)
        return partial(logged_slice, differences, needs, costs, task[1], bound, ROOM, length, True)

    for turn, (done, steps) in enumerate(Agenda(workers, budget).results(nodes, prepare)):
        nodes.extend(zip(range(numbered + len(done.rest) - 1, numbered - 1, -1), done.rest, strict=True))
        numbered += len(done.rest)
        yield answered[turn], steps
