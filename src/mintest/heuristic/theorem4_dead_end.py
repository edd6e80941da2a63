"""Theorem 4: a test is dead-end if and only if each of its columns alone separates some pair."""

import numpy as np

from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.scan import by_word, first_missed
from ..runtime import bits
from ..runtime.bits import Words
from .subsets import Work


def all_dead_end(local: WorkingSet, tests: Words, work: Work) -> bool:
    """Whether every test, without any one of its columns, leaves a witness pair together."""
    test, column = np.nonzero(bits.unpack(tests, local.part.columns))
    shortened = tests[test]
    shortened[np.arange(len(test)), column // 64] ^= np.uint64(1) << (column % 64).astype(np.uint64)
    witnesses = first_missed(by_word(local.differences), len(local.differences), shortened)
    work.pairs += int(np.where(witnesses < 0, len(local.differences), witnesses + 1).sum())
    return not local.screen(shortened[witnesses < 0], work.budget).any()
