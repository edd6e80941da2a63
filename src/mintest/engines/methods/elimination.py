"""Dynamic programming: minimise over one column after another. On loosely linked columns it gives all tests at once."""

from collections.abc import Generator
from typing import Any

import numpy as np

from ...hitting.families.circuit import NO_COLUMN, Circuit
from ...runtime import bits
from .method import Fit, Method, Step, as_steps

WIDEST, MOST_CELLS = 20, 1 << 25  # columns in a bucket, and cells in all
START_WORK, COLUMN_WORK, CELL_WORK, NODE_WORK = 1 << 27, 150_000, 10, 50_000
FEW_COLUMNS = 20  # a search is quicker on so few
ORDER_WORK = 200  # for each pair of columns
NO_SET = 1 << 61  # a cost above all others, of which two can still be added


class Elimination(Method):
    """A column's *bucket* has the least cost of it and the buckets below, for each choice of its later neighbours."""

    name = "elimination"

    def fit(self) -> Fit:
        part = self.part
        if (
            self.job.is_partial
            or part.table
            or bits.sizes(part.differences[-1]) > WIDEST
            or part.columns <= FEW_COLUMNS
        ):
            return Fit.NONE
        return Fit.LIKELY if not self.bounds.closed or self.bounds.tally else Fit.NONE

    def start_work(self) -> float:
        return START_WORK + (COLUMN_WORK + ORDER_WORK * self.part.columns) * self.part.columns

    def steps(self) -> Generator[Step]:
        from ..cores.ordering import elimination_ranks

        part = self.part
        if not (ranks := (yield from as_steps(elimination_ranks(part.differences, WIDEST, tried=1)))).any():
            return
        order = np.argsort(ranks[: part.columns], kind="stable").tolist()
        own, below = ([list[list[int]]() for _ in order], [list[int]() for _ in order])
        for difference in bits.member_lists(bits.select(part.differences, part.columns, order)):
            own[difference[0]].append(difference)
        scopes, tables = list[list[int]](), list[Any]()
        for at in range(len(order)):
            scopes.append(sorted({at}.union(*own[at], *(scopes[each][1:] for each in below[at]))))
            for parent in scopes[at][1:2]:
                below[parent].append(at)
        if sum(1 << len(scope) for scope in scopes) > MOST_CELLS:
            return
        for at, scope in enumerate(scopes):
            table = np.zeros((2,) * len(scope), np.int64)
            table[1] = part.costs[order[at]]
            for each in below[at]:
                shape = [1 + (column in scopes[each]) for column in scope]
                table = np.minimum(NO_SET, table + tables[each].min(axis=0).reshape(shape))
            for difference in own[at]:
                taken = sum(np.arange(2).reshape([1 + (each == column) for each in scope]) for column in difference)
                table = np.where(taken < min(part.distance, len(difference)), NO_SET, table)
            tables.append(table)
            yield Step(COLUMN_WORK + (CELL_WORK * table.size + NODE_WORK) * (len(below[at]) + len(own[at])))
        roots, test = [at for at, scope in enumerate(scopes) if len(scope) == 1], np.zeros(len(order), np.int64)
        for at in reversed(range(len(order))):
            test[at] = tables[at][:, *test[scopes[at][1:]].tolist()].argmin()
        self.bounds.offer(bits.set_of(np.array(order)[test > 0], part.columns)[None])
        self.reached = sum(int(tables[at].min()) for at in roots)
        self.bounds.prove(self.reached, self.name)
        yield Step(0)

        ways: list[dict[tuple[int, ...], list[tuple[int, list[tuple[int, ...]]]]]] = [{} for _ in order]
        for at in reversed(range(len(order))):
            for choice in ways[at] or [()]:  # of the later neighbours, in some cheapest test
                costs, ways[at][choice] = tables[at][:, *choice], []
                for value in np.flatnonzero(costs == costs.min()).tolist():
                    values = dict(zip(scopes[at], (value, *choice), strict=True))
                    inner = [tuple(map(values.__getitem__, scopes[each][1:])) for each in below[at]]
                    ways[at][choice].append((value, inner))
                    for each, key in zip(below[at], inner, strict=True):
                        ways[each][key] = []
                yield Step(NODE_WORK)
        circuit, nodes = Circuit(part), dict[tuple[int, tuple[int, ...]], int]()
        for at, choices in enumerate(ways):
            for choice, options in choices.items():
                nodes[at, choice] = circuit.add(
                    [
                        (
                            order[at] if value else NO_COLUMN,
                            tuple(map(nodes.__getitem__, zip(below[at], inner, strict=True))),
                        )
                        for value, inner in options
                    ]
                )
        circuit.add([(NO_COLUMN, tuple(nodes[at, ()] for at in roots))])
        yield Step(0, circuit, True)
