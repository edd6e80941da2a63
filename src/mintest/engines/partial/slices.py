"""A bounded piece of the search. While a node has too many pairs to list, they are counted in blocks of rows."""

from typing import NamedTuple

import numpy as np

from ...hitting.reducing.left import pairs_left
from ...hitting.reducing.problem import Part
from ...hitting.rows.leftover import Pairs, gains_after, list_pairs, merged
from ...hitting.rows.separation import Separator
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import kernel
from .kernel import ALLOWED, CHOSEN, FEW, FOUND, OPEN, PACKINGS, ROUNDING, SLACK, SPARE, TIGHT, WORK, Stack, search

MOST_LEVELS = 256
NODE_WORDS = 1 << 19  # of listed differences; many nodes may each hold a list at once
SLICE_WORK = 1 << 25
FOUND_ROOM = 1 << 12


class Node(NamedTuple):
    """The sets that hold the chosen columns and some allowed ones. All are the table's columns."""

    chosen: Words
    allowed: Words
    pairs: Pairs | None  # at least those that are still together
    counted: tuple[int, Ints] | None = None  # what `gains_after` has said of the chosen columns


class Slice(NamedTuple):
    found: Words
    rest: list[Node]
    work: int
    slack: int = 0  # that its sets keep within


class Limits(NamedTuple):
    costs: Ints  # of the table's columns
    spare: int  # what the columns that are not yet chosen may cost
    slack: int
    improving: bool  # whether only the best set matters


def _stack(pairs: Pairs, listed: Ints, costs: Ints, levels: int) -> Stack:
    width = pairs.differences.shape[1]
    stack = Stack(
        *pairs,
        costs=costs,
        nodes=np.empty((levels, 2, width), np.uint64),
        levels=np.empty((levels, 4), np.int64),
        listed=np.empty(len(listed) * levels + 1, np.int32),
        gains=np.empty((levels, 64 * width), np.int64),
        halves=np.empty(64, np.uint16),
        greatest=np.empty(FEW + 1, np.int64),
        rates=np.empty((2, 64 * width)),
        packings=np.empty((PACKINGS, width), np.uint64),
        packed=np.empty((PACKINGS, 2), np.int64),
        found=np.empty((FOUND_ROOM + 64 * width, width), np.uint64),
        state=np.array([0, 0, 0, 0, costs.min(), costs.max() > costs.min()]),
    )
    stack.listed[: len(listed)], stack.levels[0] = listed, (0, len(listed), pairs.weights[listed].sum(), 0)
    return stack


_NONE = np.zeros(0, np.int64)
_EXAMPLE = _stack(Pairs(bits.no_sets(1), _NONE), _NONE, np.ones(1, np.int64), 1)
_search = kernel("void(Stack, b1, i8)", "partial", Stack=_EXAMPLE)(search)


def root_node(part: Part, budget: Budget) -> Node:
    assert part.source is not None
    chosen, allowed = (bits.set_of(columns, part.source.columns) for columns in (part.forced, part.heads))
    return Node(chosen, allowed, pairs_left(part, budget))


def _listed_slice(node: Node, pairs: Pairs, limits: Limits) -> Slice:
    levels = min(MOST_LEVELS, 2 + limits.spare // int(limits.costs.min()))
    stack = _stack(pairs, np.flatnonzero(~(pairs.differences & node.chosen).any(axis=1)), limits.costs, levels)
    stack.nodes[0], stack.state[SLACK], stack.levels[0, SPARE] = node[:2], limits.slack, limits.spare
    _search(stack, limits.improving, SLICE_WORK)
    rest = [Node(level[CHOSEN], level[ALLOWED], pairs) for level in stack.nodes[: stack.state[OPEN]]]
    return Slice(stack.found[: stack.state[FOUND]].copy(), rest, int(stack.state[WORK]) + pairs.differences.size)


def _most_bought(gains: Ints, costs: Ints, spare: int) -> float:
    """Of columns with falling gains for their costs, if the last could be bought in part."""
    return ROUNDING * float(gains @ np.clip((spare - np.cumsum(costs)) / costs + 1, 0, 1))


def _counted_slice(separator: Separator, hard: Words, node: Node, limits: Limits) -> Slice:
    chosen, none, budget = bits.members(node.chosen), bits.no_sets(len(node.chosen)), Budget(None)
    (costs, spare, slack, improving), room = limits, limits.spare // int(limits.costs.min())
    left, gains = node.counted or gains_after(separator, chosen, budget)
    cells = separator.rows * separator.columns if separator.listed is None else 10 * len(separator.listed.members)
    work = 300_000 + 200 * separator.columns + (0 if node.counted else 2_000_000 + 2 * cells)
    if left <= slack and not (improving and room and left):
        return Slice(node.chosen[None], [], work)
    useful = np.flatnonzero(bits.unpack(node.allowed, separator.columns) & (gains > 0) & (costs <= spare))
    useful = useful[np.argsort(-gains[useful] / costs[useful], kind="stable")]
    if left - _most_bought(gains[useful], costs[useful], spare) > slack or not len(useful):
        return Slice(node.chosen[None] if left <= slack else none, [], work)
    if room == 1:
        last = useful[[gains[useful].argmax()]] if improving else useful
        sets = [node.chosen | bits.set_of([column], separator.columns) for column in last[left - gains[last] <= slack]]
        return Slice(np.array(sets, np.uint64).reshape(-1, len(node.chosen)), [], work)
    if left * len(node.chosen) < NODE_WORDS and (pairs := list_pairs(separator, chosen, NODE_WORDS, budget)):
        return Slice(none, [node._replace(pairs=merged(pairs))], work + 20 * pairs.differences.size)
    reachable = bits.disjoint_from(hard, node.chosen) & node.allowed
    if slack < TIGHT and (sizes := bits.sizes(reachable)).any():
        if not sizes.all() and separator.closer_than(node.chosen | node.allowed, 1, 1, budget)[1] > slack:
            return Slice(none, [], work)
        smallest = bits.unpack(reachable[sizes > 0][sizes[sizes > 0].argmin()], separator.columns)
        useful = useful[np.argsort(~smallest[useful], kind="stable")]
    column = bits.set_of(useful[:1], separator.columns)
    allowed = node.allowed & ~column
    return Slice(
        none, [Node(node.chosen, allowed, None, (left, gains)), Node(node.chosen | column, allowed, None)], work
    )


def run_slice(separator: Separator, hard: Words, node: Node, limits: Limits) -> Slice:
    """Sets below the node within the limits, and the nodes that remain. `spare` is that of a node with no column.

    Unless `improving`, all are found if no cheaper one exists. `hard` are some small differences, to branch on.
    """
    limits = limits._replace(spare=limits.spare - int(limits.costs[bits.members(node.chosen)].sum()))
    if limits.spare < 0:
        return Slice(bits.no_sets(len(node.chosen)), [], 1000)
    if node.pairs is None:
        return _counted_slice(separator, hard, node, limits)._replace(slack=limits.slack)
    return _listed_slice(node, node.pairs, limits)._replace(slack=limits.slack)
