"""A checker for clausal proofs in which every step follows by unit propagation (RUP).

Each accepted clause is implied by the formula, so reaching a conflict shows that the formula has no model. That is
all the argument there is: the RAT rule of DRAT is not accepted, and deletions only save time, so that a wrong one
can fail a right proof but never pass a wrong one. Variable v has the literals 2v and, negated, 2v + 1.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..runtime.budget import Budget
from ..runtime.compiled import inlined, kernel
from .rejection import Rejected, require

Ints = NDArray[np.int64]
Literals = NDArray[np.int32]
Flags = NDArray[np.bool_]

DELETION = 1 << 40  # stands for the mark "d" among the numbers
STEPS_AT_ONCE = 2000  # between two chances for Ctrl-C
GOING, REFUTED, FAILED = range(3)


@inlined
def _watch(watches: Literals, ends: Ints, literal: int, clause: int, blocker: int) -> None:
    watches[ends[literal], 0], watches[ends[literal], 1] = clause, blocker
    ends[literal] += 1


@inlined
def _propagate(
    literals: Literals,
    starts: Ints,
    deleted: Flags,
    watches: Literals,
    begins: Ints,
    ends: Ints,
    true: Flags,
    trail: Literals,
    done: int,
    size: int,
) -> tuple[bool, int]:
    """Draw the consequences of `trail[done:size]`. Returns whether a clause became false, and the trail's size.

    A clause is watched by its first two literals. A watch also names a literal whose truth saves the visit.
    """
    conflict = False
    while done < size and not conflict:
        false = trail[done] ^ 1
        done += 1
        kept = begins[false]
        for at in range(begins[false], ends[false]):
            clause, other = watches[at, 0], watches[at, 1]
            if not conflict and not true[other]:
                if deleted[clause]:
                    continue
                start, end = starts[clause], starts[clause + 1]
                other = literals[start] ^ literals[start + 1] ^ false
                if not true[other]:
                    spare = start + 2
                    while spare < end and true[literals[spare] ^ 1]:
                        spare += 1
                    if spare < end:
                        literals[start], literals[start + 1], literals[spare] = other, literals[spare], false
                        _watch(watches, ends, literals[start + 1], clause, other)
                        continue
                    conflict = true[other ^ 1]
                    if not conflict:
                        true[other], trail[size] = True, other
                        size += 1
            watches[kept, 0], watches[kept, 1] = clause, other
            kept += 1
        ends[false] = kept
    return conflict, size


@kernel(
    "UniTuple(i8, 3)(i4[::1], i8[::1], i8[::1], b1[::1], i4[:,::1], i8[::1], i8[::1], b1[::1], i4[::1], i8, i8, i8)"
)
def _replay(
    literals: Literals,
    starts: Ints,
    removes: Ints,
    deleted: Flags,
    watches: Literals,
    begins: Ints,
    ends: Ints,
    true: Flags,
    trail: Literals,
    size: int,
    first: int,
    given: int,
) -> tuple[int, int, int]:
    """Check and add some clauses from `first` on; those before `given` are the formula.

    `trail[:size]` holds what the clauses so far imply. Returns the outcome, the next clause and the new size.
    """
    last = min(len(removes), first + STEPS_AT_ONCE)
    for clause in range(first, last):
        if removes[clause] >= 0:
            deleted[removes[clause]] = True
            continue
        start, unknown, satisfied = starts[clause], 0, False
        for at in range(start, starts[clause + 1]):  # assume that it is false, and move its open literals first
            literal = literals[at]
            satisfied |= true[literal]
            if not true[literal] and not true[literal ^ 1]:
                literals[at], literals[start + unknown] = literals[start + unknown], literal
                true[literal ^ 1], trail[size + unknown] = True, literal ^ 1
                unknown += 1
        follows, reached = satisfied or clause < given, size + unknown
        if not follows:
            follows, reached = _propagate(literals, starts, deleted, watches, begins, ends, true, trail, size, reached)
        for at in range(size, reached):
            true[trail[at]] = False
        if not follows:
            return FAILED, clause, size
        if satisfied:
            continue
        if unknown == 0:
            return REFUTED, clause, size
        if unknown == 1:
            true[literals[start]], trail[size] = True, literals[start]
            conflict, size = _propagate(literals, starts, deleted, watches, begins, ends, true, trail, size, size + 1)
            if conflict:
                return REFUTED, clause, size
        else:
            _watch(watches, ends, literals[start], clause, literals[start + 1])
            _watch(watches, ends, literals[start + 1], clause, literals[start])
    return GOING, last, size


def _numbers(proof: bytes) -> Ints:
    text = re.sub(rb"(?m)^c.*$", b"", proof)
    require(
        not re.search(rb"[^-d0-9\s]|-(?![1-9])|\S[-d]|d\S|\d{11}", text), "the proof is damaged: it is not DRAT text"
    )
    return np.fromstring(text.replace(b"d", b"%d" % DELETION), np.int64, sep=" ") if text.strip() else np.zeros(0, int)


def _removals(literals: Literals, starts: Ints, deletions: Flags) -> Ints:
    """For each deletion, the clause that it names, told by a hash; or itself if there is none. -1 for the others."""
    salts = np.random.default_rng(0).integers(1 << 64, size=literals.max(initial=0) + 1, dtype=np.uint64)
    hashes = np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(salts[literals])])[starts])
    removes, alive = np.full(len(deletions), -1), dict[int, list[int]]()
    for clause, (key, deletion) in enumerate(zip(hashes.tolist(), deletions.tolist(), strict=True)):
        if deletion:
            removes[clause] = (alive.get(key) or [clause]).pop()
        else:
            alive.setdefault(key, []).append(clause)
    return removes


def check_refutation(formula: Sequence[int], proof: bytes, budget: Budget) -> None:
    """Raise `Rejected` unless the proof, in DRAT's text form, refutes the formula. Each of its clauses ends in 0."""
    numbers = np.concatenate([np.asarray(formula, np.int64), _numbers(proof)])
    is_end, is_mark = numbers == 0, numbers == DELETION
    owner, is_literal = np.cumsum(is_end, dtype=np.int32) - is_end, ~is_end & ~is_mark
    given = int(is_end[: len(formula)].sum())
    require(not len(numbers) or is_end[-1], "the proof does not refute the formula: its last step is cut off")
    deletions = np.bincount(owner[is_mark], minlength=is_end.sum()) > 0
    starts = np.searchsorted(owner[is_literal], np.arange(len(deletions) + 1))
    variables = np.abs(numbers[is_literal])
    if variables.max(initial=0) > len(variables):  # so that one huge number cannot ask for a huge array
        variables = np.unique(variables, return_inverse=True)[1]
    literals = (2 * variables + (numbers[is_literal] < 0)).astype(np.int32)
    room = np.bincount(literals, minlength=2 * variables.max(initial=0) + 2)
    del numbers, owner, variables
    begins, removes = np.cumsum(room) - room, _removals(literals, starts, deletions)
    watching = np.empty((len(literals), 2), np.int32), begins, begins.copy()
    deleted, true, trail = np.zeros(len(removes), bool), np.zeros(len(room), bool), np.empty(len(room), np.int32)
    outcome, step, size = GOING, 0, 0
    while outcome == GOING and step < len(removes):
        budget.check()
        outcome, step, size = _replay(literals, starts, removes, deleted, *watching, true, trail, size, step, given)
    if outcome != REFUTED:
        cause = f"step {step - given + 1} does not follow by unit propagation"
        raise Rejected(f"the proof does not refute the formula: {cause if outcome == FAILED else 'it ends too soon'}")
