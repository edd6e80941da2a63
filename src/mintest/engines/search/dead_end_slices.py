"""One slice of a search for dead-end tests. It is a module of its own so that only those who ask compile it."""

import numpy as np

from ... import bits
from ...bits import Words
from ...compiled.lanes import LANES
from . import dead_ends
from .slices import FOUND_WORDS, LEVELS, Slice


def dead_end_slice(differences: Words, node: Words, longest: int, work: int) -> Slice:
    """Find minimal hitting sets below the node."""
    path, width = np.array(bits.members(node[0]), np.int64), differences.shape[1]
    lists = np.empty((LEVELS, width, len(differences) + 2 * LANES), np.uint64)
    ends, sets = np.zeros((LEVELS, len(path) + LEVELS + 1), np.int64), np.zeros((3, LEVELS, width), np.uint64)
    lists[len(path) % 2, :, : len(differences)], ends[len(path) % 2, 0] = differences.T, len(differences)
    sets[dead_ends.CHOSEN, 0], sets[dead_ends.ALLOWED, 0] = node
    found, rest = (
        np.empty((FOUND_WORDS // width + 64 * width, width), np.uint64),
        np.empty((LEVELS, 2, width), np.uint64),
    )
    found_count, rest_count, left = dead_ends.search_dead_ends(lists, ends, sets, path, longest, found, rest, work)
    return Slice(found[:found_count].copy(), rest[:rest_count], work - left)
