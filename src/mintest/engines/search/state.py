"""The arrays of the search for cheapest tests. Those with a level as their first axis hold the path to the node."""

from typing import NamedTuple

from ...runtime.bits import Ints, Words

# Of `nodes`. TAIL is where the parent's list was left, and CREDIT says whether packing has paid at this level.
SIZE, TAIL, SLACK, BRANCHES, CREDIT = range(5)
ENTERED, PACKED_OUT, LOOKED_OUT = range(3)  # of `counts`


class Space(NamedTuple):
    lists: Words  # the unhit differences, or the head of them
    nodes: Ints
    chosen: Words
    allowed: Words
    used: Words  # scratch space for a set
    queue: Ints  # the columns to branch on, the next last
    sample: Words
    heads: Ints  # by the number of columns to go, the length at which a list is cut
    costs: Ints  # empty where all are 1
    counts: Ints
