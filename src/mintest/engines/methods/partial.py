"""The search for sets that may leave pairs together: for a tolerance, and for each length of `best`."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

from ...model.errors import DisagreementError
from ...runtime import bits
from ..partial.slices import Node, Slice, root_node, run_slice
from .method import Course, Fit, Method, Step


class PartialSearch(Method):
    name, course = "partial", Course.ROUNDS

    def fit(self) -> Fit:
        has_rival = self.part.lopsided and not self.bounds.closed  # on few pairs, the relaxation is strong
        return Fit.NONE if not self.job.is_partial else Fit.DOUBTFUL if has_rival else Fit.LIKELY

    def steps(self) -> Generator[Step]:
        bounds, part, table = self.bounds, self.part, self.part.source
        assert table is not None
        hard = part.lift(part.differences[:4096], table.columns) & ~bits.set_of(part.forced, table.columns)

        def prepare(node: Node) -> Callable[[], Slice]:
            slack = bounds.upper - 1 if bounds.length else part.tolerance
            return partial(run_slice, table, hard, node, length + len(part.forced), slack, bool(bounds.length))

        while True:
            length, listing = bounds.length or bounds.lower, self.job.counting
            nodes = [root_node(part, self.job.budget)]
            with closing(self.agenda.results(nodes, prepare)) as slices:
                for done in slices:
                    nodes.extend(done.rest)
                    bounds.effort["work"] += done.work
                    bounds.offer(found := part.project(done.found, table.columns))
                    if len(found) and bounds.length and bounds.upper > done.slack:
                        raise DisagreementError("search gave columns that the table shows to be no better")
                    yield Step(done.work, found if listing else None)
                    if not bounds.length and (bounds.lower > length or listing != self.job.counting):
                        break
                else:
                    if listing and bounds.upper == length:
                        yield Step(0, whole=True)
                    self.reached = bounds.upper if bounds.length else min(length + 1, bounds.upper)
                    bounds.prove(self.reached, self.name)
                    yield Step(0)
