"""The search that prunes by packing and looking ahead. Its nodes cost next to nothing, which wins on dense tables."""

from ...runtime import bits
from .cores import DEEP
from .deepening import LEAST_GROWTH, Deepening
from .method import Fit
from .root import may_be_strong, root_strength

TOO_DEEP, START_WORK = 100, 1 << 25  # columns in a test; and the first slice of a tree that is deep or wide
STRONG_ROOT, WIDE = 0.85, 128  # with costs, packing bounds little among many columns


class PlainSearch(Deepening):
    name, linear = "plain", False

    def fit(self) -> Fit:
        bounds = self.bounds
        if self.job.is_partial or self.part.distance > 1 or bounds.lister not in ("", self.name):
            return Fit.NONE
        if bits.sizes(bounds.best) > TOO_DEEP and may_be_strong(self.part) and not bounds.lister:
            return Fit.NONE
        deep = bounds.disjoint >= DEEP or root_strength(bounds) > STRONG_ROOT
        wide = self.part.weighted and self.part.columns > WIDE
        return Fit.DOUBTFUL if (deep or wide) and not bounds.lister else Fit.LIKELY

    def start_work(self) -> float:
        return START_WORK * (self.fit() is Fit.DOUBTFUL)

    def guessed_growth(self) -> float:
        """A column more multiplies the sets by about columns / length, and pruning takes a part of that."""
        return max(LEAST_GROWTH, self.part.columns / int(bits.sizes(self.bounds.best)) / 4)
