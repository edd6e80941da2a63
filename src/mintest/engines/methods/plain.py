"""The search that prunes by packing and looking ahead. Its nodes cost next to nothing, which wins on dense tables."""

from ...runtime import bits
from .deepening import LEAST_GROWTH, Deepening
from .method import Fit
from .root import root_strength

DEEP, TOO_DEEP = 24, 200  # disjoint differences, each a level of its tree; and columns in a test
STRONG_ROOT = 0.85


class PlainSearch(Deepening):
    name, linear = "plain", False

    def fit(self) -> Fit:
        bounds = self.bounds
        if self.job.is_partial or self.part.distance > 1 or bounds.lister not in ("", self.name):
            return Fit.NONE
        deep = bounds.disjoint >= DEEP or bits.sizes(bounds.best) > TOO_DEEP or root_strength(bounds) > STRONG_ROOT
        return Fit.DOUBTFUL if deep and not bounds.lister else Fit.LIKELY

    def guessed_growth(self) -> float:
        """A column more multiplies the sets by about columns / length, and pruning takes a part of that."""
        return max(LEAST_GROWTH, self.part.columns / int(bits.sizes(self.bounds.best)) / 4)
