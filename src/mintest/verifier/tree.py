"""Checking a tree proof as it streams past: one thread replays its records, and a pool searches their leaves."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Protocol

import numpy as np

from ..model.proof_steps import LATER, LISTED, SEARCH
from ..runtime.budget import Budget
from . import search, steps
from .rejection import require
from .statement import Ints, Words, as_flags, as_words

Record = tuple[int, bytes]  # the number of the open node that it answers, and its steps

MOST_LEVELS, MOST_LEAVES, MOST_RECORD_BYTES = 1024, 1 << 14, 1 << 26  # the format's limits for one record
SEARCH_LEVELS = 24
SEARCH_WORK = 1 << 26  # some hundredths of a second
ROOM = 4096


class Observer(Protocol):
    """Is told of the open nodes, to show progress. The check takes nothing back from it."""

    def begin(self, root: Words, costs: Ints, bound: int) -> None: ...

    def replaced(self, node: Words, by: Words) -> None: ...


class TreeCheck:
    """Shows that each set of columns which meets the differences' needs within `bound` is one of `listed`."""

    def __init__(self, differences: Words, needs: Ints, costs: Ints, bound: int, listed: Words) -> None:
        self._differences, self._needs, self._costs, self._bound = differences, needs, costs, bound
        self._by_word = np.ascontiguousarray(differences[needs > 0].T)
        self._listed = set(listed.view(f"V{8 * listed.shape[1]}").ravel().tolist())
        self._width = differences.shape[1]
        self._by_cost = np.argsort(costs, kind="stable")[: len(costs) * (costs != 1).any()]

    def _slack(self, node: Words) -> int:
        return self._bound - int(self._costs[as_flags(node[:1], len(self._costs))[0]].sum())

    def _require_listed(self, sets: Words) -> None:
        found = np.ascontiguousarray(sets).view(f"V{8 * self._width}").ravel().tolist()
        require(self._listed.issuperset(found), "a set that separates its named pairs is too cheap, or is not listed")

    def _replay(self, node: Words, record: bytes) -> tuple[Words, Ints]:
        levels, room = min(MOST_LEVELS, len(self._costs) + 1), min(MOST_LEAVES, len(record))
        sets, nodes = np.empty((2, levels, self._width), np.uint64), np.zeros((levels, 3), np.int64)
        sets[:, 0], nodes[0, steps.SLACK] = node, self._slack(node)
        at, leaves, kinds = np.zeros(1, np.int64), np.empty((room, 2, self._width), np.uint64), np.empty(room, np.int64)
        problem, scratch = (self._differences, self._needs, self._costs), (self._costs.copy(), node[0].copy())
        count = steps.replay(np.frombuffer(record, np.uint8).copy(), at, *problem, sets, nodes, *scratch, leaves, kinds)
        require(count >= 0, f"a record of its tree proof is wrong at byte {at[0]}")
        return leaves[:count], kinds[:count]

    def _search(self, node: Words) -> Words:
        """Search below a node for a while, and return the nodes that are left."""
        count, costs = self._by_word.shape[1], self._costs
        levels = min(SEARCH_LEVELS, self._slack(node) // int(costs.min()) + 4)
        lists, sets = (
            np.empty((levels, self._width, count + 1), np.uint64),
            np.zeros((4, levels, self._width), np.uint64),
        )
        nodes, keys = np.zeros((levels, 3), np.int64), np.empty(count + 1, np.int64)
        sets[:2, 0], nodes[0, search.SLACK] = node, self._slack(node)
        found, rest = np.empty((ROOM, self._width), np.uint64), np.empty((levels, 2, self._width), np.uint64)
        found_count, left = search.exhaust(
            self._by_word, costs, self._by_cost, lists, sets, nodes, keys, found, rest, SEARCH_WORK
        )
        self._require_listed(found[:found_count])
        return rest[:left]

    def run(self, records: Iterator[Record], threads: int, budget: Budget, observer: Observer) -> None:
        """Take records until no node is open. Open nodes are numbered as they come up, from 0 for the root."""
        root = as_words(np.repeat([[False], [True]], len(self._costs), axis=1))
        later, numbered = {0: root} if self._bound >= 0 else {}, 1
        waiting, running = list[Words](), deque[tuple[Words, Future[Words]]]()
        observer.begin(root, self._costs, self._bound)
        with ThreadPoolExecutor(threads) as pool:
            while later or waiting or running:
                budget.check()
                if waiting and len(running) < 4 * threads:
                    node = waiting.pop()
                    running.append((node, pool.submit(self._search, node)))
                elif later and not waiting:
                    number, record = next(records, (-1, b""))
                    require(number in later, "its tree proof leaves a case open")
                    node = later.pop(number)
                    leaves, kinds = self._replay(node, record)
                    self._require_listed(leaves[kinds == LISTED, 0])
                    waiting.extend(leaves[kinds == SEARCH])
                    for leaf in leaves[kinds == LATER]:
                        later[numbered], numbered = leaf, numbered + 1
                    observer.replaced(node, leaves[kinds != LISTED])
                else:
                    node, future = running.popleft()
                    waiting.extend(future.result())
                    observer.replaced(node, future.result())


def read_records(file: IO[bytes]) -> Iterator[Record]:
    """The records of proof.tree: each has eight bytes for its node's number, four for its length, and its steps."""
    while head := file.read(12):
        length = int.from_bytes(head[8:], "little")
        require(len(head) == 12 and length <= MOST_RECORD_BYTES, "its tree proof is damaged")
        record = file.read(length)
        require(len(record) == length, "its tree proof is cut off")
        yield int.from_bytes(head[:8], "little"), record
