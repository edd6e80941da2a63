"""An answer as a statement for the verifier, with the tree proof that the search writes for it."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from ..engines import WITHOUT_PROOF, scheduled
from ..engines.base import Bounds
from ..engines.methods.cores import has_long_tests
from ..engines.search.proof import Record, linear_proof, outline
from ..exact.answer import Answer, find_answer
from ..exact.listing import best_test
from ..hitting.families.tally import CircuitTally
from ..hitting.reducing.problem import Needs
from ..model.errors import DisagreementError, StoppedError
from ..model.lists import Lists
from ..model.results import ProofCheck, Solution
from ..runtime import bits
from ..runtime.bits import Ints, Words
from ..runtime.budget import Budget, Progress, clock, progress
from ..runtime.crew import Threads
from ..verifier.answer import check_statement
from ..verifier.rejection import Rejected
from ..verifier.statement import Piece, Statement
from .comparison import compare_answers
from .coverage import Coverage
from .root_step import root_step

WORK_PER_LEAF = 1 << 22  # writing a leaf takes a twentieth of this much search
# Checking as a multiple of the search's time: a plain tree's leaves are searched again, a linear one is only rewritten.
PLAIN_CHECK, LINEAR_CHECK = 5.0, 1.2
MOST_BLOCKED = 2_000  # tests, each of which a proof by cores rules out with a clause
SEARCHED_LENGTH = 60  # a longer list needs a tree, and that of longer tests is endless
COUNTED_SHARE = 0.3  # of the time, for the tree of a list that no search has made, and so has no forecast
CLOSE_CALL = 4  # that forecast can be so many times too low; the length is then checked before the list is tried


def can_list(answer: Answer) -> bool:
    """Whether there is a whole list of cheapest tests to prove."""
    question = answer.question
    whole = answer.finished and not (question.one or question.dead_end) and all(each.whole for each in answer.tallies)
    return whole and _is_within_reach(answer)


def _by_cores(bounds: Bounds, listed: int | None) -> bool:
    """Whether to prove a part by cores: they have proven it, or counted a short list that is too deep for a tree."""
    if listed is None:
        return bounds.cores is not None
    return listed <= MOST_BLOCKED and (
        bounds.cores is not None or (has_long_tests(bounds) and bounds.lister == "cores")
    )


def _is_within_reach(answer: Answer) -> bool:
    """Whether a list is worth trying to prove. One that was only counted must be short, or of short tests."""
    return all(
        not isinstance(tally, CircuitTally)
        or tally.choices <= MOST_BLOCKED
        or bits.sizes(bounds.best) <= SEARCHED_LENGTH
        for bounds, tally in zip(answer.bounds, answer.tallies, strict=True)
    )


class _Writer:
    def __init__(self, answer: Answer, hurried: bool, threads: int, budget: Budget) -> None:
        assert answer.problem is not None
        self._hurried = hurried
        self._answer, self._problem, self._budget, self._workers = answer, answer.problem, budget, Threads(threads)
        separator = self._separator = answer.separator
        vast = any(part.vast for part in answer.problem.parts)
        if vast and not hurried:
            raise StoppedError("the table is too large for a proof of its bound to be written")
        self._pairs = np.concatenate([answer.problem.pairs, *([] if vast else separator.learned)])
        self._forced = bits.set_of(answer.problem.mandatory, separator.columns)
        hashes, sizes, free, anchors = map(
            np.concatenate, zip(*map(self._traits, self._batches(self._pairs)), strict=True)
        )
        first = np.sort(np.unique(hashes, return_index=True)[1])
        first = first[np.argsort(sizes[first], kind="stable")]
        self._pairs, self._sizes = self._pairs[first], sizes[first]
        self._needs = np.minimum(separator.distance, self._sizes) - (self._sizes - free[first])
        needy = np.flatnonzero(self._needs > 0)
        self._anchored = Lists.of(anchors[first][needy], needy, separator.columns, len(first))

    def _batches(self, pairs: Ints) -> Iterator[Words]:
        for piece in np.array_split(pairs, 1 + len(pairs) // self._separator.affordable_pairs()):
            yield self._separator.differences(piece)

    def _traits(self, differences: Words) -> tuple[Any, Ints, Ints, Ints]:
        """Of each: a hash, its size, its columns that are not forced, and one of those, which tells its piece."""
        rest = differences & ~self._forced
        word = rest.argmax(axis=1)
        held = rest[np.arange(len(rest)), word]
        anchors = 64 * word + np.bitwise_count(~held & (held - np.uint64(1)))
        return bits.fingerprints(differences), bits.sizes(differences), bits.sizes(rest), anchors

    def forcing(self) -> Ints:
        separator, short = self._separator, self._sizes <= self._separator.distance
        held = (bits.members(np.bitwise_or.reduce(batch)) for batch in self._batches(self._pairs[short]))
        shown = {*separator.table.included, *itertools.chain(*held)}
        others = [
            separator.every_column & ~bits.set_of([column], separator.columns)
            for column in set(self._problem.mandatory) - shown
        ]
        return separator.origin[
            np.concatenate(
                [
                    self._pairs[short],
                    *(separator.missed(rest, 1, self._budget) for rest in others),
                ]
            )
        ]

    def _piece(
        self, groups: list[tuple[int, ...]], least: int, tests: Words | None, bounds: Bounds | None, free: list[int]
    ) -> tuple[Piece, Iterator[Record]]:
        separator, needs, heads = self._separator, self._needs, [group[0] for group in groups]
        whole = [list(self._problem.with_dearer.get(group, group)) for group in groups]
        known = self._forced | bits.set_of(columns := list(itertools.chain(*whole)), separator.columns)
        own, inside, rows = np.sort(self._anchored.take(np.array(columns)).members), [], []
        for batch in self._batches(self._pairs[own]):
            inside.append(~(batch & ~known).any(axis=1))
            rows.append(bits.select(batch[inside[-1]], separator.columns, heads))
        own, problem, costs = own[np.concatenate(inside)], np.concatenate(rows), self._answer.units[heads]
        bound, pairs, needed = (
            least - (tests is None),
            separator.origin[self._pairs[own]],
            Needs(problem, needs[own], costs),
        )
        method = bounds and (bounds.prover if tests is None else bounds.lister)
        if bounds and least and not self._hurried and _by_cores(bounds, None if tests is None else len(tests)):
            from .core_proof import core_proof, cores_up_to

            same = separator.distance == 1 and bounds.cores  # at a distance, a piece lacks the part's mandatory columns
            cores = same or cores_up_to(needed, least, self._budget)
            return Piece(whole, pairs, least, tests, cores), core_proof(needed, cores, tests, self._budget)
        if bounds is None or method == "plain":
            leaves = bounds.effort["work"] // WORK_PER_LEAF if bounds else 0
            return Piece(whole, pairs, least, tests), outline(problem, costs, bound, leaves, self._budget)
        root = root_step(needed, bounds, free)
        if self._hurried:
            bound = (least := max(0, min(least, root[1].bound))) - 1
        return Piece(whole, pairs, least, tests), linear_proof(*needed, bound, root, self._workers, self._budget)

    def pieces(self, listed: bool) -> Iterator[tuple[Piece, Iterator[Record]]]:
        answer, mandatory = self._answer, set(self._problem.mandatory)
        for group in self._problem.forced:
            if group[0] not in mandatory:
                yield self._piece(
                    [group], int(answer.units[group[0]]), np.ones((1, 1), np.uint64) if listed else None, None, []
                )
        for number, bounds in enumerate(answer.bounds):
            part = bounds.part
            free = [at for at, group in enumerate(part.groups) if group[0] not in mandatory]
            least = max(0, bounds.lower - int(part.costs.sum() - part.costs[free].sum()))
            tests = bits.select(answer.tallies[number].kept(), part.columns, free) if listed else None
            if free:
                yield self._piece([part.groups[at] for at in free], least, tests, bounds, free)


def state(
    answer: Answer, listed: bool, threads: int, budget: Budget, hurried: bool = False
) -> tuple[Statement, Iterator[Record]]:
    """What the answer has proven, with or without its list. The records are written as they are asked for.

    If `hurried`, a bound whose proof would take a search to write gives way to that of the root.
    """
    separator, nothing = answer.separator, np.zeros((0, 2), np.int64)
    bare = Statement(separator.distance, answer.question.costs, best_test(answer), nothing, [], nothing[:, 0])
    if not listed and answer.counting.bound * int(answer.units.min()) >= answer.lower:
        return replace(bare, crowd=answer.counting.crowd), iter(())
    if answer.problem is None:
        return bare, iter(())
    writer = _Writer(answer, hurried, threads, budget)
    pieces = list(writer.pieces(listed))
    statement = replace(bare, forcing=writer.forcing(), pieces=[piece for piece, _ in pieces])
    return statement, itertools.chain.from_iterable(records for _, records in pieces)


def _searched(answer: Answer, listed: bool, threads: int, budget: Budget) -> Answer:
    """The answer of the methods that can write a proof, since they alone know which pairs, search and cores it needs.

    What is proven of it says something of another answer only because the two lists are the same.
    """
    methods = {bounds.lister if listed else bounds.prover for bounds in answer.bounds}
    if answer.engine.name == "search" and methods.isdisjoint(WITHOUT_PROOF):
        return answer
    question = replace(answer.question, one=not listed, dead_end=False, max_length=None)
    engine = scheduled(threads, without=WITHOUT_PROOF)
    searched = find_answer(answer.separator, answer.inseparable, question, engine, budget)
    if searched.stop:
        raise searched.stop
    compare_answers(answer, searched)
    return searched


def _check(answer: Answer, exact: Solution, listed: bool, threads: int, budget: Budget) -> None:
    stage = Progress("checking the proof", budget)
    progress.info("%s", stage)
    try:
        statement, records = state(_searched(answer, listed, threads, budget), listed, threads, budget)
        proven = check_statement(answer.separator.table, statement, records, threads, budget, Coverage(stage))
    except Rejected as rejection:
        raise DisagreementError(f"the proof of {exact.engine}'s answer does not hold: {rejection}") from None
    if not proven.lower == proven.upper == answer.upper or (
        listed and (proven.count, proven.length) != (exact.count, exact.length)
    ):
        raise DisagreementError(
            f"the proof shows {proven}, but {exact.engine} gives {answer.upper} and counts {exact.count}"
        )


def check_by_proof(answer: Answer, exact: Solution, threads: int, budget: Budget) -> ProofCheck:
    """Have the verifier check as much of the answer as fits in the budget. Raises `DisagreementError` if it says no."""
    start, factor = clock(), LINEAR_CHECK if any(bounds.linear for bounds in answer.bounds) else PLAIN_CHECK
    needed = factor * answer.seconds if answer.prover == "search" and not answer.question.dead_end else 0
    if not answer.proven or (answer.question.one and needed > 2 * budget.remaining):
        return ProofCheck(checked="nothing", seconds=0.0)
    listed = can_list(answer) and needed < budget.remaining
    checked: Literal["all", "length", "nothing"] = "nothing"
    with suppress(StoppedError):
        if not listed or answer.counted or CLOSE_CALL * needed > budget.remaining:
            _check(answer, exact, False, threads, budget)
            checked = "all" if answer.question.one else "length"
        if listed:
            _check(answer, exact, True, threads, budget.share(COUNTED_SHARE if answer.counted else 1))
            checked = "all"
    return ProofCheck(checked=checked, seconds=clock() - start)
