"""One bounded slice of a search: set a node up for its kernel, run it, and return what is found and what is left.

A node is a pair of sets, its chosen and its allowed columns. Slices share nothing, so they can run anywhere.
"""

import math
import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...hitting.families.sieve import Skipped
from ...hitting.reducing.differences import absorb
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ...runtime.compiled import kernel
from ...runtime.compiled.lanes import LANES
from ...runtime.compiled.words import ALL
from . import cheapest, dead_ends
from .lookahead import SAMPLE, sample_shape
from .state import SIZE, SLACK, Space
from .widening import widen

LEVELS = 32  # a deeper node goes back to the agenda
ABSORBERS, PROBED, WORTH_ABSORBING = 128, 512, 0.5
HEAD_GROWTH, HEAD_GROWTH_BY_DENSITY = 1.35, 2.7  # less starves the last levels, and more is sifted in vain
COUNTS = ("nodes", "closed by packing", "closed by looking ahead")
SLOWING_WORDS, SLOWING_DEPTH = 24, 50  # the work that the kernel does not count grows with depth and, with costs, width
FOUND_WORDS = 1 << 17
LINE = 64  # bytes; a vector that lies across two cache lines takes twice as long


class Slice(NamedTuple):
    found: Words
    rest: Words  # the open nodes, shallowest first
    work: int
    counts: dict[str, int] = {}  # noqa: RUF012  # what each bound has earned
    skipped: Skipped | None = None

    def widened(self, columns: Ints, chosen: Words) -> "Slice":
        return self._replace(found=widen(self.found, columns, chosen), rest=widen(self.rest, columns, chosen))


_buffers = threading.local()


def scratch(name: str, shape: tuple[int, ...], kind: type = np.uint64) -> NDArray[Any]:
    """Memory that this thread reuses. Fresh pages for every slice would cost as much as a short search."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    if not hasattr(_buffers, name) or len(getattr(_buffers, name)) < size:
        memory = np.empty(size + LINE, np.uint8)
        setattr(_buffers, name, memory[-memory.ctypes.data % LINE :])
    return getattr(_buffers, name)[:size].view(kind).reshape(shape)


def padded(count: int, lanes: int = LANES) -> int:
    """The length of a row that ends in at least one spare element, and lets the next row start a cache line."""
    return (count // lanes + 1) * lanes


def root_node(columns: int) -> Words:
    return bits.pack(np.array([np.zeros(columns, bool), np.ones(columns, bool)]))


def cheapest_slice(differences: Words, costs: Ints, node: Words, bound: int, room: int, work: int) -> Slice:
    """Find up to `room` nodes whose chosen columns hit all differences and cost at most `bound`."""
    chosen, allowed = bits.unpack(node, len(costs))
    slack = bound - int(costs[chosen].sum())
    if slack < 0:
        return Slice(node[None][:0], node[None][:0], 0)
    columns = np.flatnonzero(allowed & (costs <= slack))
    unhit = bits.disjoint_from(differences, node[0])
    width, needed = differences.shape[1], bits.width_of(len(columns))
    if 4 * needed > 3 * width:
        return _run_cheapest(unhit, costs, node[0], bits.set_of(columns, len(costs)), slack, room, work)
    # With few columns left, the rest of the search takes fewer words.
    unhit = bits.select(unhit, len(costs), columns)
    nothing, everything = root_node(len(columns))
    narrow = _run_cheapest(unhit, costs[columns], nothing, everything, slack, room, work)
    return narrow.widened(columns, node[0])


def tidied(differences: Words) -> Words:
    """Smallest first and, unless a sample shows that few would go, without supersets."""
    if len(differences) > 4 * PROBED:
        differences = bits.by_size(differences)
        sample = np.concatenate([differences[:ABSORBERS], differences[ABSORBERS :: 1 + len(differences) // PROBED]])
        if len(absorb(sample, ABSORBERS)) > WORTH_ABSORBING * len(sample):
            return differences
    return absorb(differences, ABSORBERS)


def _heads(differences: Words, columns: int) -> Ints:
    """Where to cut the lists. The denser the differences, the faster a list shrinks from level to level."""
    density = int(bits.sizes(differences[:SAMPLE]).sum()) / max(1, columns * len(differences[:SAMPLE]))
    upper = SAMPLE * (HEAD_GROWTH + HEAD_GROWTH_BY_DENSITY * density) ** np.arange(LEVELS)
    upper[1:] *= max(1, differences.shape[1] / 2)  # as packing looks further
    return np.array([1, 64, 64, 64, *upper.clip(0, 1 << 40)], np.int64)


def _workspace(differences: Words, costs: Ints, heads: Ints) -> Space:
    width = differences.shape[1]
    lists = scratch("lists", (LEVELS, width, padded(len(differences) + SAMPLE + LANES)))
    lists[0, :, : len(differences)], lists[0, :, len(differences) :] = differences.T, ALL
    chosen, allowed, used = np.zeros((3, LEVELS, width), np.uint64)
    return Space(
        lists=lists,
        nodes=np.zeros((LEVELS, 5), np.int64),
        chosen=chosen,
        allowed=allowed,
        used=used,
        queue=np.empty((LEVELS, 64 * width), np.int64),
        sample=scratch("sample", sample_shape(width)),
        heads=heads,
        costs=costs if (costs != 1).any() else costs[:0],
        counts=np.zeros(len(COUNTS), np.int64),
    )


_SPACE = _workspace(bits.no_sets(1), *np.ones((2, 1), np.int64))
_SIGNATURE = "UniTuple(i8, 3)(Space, i8, u8[:,:,::1], u8[:,:,::1], i8, {})"
# A third, for two words, would save a seventh and take as long again to compile.
narrow_kernel = kernel(_SIGNATURE.format("none"), Space=_SPACE)(cheapest.search)
wide_kernel = kernel(_SIGNATURE.format("i8"), "wide", Space=_SPACE)(cheapest.search)


def _run_cheapest(unhit: Words, costs: Ints, chosen: Words, allowed: Words, slack: int, room: int, work: int) -> Slice:
    unhit, width = tidied(unhit & allowed), len(allowed)
    space = _workspace(unhit, costs, _heads(unhit, int(bits.sizes(allowed))))
    space.nodes[0, SIZE], space.nodes[0, SLACK] = len(unhit), slack
    space.chosen[0], space.allowed[0] = chosen, allowed
    found, rest = scratch("found", (room, 2, width)), np.empty((LEVELS + cheapest.SINGLE_BRANCHES, 2, width), np.uint64)
    search, words = (narrow_kernel, None) if width == 1 else (wide_kernel, width)
    depth = min(int(bits.sizes(allowed)), slack / float(np.median(costs)) if len(space.costs) else slack)
    slowing = 1 + int(depth / SLOWING_DEPTH) ** 2 + width // SLOWING_WORDS * bool(len(space.costs))
    found_count, rest_count, left = search(
        space, costs.min() if len(space.costs) else 1, found, rest, work // slowing, words
    )
    counts = dict(zip(COUNTS, space.counts.tolist(), strict=True))
    return Slice(found[:found_count].copy(), rest[:rest_count], work - slowing * left + unhit.size, counts)


def dead_end_slice(differences: Words, node: Words, longest: int, work: int) -> Slice:
    """Find minimal hitting sets below the node."""
    path, width = np.array(bits.members(node[0]), np.int64), differences.shape[1]
    lists = scratch("lists", (LEVELS, width, padded(len(differences) + 2 * LANES)))
    ends, sets = np.zeros((LEVELS, len(path) + LEVELS + 1), np.int64), np.zeros((3, LEVELS, width), np.uint64)
    lists[len(path) % 2, :, : len(differences)], ends[len(path) % 2, 0] = differences.T, len(differences)
    sets[dead_ends.CHOSEN, 0], sets[dead_ends.ALLOWED, 0] = node
    found, rest = (
        scratch("found", (FOUND_WORDS // width + 64 * width, width)),
        np.empty((LEVELS, 2, width), np.uint64),
    )
    found_count, rest_count, left = dead_ends.dead_end_kernel(lists, ends, sets, path, longest, found, rest, work)
    return Slice(found[:found_count].copy(), rest[:rest_count], work - left)
