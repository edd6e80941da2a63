"""A count by dynamic programming: sum out one column after another. The part's columns must be loosely linked."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engines.solvers.sat_solver import finish
from ...hitting.reducing.differences import absorb
from ...hitting.reducing.problem import Part
from ...model.errors import DisagreementError, StoppedError
from ...runtime import bits
from ...runtime.bits import Flags, Ints
from ...runtime.budget import Budget
from . import cheapest_only

MOST_AXES = 20  # a million cells
NO_SET = 1 << 61  # a cost above all others, of which two can still be added


class _Table(NamedTuple):
    """For each choice of some columns: the least cost of what was summed out into it, and the ways to reach that."""

    columns: list[int]
    costs: Ints
    ways: NDArray[Any]


def _values_taken(part: Part, optimum: int, budget: Budget) -> Flags:
    """For each column, whether some cheapest test lacks it, and whether one holds it."""
    solver, taken = cheapest_only(part, optimum, budget).solver, np.zeros((2, part.columns), bool)
    for column, value in np.ndindex(part.columns, 2):
        if not taken[value, column] and finish(solver.solve([column + 1 if value else -column - 1]), budget):
            taken[solver.model(part.columns).astype(int), np.arange(part.columns)] = True
    return taken


def _order(scopes: list[list[int]], budget: Budget) -> list[int]:
    """Always the column with the fewest neighbours."""
    neighbours, order = dict[int, set[int]](), []
    for scope in scopes:
        for column in scope:
            neighbours.setdefault(column, set()).update(scope)
    while neighbours:
        budget.check()
        order.append(column := min(neighbours, key=lambda column: len(neighbours[column])))
        if len(linked := neighbours.pop(column)) > MOST_AXES:
            raise StoppedError("the part's columns are too closely linked")
        for other in linked - {column}:
            neighbours[other] = (neighbours[other] | linked) - {column}
    return order


def _unless_empty(columns: list[int]) -> _Table:
    costs = np.zeros((2,) * len(columns), np.int64)
    costs.flat[0] = NO_SET
    return _Table(columns, costs, np.ones((1,) * len(columns), object))


def _summed_out(column: int, tables: list[_Table]) -> _Table:
    columns = sorted({each for table in tables for each in table.columns})
    costs, ways = np.zeros((2,) * len(columns), np.int64), np.ones((1,) * len(columns), object)
    for table in tables:
        missing = tuple(axis for axis, each in enumerate(columns) if each not in table.columns)
        costs = np.minimum(NO_SET, costs + np.expand_dims(table.costs, missing))
        ways = ways * np.expand_dims(table.ways, missing)
    least = costs.min(axis=(axis := columns.index(column)), keepdims=True)
    ways = np.where(costs == least, ways, 0).sum(axis=axis, keepdims=True)
    return _Table([each for each in columns if each != column], least.squeeze(axis), ways.squeeze(axis))


def count_by_elimination(part: Part, optimum: int, budget: Budget) -> int:
    """The columns on which all cheapest tests agree are set first."""
    lacked, held = _values_taken(part, optimum, budget)
    unhit = bits.disjoint_from(part.differences, bits.pack(~lacked)) & bits.pack(held)
    scopes = bits.member_lists(absorb(unhit, len(unhit)))
    order = [*_order(scopes, budget), *np.flatnonzero(~lacked).tolist()]
    tables = list(map(_unless_empty, scopes))
    for column in order:
        budget.check()
        costs = np.array([0 if lacked[column] else NO_SET, part.costs[column]])
        own = _Table([column], costs, np.array([1, len(part.groups[column])], object))
        summed = _summed_out(column, [own, *(table for table in tables if column in table.columns)])
        tables = [*(table for table in tables if column not in table.columns), summed]
    if (least := sum(int(table.costs) for table in tables)) != optimum:
        raise DisagreementError(f"a part's optimum is {optimum}, but elimination gives {least}")
    return math.prod(table.ways.item() for table in tables)
