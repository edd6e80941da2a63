"""The search for sets that may leave pairs together: for a tolerance, and for each point of `best`."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

import numpy as np

from ...model.errors import DisagreementError
from ...runtime import bits
from ..partial.slices import Limits, Node, Slice, root_node, run_slice
from .deepening import COST_STEPS
from .method import Course, Fit, Method, Step


class PartialSearch(Method):
    name, course = "partial", Course.ROUNDS

    def fit(self) -> Fit:
        has_rival = self.part.lopsided and not self.bounds.closed  # on few pairs, the relaxation is strong
        return Fit.NONE if not self.job.is_partial else Fit.DOUBTFUL if has_rival else Fit.LIKELY

    def steps(self) -> Generator[Step]:
        bounds, part, table = self.bounds, self.part, self.part.source
        assert table is not None
        hard = part.lift(part.differences, table.columns) & ~bits.set_of(part.forced, table.columns)
        costs = np.full(table.columns, part.costs.min())
        costs[part.heads] = part.costs
        forced_cost = int(costs[list(part.forced)].sum())

        def prepare(node: Node) -> Callable[[], Slice]:
            if bounds.allowance:
                return partial(
                    run_slice, table, hard, node, Limits(costs, target + forced_cost, bounds.upper - 1, True)
                )
            most = target if listing else min(target, bounds.upper - 1)
            return partial(run_slice, table, hard, node, Limits(costs, most + forced_cost, part.tolerance, False))

        while True:
            stride = max(int(part.costs.min()), bounds.upper // COST_STEPS) if part.weighted else 1
            listing = self.job.counting and (bounds.closed or not part.weighted)
            target = bounds.allowance or (bounds.lower if listing else min(bounds.lower + stride, bounds.upper) - 1)
            nodes, counting = [root_node(part, self.job.budget)], self.job.counting
            with closing(self.agenda.results(nodes, prepare)) as slices:
                for done in slices:
                    nodes.extend(done.rest)
                    bounds.effort["work"] += done.work
                    bounds.offer(found := part.project(done.found, table.columns))
                    if len(found) and bounds.allowance and bounds.upper > done.slack:
                        raise DisagreementError("search gave columns that the table shows to be no better")
                    yield Step(done.work, found if listing else None)
                    outdated = bounds.lower > target or counting != self.job.counting or (bounds.closed and not listing)
                    if outdated and not bounds.allowance:
                        break
                else:
                    if listing and bounds.upper == target:
                        yield Step(0, whole=True)
                    self.reached = bounds.upper if bounds.allowance else min(target + 1, bounds.upper)
                    bounds.prove(self.reached, self.name)
                    yield Step(0)
