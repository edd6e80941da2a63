"""How far the check of a tree proof has come. It serves the display alone."""

import math

import numpy as np

from ..runtime import bits
from ..runtime.bits import Ints, Words
from ..runtime.budget import Progress


class Coverage:
    """Each open node has a share of the work, which it passes on by the number of sets in each of its parts."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def begin(self, root: Words, costs: Ints, bound: int) -> None:
        self._costs, self._bound, self._shares = costs, bound, {root.tobytes(): 1.0}
        self._progress.done = 0

    def replaced(self, node: Words, by: Words) -> None:
        share = self._shares.pop(node.tobytes(), 0.0)
        if not len(by):
            self._progress.done += share
            return
        slacks = self._bound - bits.unpack(by[:, 0], len(self._costs)) @ self._costs
        allowed = bits.sizes(by[:, 1])
        taken = np.minimum(allowed // 2, slacks // np.median(self._costs)).clip(0)
        sizes = np.array(
            [
                math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
                for n, k in zip(allowed, taken, strict=True)
            ]
        )
        weights = np.exp(sizes - sizes.max())
        self._shares.update(
            zip((part.tobytes() for part in by), (share * weights / weights.sum()).tolist(), strict=True)
        )
