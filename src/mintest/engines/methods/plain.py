"""The search that prunes by packing and looking ahead. Its nodes cost next to nothing, which wins on dense tables."""

from .cores import DEEP
from .deepening import Deepening
from .method import Fit
from .root import STRONG_ROOT, root_strength

START_WORK = 1 << 25  # for the first slice of a tree that is deep or wide
WIDE = 128  # with costs, packing bounds little among many columns


class PlainSearch(Deepening):
    name, linear = "plain", False

    def fit(self) -> Fit:
        bounds = self.bounds
        if self.job.is_partial or self.part.distance > 1 or bounds.lister not in ("", self.name):
            return Fit.NONE
        deep = bounds.disjoint >= DEEP or root_strength(bounds) > STRONG_ROOT
        wide = self.part.weighted and self.part.columns > WIDE
        return Fit.DOUBTFUL if (deep or wide) and not bounds.lister else Fit.LIKELY

    def start_work(self) -> float:
        return 0 if self.fit() is Fit.LIKELY else START_WORK * (1 + self.bounds.disjoint // DEEP)
