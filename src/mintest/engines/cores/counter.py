"""Counting a part's cheapest tests without listing them.

Decide one group of twins, split what is left into independent components, and remember each component. The formula
from the cores has exactly the cheapest tests as its models, so a SAT call tells whether a branch holds any. No other
branch is entered, and so what a component counts are its own cheapest sets, wherever it comes up again.
"""

import hashlib
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np

from ...hitting.families.circuit import NO_COLUMN, Circuit, Way
from ...hitting.reducing.problem import Needs, Part
from ...runtime import bits
from ...runtime.bits import Flags, Ints, Words
from ..solvers.sat_solver import SatSolver, Steps
from .attempt import Attempt, raise_bound
from .ordering import as_number, elimination_ranks, members_of
from .splitting import COLUMNS, GROUP, split_kernel

NODE_WORK = 150_000
WIDEST_SHARE = 3  # an order whose separators hold more than a third of the columns splits nothing worth having

Nested = Generator[Any, Any, Any]  # yields work, or another such generator, whose result it is then sent


class _Component(NamedTuple):
    """Sets of columns are integers here."""

    rows: Ints  # its differences
    columns: int
    group: int  # the twins to decide next


class _Splitter:
    def __init__(self, differences: Words) -> None:
        self._differences, (count, self._width) = np.ascontiguousarray(differences), differences.shape
        self.ranks, self._scores = np.zeros((2, 64 * self._width))
        self._scratch, self._sets = np.zeros((4, count + 1), np.int64), np.zeros((count, 2, self._width), np.uint64)

    def split(self, rows: Ints, columns: int, taken: int, dropped: int) -> list[_Component]:
        left = columns & ~taken & ~dropped
        packed = bytearray().join(each.to_bytes(8 * self._width, "little") for each in (left, taken, dropped))
        masks, scratch, sets = np.frombuffer(packed, np.uint64).reshape(3, -1), self._scratch, self._sets
        ends = scratch[3, : split_kernel(self._differences, rows, masks, self.ranks, self._scores, scratch, sets)]
        return [
            _Component(scratch[2, start:end].copy(), as_number(sets[at, COLUMNS]), as_number(sets[at, GROUP]))
            for at, (start, end) in enumerate(zip([0, *ends.tolist()], ends.tolist(), strict=False))
        ]


class _Counter:
    """For one component of the part, whose columns it numbers anew."""

    def __init__(self, problem: Needs, columns: list[int], circuit: Circuit) -> None:
        self._problem, self._columns, self._circuit = problem, columns, circuit
        self._costs, self._splitter = problem.costs.tolist(), _Splitter(problem.differences)
        self._nodes: dict[bytes, int] = {}
        self._leaves: dict[int, int] = {}
        self._decided: list[int] = []

    def _any_of(self, columns: int) -> int:
        if columns not in self._leaves:
            self._leaves[columns] = self._circuit.add([(self._columns[column], ()) for column in members_of(columns)])
        return self._leaves[columns]

    def _cheapest(self, columns: int) -> int:
        least = min(map(self._costs.__getitem__, members_of(columns)))
        return sum(1 << column for column in members_of(columns) if self._costs[column] == least)

    def _node(self, solver: SatSolver, component: _Component, model: int) -> Nested:
        """`model` is a cheapest test that agrees with the decisions so far."""
        rows, columns, twins = component
        if len(rows) == 1:
            return self._any_of(self._cheapest(columns))
        key = hashlib.blake2b(rows.tobytes() + columns.to_bytes(len(self._costs) // 8 + 1), digest_size=24).digest()
        if key in self._nodes:
            return self._nodes[key]
        yield NODE_WORK + 300 * len(rows)
        cheapest, ways, depth = self._cheapest(twins), list[Way](), len(self._decided)
        first = cheapest & -cheapest
        for taking in (True, False):
            self._decided[depth:] = [first.bit_length()] if taking else [-1 - each for each in members_of(twins)]
            if bool(model & twins) == taking:
                inner = model & ~twins | first * taking
            elif (yield from solver.solve(self._decided)):
                inner = as_number(bits.pack(solver.model(len(self._costs))))
            else:
                continue
            children = [self._any_of(cheapest)] if taking else []
            for each in self._splitter.split(rows, columns, twins * taking, twins * (not taking)):
                children.append((yield self._node(solver, each, inner)))
            ways.append((NO_COLUMN, tuple(children)))
        del self._decided[depth:]
        self._nodes[key] = self._circuit.add(ways)
        return self._nodes[key]

    def count(self, test: Words) -> Nested:
        """A component gets cores of its own, since every model that the solver gives spells out its whole formula."""
        differences, everything = self._problem.differences, (1 << len(self._costs)) - 1
        if len(differences) == 1:
            return self._any_of(self._cheapest(everything))
        least = int(self._problem.costs[bits.members(test)].sum())
        attempt = yield from raise_bound(self._problem, lambda attempt: attempt.lower >= least)
        yield from attempt.keep_to_bound()
        self._splitter.ranks = yield from elimination_ranks(differences, len(self._costs) / WIDEST_SHARE)
        (whole,) = self._splitter.split(np.arange(len(differences)), everything, 0, 0)
        return (yield self._node(attempt.solver, whole, as_number(test)))


def _fixed(attempt: Attempt, test: Flags) -> Steps[Flags]:
    """The columns on which all cheapest tests agree with this one."""
    fixed = np.ones(len(test), bool)
    for column in range(len(test)):
        if fixed[column]:
            literal = column + 1 if test[column] else -column - 1
            if (yield from attempt.solver.solve([-literal])):
                fixed &= attempt.solver.model(len(test)) == test
            else:
                attempt.solver.add_one([literal])
    return fixed


def _count(part: Part, attempt: Attempt, test: Words) -> Nested:
    yield from attempt.keep_to_bound()
    held, circuit = bits.unpack(test, part.columns), Circuit(part)
    fixed = yield from _fixed(attempt, held)
    taken, dropped = (as_number(bits.pack(fixed & side)) for side in (held, ~held))
    nodes = [circuit.add([(column, ())]) for column in members_of(taken)]
    rows, everything = np.arange(len(part.differences)), (1 << part.columns) - 1
    for component in _Splitter(part.differences).split(rows, everything, taken, dropped):
        columns = list(members_of(component.columns))
        differences = bits.select(part.differences[component.rows], part.columns, columns)
        problem = Needs(bits.by_size(differences), np.ones(len(differences), np.int64), part.costs[columns])
        nodes.append((yield _Counter(problem, columns, circuit).count(bits.pack(held[columns]))))
    circuit.add([(NO_COLUMN, tuple(nodes))])
    return circuit


def count_tests(part: Part, attempt: Attempt, test: Words) -> Steps[Circuit]:
    """The attempt's bound must be the cost of the test. The calls nest deeper than Python's stack would allow."""
    stack, result = [_count(part, attempt, test)], None
    while stack:
        try:
            step, result = stack[-1].send(result), None
        except StopIteration as end:
            stack.pop()
            result = end.value
        else:
            if isinstance(step, int):
                yield step
            else:
                stack.append(step)
    assert isinstance(result, Circuit)
    return result
