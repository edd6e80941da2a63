"""Checking a piece by its cores. docs/proofs.md defines the formula, which is built here and nowhere read.

A literal says "at least k of a source", which is a group or an earlier core. Throughout, a set costs `bound` plus the
weights of its true literals: at first the groups with their costs. If every set makes a literal of a core true, then
the core's true literals number one more than its true "at least 2", "at least 3", ... So moving the same weight from
each of its literals to the bound and to each of those keeps the sum, and no weight is ever negative.

Every clause below holds when each added variable is given its meaning, and the last one asks that some claim fail. So a
refutation shows that every set that meets the needs makes a literal of every core true.
"""

from collections.abc import Iterator
from itertools import islice

from ..model.proof_steps import Core, Literal
from ..runtime.budget import Budget
from .folder import MOST_BYTES, PROOF
from .formulas import Clause
from .rejection import require
from .rup import check_refutation
from .statement import Ints, Words, as_lists
from .tree import Record

MOST_LITERALS = 1 << 25  # a few short cores could otherwise ask for sums of any size


class CoreFormula:
    """Group g is variable g + 1, and the others are numbered as they come up."""

    def __init__(self, differences: Words, needs: Ints, costs: Ints, cores: list[Core], tests: Words | None) -> None:
        self.clauses: list[Clause] = []
        self.claims: list[int] = []  # variables that are true only if a core, or the list, is wrong
        self.bound, self._last, self._literals = 0, len(costs), 0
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
        self._literals += len(clause)
        require(self._literals <= MOST_LITERALS, "its cores ask for a larger formula than the format allows")
        self.clauses.append(clause)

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
    check_refutation(formula.clauses, bytes(proof), budget)
