"""Engines for a part with a tolerance. They refute one length after another."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

from ...hitting.reducing.problem import Part
from ...model.errors import InputError
from ...runtime import bits
from ...runtime.bits import Words
from ...runtime.budget import Budget
from ...runtime.crew import Threads
from ..agenda import work_through
from ..base import Bounds
from ..start import improve
from .slices import Node, Slice, root_node, run_slice

LOCAL_SHARE, LOCAL_EVERY = 0.15, 1 << 27  # of the work, and its least portion


class TolerantEngine(ABC):
    @abstractmethod
    def tests_within(self, bounds: Bounds, length: int, budget: Budget) -> Iterator[Words]:
        """All tests of `length` columns of the part, given that there is no shorter one."""

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        while not bounds.closed:
            length = bounds.lower
            for tests in self.tests_within(bounds, length, budget):
                bounds.offer(tests)
                if bounds.closed:
                    return
            bounds.prove(length + 1)

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words]:
        self.minimise(bounds, budget)
        yield from self.tests_within(bounds, bounds.upper, budget)

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        raise InputError("--tolerance does not go with --dead-end")


class TolerantSearch(TolerantEngine):
    name = "search"

    def __init__(self, threads: int, cluster: Executor | None = None) -> None:
        self._workers, self._root = cluster or Threads(threads), dict[Part, Node]()

    def tests_within(self, bounds: Bounds, length: int, budget: Budget) -> Iterator[Words]:
        part, table, unshared = bounds.part, bounds.part.source, 0
        assert table is not None
        if part not in self._root:
            self._root[part] = root_node(table, list(part.forced), [group[0] for group in part.groups], budget)
        nodes = [self._root[part]]
        hard = part.lift(part.differences[:4096], table.columns) & ~bits.set_of(part.forced, table.columns)

        def prepare(node: Node) -> Callable[[], Slice]:
            return partial(run_slice, table, hard, node, length + len(part.forced), part.tolerance, False)

        for done in work_through(nodes, prepare, self._workers, budget):
            nodes.extend(done.rest)
            bounds.effort["work"] += done.work
            if (unshared := unshared + done.work) > LOCAL_EVERY:
                improve(bounds, LOCAL_SHARE * unshared, budget)
                unshared = 0
            yield part.project(done.found, table.columns)
