"""A bounded piece of the search. While a node has too many pairs to list, they are counted in blocks of rows."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...hitting.reducing.problem import Part
from ...hitting.rows.leftover import Pairs, gains_after, list_pairs, merged
from ...hitting.rows.separation import Separator
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.budget import Budget
from ...runtime.compiled import kernel
from .kernel import ALLOWED, CHOSEN, FOUND, OPEN, PACKINGS, SLACK, TIGHT, WORK, Stack, search

ROOT_WORDS, NODE_WORDS = 1 << 22, 1 << 19  # of listed differences; many nodes may each hold a list at once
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


def _stack(pairs: Pairs, listed: Ints, room: int) -> Stack:
    width = pairs.differences.shape[1]
    stack = Stack(
        *pairs,
        nodes=np.empty((room + 1, 2, width), np.uint64),
        levels=np.empty((room + 1, 3), np.int64),
        listed=np.empty(len(listed) * (room + 1) + 1, np.int32),
        gains=np.empty((room + 1, 64 * width), np.int64),
        halves=np.empty(64, np.uint16),
        greatest=np.empty(room + 1, np.int64),
        packings=np.empty((PACKINGS, width), np.uint64),
        packed=np.empty((PACKINGS, 2), np.int64),
        found=np.empty((FOUND_ROOM + 64 * width, width), np.uint64),
        state=np.zeros(4, np.int64),
    )
    stack.listed[: len(listed)], stack.levels[0] = listed, (0, len(listed), pairs.weights[listed].sum())
    return stack


_NONE = np.zeros(0, np.int64)
_search = kernel("void(Stack, i8, b1, i8)", "partial", Stack=_stack(Pairs(bits.no_sets(1), _NONE), _NONE, 1))(search)


_roots = WeakKeyDictionary[Part, Node]()


def root_node(part: Part, budget: Budget) -> Node:
    if part not in _roots and (table := part.source):
        pairs, heads = list_pairs(table, part.forced, ROOT_WORDS, budget), [group[0] for group in part.groups]
        chosen, allowed = bits.set_of(part.forced, table.columns), bits.set_of(heads, table.columns)
        _roots[part] = Node(chosen, allowed, pairs and merged(pairs))
    return _roots[part]


def leftover_of(part: Part, budget: Budget) -> Pairs | None:
    """The pairs that its forced columns leave, in the part's columns; None if they are too many to list."""
    pairs = root_node(part, budget).pairs
    return pairs and Pairs(part.project(pairs.differences, 64 * pairs.differences.shape[1]), pairs.weights)


def _listed_slice(node: Node, pairs: Pairs, room: int, slack: int, improving: bool) -> Slice:
    stack = _stack(pairs, np.flatnonzero(~(pairs.differences & node.chosen).any(axis=1)), room)
    stack.nodes[0], stack.state[SLACK] = node[:2], slack
    _search(stack, room, improving, SLICE_WORK)
    rest = [Node(level[CHOSEN], level[ALLOWED], pairs) for level in stack.nodes[: stack.state[OPEN]]]
    return Slice(stack.found[: stack.state[FOUND]].copy(), rest, int(stack.state[WORK]) + pairs.differences.size)


def _counted_slice(separator: Separator, hard: Words, node: Node, room: int, slack: int, improving: bool) -> Slice:
    chosen, none, budget = bits.members(node.chosen), bits.no_sets(len(node.chosen)), Budget(None)
    left, gains = node.counted or gains_after(separator, chosen, budget)
    work = 300_000 + (0 if node.counted else 2_000_000 + 2 * separator.table.codes.size)
    if left <= slack and not (improving and room and left):
        return Slice(node.chosen[None], [], work)
    useful = np.flatnonzero(bits.unpack(node.allowed, separator.columns) & (gains > 0))
    useful = useful[np.argsort(-gains[useful], kind="stable")]
    if left - gains[useful[:room]].sum() > slack or not len(useful):
        return Slice(node.chosen[None] if left <= slack else none, [], work)
    if room == 1:
        last = useful[:1] if improving else useful[left - gains[useful] <= slack]
        return Slice(np.array([node.chosen | bits.set_of([column], separator.columns) for column in last]), [], work)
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


def run_slice(separator: Separator, hard: Words, node: Node, length: int, slack: int, improving: bool) -> Slice:
    """Sets of at most `length` columns below the node that leave at most `slack` pairs, and the nodes that remain.

    If `improving`, only the best matters. If not, none holds a shorter one, given that no shorter one exists.
    `hard` are some small differences, to branch on.
    """
    room = length - int(bits.sizes(node.chosen))
    if node.pairs is None:
        return _counted_slice(separator, hard, node, room, slack, improving)._replace(slack=slack)
    return _listed_slice(node, node.pairs, room, slack, improving)._replace(slack=slack)
