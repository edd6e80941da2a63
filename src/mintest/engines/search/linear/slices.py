"""One bounded slice of the search by linear programs. Like the other slices, it shares nothing and can run anywhere."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....hitting.families.sieve import Sieve, Skipped
from ....model.proof_steps import LATER, LISTED
from ....runtime import bits
from ....runtime.bits import Flags, Ints, Words
from ....runtime.compiled import kernel
from ....runtime.compiled.float_lanes import FLOATS
from ....runtime.compiled.lanes import LANES
from ..slices import Slice, padded, scratch, tidied
from .constraints import LINED_UP, NEAR
from .kernel import search
from .state import ALLOWED, CHOSEN, LOGGED, NODES, SLACK, UNMET, WORK, Program, Tree

MOST_LEVELS = 64  # a deeper node goes back to the agenda
TABLE_NUMBERS = 1 << 25  # for all levels; only the pages that are used cost memory
MOST_ROWS = 512
SETUP_WORK, CELL_WORK = 1_500_000, 6
LOG_BYTES = 1 << 22
PRECISION = 1 << 12  # a cost of 1 in whole weights: rounding a hundred of them then loses about 0.005
COUNTS = (
    "linear programs",
    "pivots",
    "triples added",
    "closed by weights",
    "barred by weights",
    "barred as dominated",
    "copied for twins",
)


def _workspace(differences: Words, needs: Ints, costs: Ints, levels: int, logged: bool) -> tuple[Tree, Program]:
    (count, width), columns = differences.shape, len(costs)
    places, rows = padded(columns, FLOATS), min(MOST_ROWS, 2 * columns + 64)
    levels = max(4, min(levels, TABLE_NUMBERS // (rows * places)))
    tree = Tree(
        differences=np.ascontiguousarray(differences),
        needs=np.ascontiguousarray(needs),
        costs=costs,
        sets=np.zeros((2, levels, width), np.uint64),
        nodes=np.zeros((levels, 6), np.int64),
        unmet=scratch("unmet", (levels, count + 1), np.int32),
        log=scratch("log", (LOG_BYTES if logged else 0,), np.uint8),
        counts=np.zeros(NODES + len(COUNTS), np.int64),
    )
    return tree, Program(
        table=scratch("table", (levels, rows, places), np.float32),
        values=np.zeros((levels, rows)),
        reduced=np.zeros((levels, places), np.float32),
        objective=np.zeros(levels),
        basic=np.zeros((levels, rows), np.int64),
        nonbasic=np.zeros((levels, places), np.int64),
        shares=np.zeros(columns),
        places=np.zeros(columns, np.int64),
        support=np.zeros(width, np.uint64),
        loads=np.zeros(columns, np.int64),
        violated=np.zeros(rows + 1, np.int64),
        excesses=np.zeros(rows + 1),
        ratios=scratch("ratios", (places,), np.float32),
        near=np.zeros(NEAR, np.int64),
        lines=scratch("lines", (width + 1, padded(LINED_UP))),
        marks=scratch("marks", (3, padded(max(LINED_UP, NEAR) + LANES))),
        promise=np.zeros(columns),
    )


_TREE, _PROGRAM = _workspace(bits.no_sets(1), np.ones(0, np.int64), np.ones(1, np.int64), 1, False)
linear_kernel = kernel(
    "i8(Tree, Program, i8, f8, b1, u8[:,:,::1], i8[::1], i8)", "linear", Tree=_TREE, Program=_PROGRAM
)(search)


def linear_slice(
    differences: Words,
    distance: int,
    costs: Ints,
    node: Words,
    bound: int,
    room: int,
    work: int,
    sieve: Sieve | None = None,
) -> Slice:
    """Find up to `room` nodes whose chosen columns meet all differences and cost at most `bound`."""
    chosen, allowed = bits.unpack(node, len(costs))
    columns, slack = np.flatnonzero(allowed), bound - int(costs[chosen].sum())
    if not len(columns):
        columns = np.arange(len(costs))[:1]  # the kernel needs one, even if it is not allowed
    if distance == 1:
        unmet = tidied(bits.select(bits.disjoint_from(differences, node[0]), len(costs), columns))
        needs = np.ones(len(unmet), np.int64)
    else:
        needs = np.minimum(distance, bits.sizes(differences)) - bits.sizes(differences & node[0])
        unmet, needs = bits.select(differences[needs > 0], len(costs), columns), needs[needs > 0]
    start = bits.pack(np.array([np.zeros(len(columns), bool), allowed[columns]]))
    sift = sieve and partial(sieve.sift, columns=columns, chosen=node[0])
    done = logged_slice(unmet, needs, costs[columns], start, slack, room, work, False, sift)[0]
    return done.widened(columns, node[0])._replace(work=done.work + SETUP_WORK + CELL_WORK * len(unmet) * len(costs))


def logged_slice(
    differences: Words,
    needs: Ints,
    costs: Ints,
    node: Words,
    bound: int,
    room: int,
    work: int,
    logged: bool,
    sift: Callable[[Words, Flags], Skipped] | None = None,
) -> tuple[Slice, bytes]:
    """The same for any needs and, if `logged`, with the steps of its proof. Those name the open nodes deepest first."""
    slack = bound - int(costs[bits.members(node[0])].sum())
    tree, program = _workspace(differences, needs, costs, min(MOST_LEVELS, slack // int(costs.min()) + 3), logged)
    unmet = np.flatnonzero(bits.sizes(differences & node[0]) < needs)
    spare = bits.sizes(differences[unmet] & (node[0] | node[1])) - needs[unmet]
    tree.unmet[0, : len(unmet)] = unmet[np.argsort(spare.clip(0, 255).astype(np.uint8), kind="stable")]
    tree.nodes[0, UNMET], tree.nodes[0, SLACK] = len(unmet), slack
    tree.sets[CHOSEN, 0], tree.sets[ALLOWED, 0] = node
    unit = float(np.median(costs))
    scale = max(1, min(int(PRECISION / unit), (1 << 40) // int(costs.sum())))
    out = scratch("out", (room + len(tree.nodes), *node.shape))
    kinds = np.zeros(len(out), np.int64)
    count = linear_kernel(tree, program, scale, unit, not logged and needs.max(initial=1) == 1, out, kinds, work)
    passing = kinds[:count] == LISTED
    skipped = sift(out[:count], passing) if sift else None
    found, rest = (out[:count].compress(wanted, axis=0) for wanted in (passing, kinds[:count] == LATER))
    counts = dict(zip(COUNTS, tree.counts[NODES:].tolist(), strict=True))
    done = Slice(found, rest[::-1], int(tree.counts[WORK]) + 16 * differences.size, counts, skipped)
    return done, tree.log[: tree.counts[LOGGED]].tobytes()
