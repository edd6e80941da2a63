"""What 1, 2, ... columns can do at best. Every length gets a good set first, and then the proofs share the time."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..engines import make_engine
from ..engines.partial.slices import Node, root_node, run_slice
from ..hitting.finding.swap_search import SwapSearch, fits
from ..hitting.reducing.differences import gather
from ..hitting.reducing.lower_bounds import counting_bound, least_left
from ..hitting.reducing.twins import same_partition
from ..hitting.rows.leftover import gains_after, rows_told_apart
from ..hitting.rows.reliance import doubts_for
from ..hitting.rows.separation import Inseparable, Separator
from ..model.errors import DisagreementError, StoppedError
from ..model.question import Question
from ..model.results import Curve, Point
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget, clock, progress
from .answer import find_answer
from .listing import best_test

FIRST_WORK, MOST_WORK = 1 << 23, 1 << 29  # for each length in a round
AT_ONCE = 8  # nodes; a fixed number, so that no result depends on the threads
DESCENT_SHARE, TEST_SHARE = 0.4, 0.25  # of the time that is left


@dataclass
class _Length:
    columns: list[int]
    left: int
    bound: int
    nodes: list[Node] | None = None  # of its search, once that has begun
    swaps: SwapSearch | None = field(default=None, repr=False)

    @property
    def proven(self) -> bool:
        return self.left == self.bound


class _Climb:
    def __init__(self, separator: Separator, inseparable: Inseparable, longest: int, budget: Budget) -> None:
        self.separator, self.inseparable, self.budget = separator, inseparable, budget
        self.included, self.longest = list(separator.table.included), min(longest, separator.columns)
        self.grace = budget.with_grace()
        self.floors = least_left(separator, inseparable, self.longest)
        self.lengths: dict[int, _Length] = {}

    def __str__(self) -> str:
        return f"search: {sum(each.proven for each in self.lengths.values())} of {len(self.lengths)} lengths are proven"

    def offer(self, columns: list[int]) -> None:
        """Keep the set if it is the best of its length, and so its greedy extensions. A test ends the curve."""
        while (length := len(columns)) <= self.longest:
            left, gains = gains_after(self.separator, columns, self.grace)
            if length and length in self.lengths and left >= self.lengths[length].left:
                return
            if length:
                kept = self.lengths.setdefault(length, _Length(columns, left, self.floors[length]))
                kept.columns, kept.left = sorted(columns), left
                self.prove(length, 0)
                if not left:
                    self.longest, self.lengths = length, {at: each for at, each in self.lengths.items() if at <= length}
            columns = [*columns, int(gains.argmax())]

    def prove(self, length: int, bound: int) -> None:
        """What holds for a length holds for all shorter ones."""
        for at, each in self.lengths.items():
            each.bound = max(each.bound, bound if at <= length else 0)
            if each.bound > each.left:
                raise DisagreementError(f"{at} columns leave {each.left} pairs, below the proven bound {each.bound}")

    def open(self) -> list[int]:
        return [length for length, each in sorted(self.lengths.items()) if not each.proven]

    def bound_by_gains(self) -> None:
        """Columns together gain no more than they do apart."""
        left, gains = gains_after(self.separator, self.included, self.grace)
        for length, gained in enumerate(np.cumsum([0, *-np.sort(-gains)[: self.longest]]).tolist(), len(self.included)):
            self.prove(length, left - gained)

    def descend(self, length: int, budget: Budget) -> None:
        """Swap a column for the best other one while that helps. Each set of one less is on offer too."""
        before = None
        while (kept := self.lengths.get(length)) and kept.left != before and not kept.proven:
            before = kept.left
            for column in set(kept.columns).difference(self.included):
                rest = [other for other in kept.columns if other != column]
                left, gains = gains_after(self.separator, rest, budget)
                if len(rest) in self.lengths and left < self.lengths[len(rest)].left:
                    self.offer(rest)
                if len(rest) < length and left - gains.max() < kept.left:
                    self.offer([*rest, int(gains.argmax())])

    def seek_test(self, threads: int) -> None:
        """The engine for tests is far quicker to show where the curve ends, and that it does not end sooner."""
        separator, budget = self.separator, self.budget.share(TEST_SHARE)
        answer = find_answer(separator, self.inseparable, Question(one=True), make_engine("auto", threads), budget)
        self.prove(answer.lower - 1, 1)
        self.offer(best_test(answer))

    def swap(self, length: int, first: SwapSearch, work: int) -> list[int] | None:
        kept, best = self.lengths[length], None
        if kept.swaps is None:
            kept.swaps = first.fork(length, kept.columns)
        left = kept.left
        while left > kept.bound and (found := kept.swaps.find(length, work, self.budget, left - 1)) is not None:
            best, left = found, kept.swaps.left
        return best

    def refine(self, threads: int) -> None:
        """Rounds of local search and of proof. The shortest open length, which is the easiest, gets half the proof."""
        separator, budget, work = self.separator, self.budget, FIRST_WORK
        free = [group[0] for group in same_partition(separator, sorted({*range(separator.columns)} - {*self.included}))]
        root = root_node(separator, self.included, free, budget)
        hard = gather(separator, budget)[0][:4096] if root.pairs is None else bits.no_sets(len(root.chosen))
        swaps = (
            SwapSearch(separator, np.ones(separator.columns, np.int64), free, self.included, budget)
            if fits(separator)
            else None
        )
        with ThreadPoolExecutor(threads) as pool:
            while lengths := self.open():
                for found in list(pool.map(partial(self.swap, first=swaps, work=work), lengths)) if swaps else ():
                    if found and len(found) in self.lengths:
                        self.offer(found)
                        self.descend(len(found), budget)
                for length in lengths:
                    if length in (still := self.open()):
                        self.search(length, root, hard, work * (2 * len(still) if length == still[0] else 1), pool)
                work = min(2 * work, MOST_WORK)

    def search(self, length: int, root: Node, hard: Words, work: int, pool: ThreadPoolExecutor) -> None:
        kept = self.lengths[length]
        nodes = kept.nodes = [root] if kept.nodes is None else kept.nodes
        while work > 0 and not kept.proven:
            self.budget.check()
            batch, nodes[-AT_ONCE:], slack = nodes[-AT_ONCE:], [], kept.left - 1
            for done in pool.map(
                partial(run_slice, self.separator, hard, length=length, slack=slack, improving=True), batch
            ):
                nodes.extend(done.rest)
                work -= done.work
                for each in done.found:
                    self.offer(bits.members(each))
                    if length > self.longest:
                        return
                    if kept.left > slack:
                        raise DisagreementError("search gave columns that the table shows to be no better")
            if not nodes:
                self.prove(length, kept.left)


def best_curve(separator: Separator, inseparable: Inseparable, longest: int, threads: int, budget: Budget) -> Curve:
    climb, start, table = _Climb(separator, inseparable, longest, budget), clock(), separator.table
    progress.info("%s", climb)
    with suppress(StoppedError):
        climb.offer(climb.included)
        climb.bound_by_gains()
        with suppress(StoppedError):
            share = budget.share(DESCENT_SHARE)
            for length in [*climb.open(), *climb.open()[::-1]]:
                climb.descend(length, share)
        # With no time limit the test may never be proven, and it matters only if it is about as short as the curve.
        if (
            climb.open()
            and climb.lengths[climb.longest].left <= 2 * climb.longest
            and counting_bound(separator, inseparable, budget).bound <= climb.longest + 1
        ):
            climb.seek_test(threads)
        if climb.open():
            climb.refine(threads)
    if not climb.lengths:
        budget.check()
    required = table.required_pairs - inseparable.count
    points = [
        Point(
            length=length,
            test=table.names(each.columns),
            unseparated_pairs=each.left,
            lower_bound=each.bound,
            share=each.left / required if required else 0.0,
            rows_told_apart=required - each.left
            if table._covering
            else rows_told_apart(separator, each.columns, Budget(None)),
        )
        for length, each in sorted(climb.lengths.items())
    ]
    partial_result = bool(climb.open()) or len(points) <= climb.longest - max(1, len(climb.included))
    return Curve(
        curve=points,
        pairs=required,
        rows=int(separator.repeats.sum()) - table._covering,
        inseparable_pairs=inseparable.count,
        inseparable=inseparable.examples,
        partial=partial_result,
        interrupted=budget.interrupted,
        seconds={"read": table._seconds, "solve": clock() - start},
        doubts=doubts_for(separator, table.positions(points[-1].test) if points else [], climb.grace),
        **table._asked,
        _table=table,
    )
