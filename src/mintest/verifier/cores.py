"""Checking a piece by its cores. docs/proofs.md defines the formula, which is built here and nowhere read.

A literal says "at least k of a source", which is a group or an earlier core. Throughout, a set costs `bound` plus the
weights of its true literals: at first the groups with their costs. If every set makes a literal of a core true, then
the core's true literals number one more than its true "at least 2", "at least 3", ... So moving the same weight from
each of its literals to the bound and to each of those keeps the sum, and no weight is ever negative.

Every clause below holds when each added variable is given its meaning, and the last one asks that some claim fail. So a
refutation shows that every set that meets the needs makes a literal of every core true.
"""

import functools
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..model.proof_steps import Core, Literal
from ..runtime.budget import Budget
from .folder import MOST_BYTES, PROOF
from .formulas import Clause
from .rejection import require
from .rup import check_refutation
from .statement import Ints, Words, as_lists
from .tree import Record

MOST_LITERALS = 1 << 25  # of the distinct clauses of pairs, or of the listed tests
MOST_SUM_LITERALS = 1 << 23  # a few short cores could otherwise ask for sums of any size


@functools.lru_cache(4096)
def _sum_literals(inputs: int, most: int) -> int:
    """At least as many as the sums of so many inputs have, for every count up to `most`."""
    if inputs < 2:
        return 0
    halves, reached = (inputs // 2, inputs - inputs // 2), min(most, inputs)
    splits = min((halves[0] + 1) * (halves[1] + 1), (reached + 1) * (reached + 2) // 2)
    return 3 * splits + sum(_sum_literals(half, min(most, half)) for half in halves)


def _require_small(sizes: Ints, needs: Ints, cores: list[Core], groups: int, tests: Words | None) -> None:
    """Nothing is built before this has passed."""
    most = dict[int, int]()
    for core in cores:
        for source, least in core:
            most[source] = max(least, most.get(source, 0))
    sums = Counter(zip(sizes[needs > 1].tolist(), needs[needs > 1].tolist(), strict=True))
    for source, core in enumerate(cores, groups):
        sums[len(core), most.get(source, 1) + 1] += source in most or tests is not None
    plain = int(sizes[needs == 1].sum()) + (0 if tests is None else int(np.bitwise_count(tests).sum()))
    in_sums = 2 * sum(map(len, cores)) + sum(times * _sum_literals(*kind) for kind, times in sums.items())
    require(
        plain <= MOST_LITERALS and in_sums <= MOST_SUM_LITERALS,
        "its cores ask for a larger formula than the format allows",
    )


class CoreFormula:
    """Group g is variable g + 1, and the others are numbered as they come up."""

    def __init__(self, differences: Words, needs: Ints, costs: Ints, cores: list[Core], tests: Words | None) -> None:
        kept = needs != 1  # of equal clauses, the first
        single = np.flatnonzero(needs == 1)
        kept[single[np.unique(differences[single].view(f"V{8 * differences.shape[1]}"), return_index=True)[1]]] = True
        differences, needs = differences[kept & (needs > 0)], needs[kept & (needs > 0)]
        _require_small(np.bitwise_count(differences).sum(axis=1, dtype=np.int64), needs, cores, len(costs), tests)
        self.numbers = array("i")  # the clauses, each ended by 0
        self.claims: list[int] = []  # variables that are true only if a core, or the list, is wrong
        self.bound, self._last = 0, len(costs)
        self._inputs = [[group + 1] for group in range(len(costs))]  # of each source
        self._weights: list[int] = costs.tolist()  # that each literal of a source starts with
        self._spent: dict[Literal, int] = {}
        self._sums: dict[tuple[int, int, int, int], int] = {}
        for number, (groups, need) in enumerate(zip(as_lists(differences), needs.tolist(), strict=True)):
            require(need <= len(groups), "a pair needs more groups than it has")
            if need == 1:
                self._add([group + 1 for group in groups])
            elif need > 1:
                self._add([self._sum(-1 - number, [group + 1 for group in groups], 0, len(groups), need)])
        for core in cores:
            self._take(core)
        if tests is not None:
            self._claim([[-self._variable(literal)] for literal in self._weighted(len(costs))])
            for test in as_lists(tests):
                self._add([-self.claims[-1], *(-group - 1 for group in test)])
        self._add(self.claims.copy())

    def _add(self, clause: Clause) -> None:
        self.numbers.extend(clause)
        self.numbers.append(0)

    def clauses(self) -> list[Clause]:
        numbers = self.numbers.tolist()
        ends = [at for at, number in enumerate(numbers) if not number]
        return [numbers[start + 1 : end] for start, end in zip([-1, *ends], ends, strict=False)]

    def _sum(self, source: int, inputs: list[int], start: int, end: int, least: int) -> int:
        """A variable for "at least so many of these inputs". It follows from them, or for a need, they from it."""
        if end - start == 1:
            return inputs[start]
        if (key := (source, start, end, least)) not in self._sums:
            self._last += 1
            variable = self._sums[key] = self._last
            middle, need = (start + end) // 2, source < 0
            for left in range(max(0, least - need - (end - middle)), min(least - need, middle - start) + 1):
                halves = (start, middle, left + need), (middle, end, least - left)
                inner = [self._sum(source, inputs, *half) for half in halves if 0 < half[2] <= half[1] - half[0]]
                self._add([-variable, *inner] if need else [variable, *(-each for each in inner)])
        return self._sums[key]

    def _variable(self, literal: Literal) -> int:
        source, least = literal
        return self._sum(source, self._inputs[source], 0, len(self._inputs[source]), least)

    def _left(self, literal: Literal) -> int:
        return self._weights[literal[0]] - self._spent.get(literal, 0)

    def _claim(self, clauses: list[Clause]) -> None:
        self._last += 1
        self.claims.append(self._last)
        for clause in clauses:
            self._add([-self._last, *clause])

    def _take(self, core: Core) -> None:
        groups = len(self._inputs) - len(self.claims)
        known = all(
            source < len(self._inputs) and (source >= groups) < least <= len(self._inputs[source])
            for source, least in core
        )
        require(core and known and len(set(core)) == len(core), "a core names a literal twice, or one that is none")
        weight = min(map(self._left, core))
        require(weight > 0, "a core uses a literal whose weight is spent")
        for literal in core:
            self._spent[literal] = self._spent.get(literal, 0) + weight
        self.bound += weight
        self._inputs.append(list(map(self._variable, core)))
        self._weights.append(weight)
        self._claim([[-variable] for variable in self._inputs[-1]])

    def _weighted(self, groups: int) -> Iterator[Literal]:
        """Of each source, the first literal with weight left. A set that costs the bound makes them all false."""
        for source, inputs in enumerate(self._inputs):
            literals = ((source, least) for least in range(1 + (source >= groups), len(inputs) + 1))
            yield from islice(filter(self._left, literals), 1)


def check_cores(formula: CoreFormula, least: int, listed: bool, records: Iterator[Record], budget: Budget) -> None:
    """The refutation comes in records, up to an empty one."""
    enough = formula.bound == least if listed else formula.bound >= least
    require(enough, f"the cores of a piece show a bound of {formula.bound}, not {least}")
    proof = bytearray()
    while (record := next(records, (-1, b""))) != (0, b""):
        require(record[0] == 0 and len(proof) < MOST_BYTES[PROOF], "the proof of a piece's cores is cut off or damaged")
        proof += record[1]
    check_refutation(formula.numbers, bytes(proof), budget)
