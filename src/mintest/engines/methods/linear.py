"""The search with a linear program at each node. It wins where the relaxation is strong, and alone takes a distance."""

from .deepening import Deepening
from .method import Fit

MOST_COLUMNS = 4096  # a wider dictionary leaves the cache, and each pivot takes as long as a plain subtree
MOST_DISJOINT = 200  # its dictionary has room for few more rows
START_WORK = 1 << 24


class LinearSearch(Deepening):
    name, linear = "linear", True

    def fit(self) -> Fit:
        from ..search.linear.slices import linear_kernel

        bounds = self.bounds
        if self.job.is_partial or bounds.lister not in ("", self.name):
            return Fit.NONE
        has_rival = self.part.distance == 1 and not bounds.lister
        if has_rival and not (bounds.root and linear_kernel.is_worth_calling(self.job.budget)):
            return Fit.NONE
        columns = bounds.root.allowed(bounds.lower).sum() if bounds.root else self.part.columns
        return Fit.LIKELY if columns <= MOST_COLUMNS and bounds.disjoint <= MOST_DISJOINT else Fit.DOUBTFUL

    def start_work(self) -> float:
        return 0 if self.part.weighted or self.part.distance > 1 else START_WORK

    def first_bound(self) -> int:
        """It repeats the plain search's last round, which shows at little cost which of the two is ahead."""
        return self.bounds.lower - self._stride * (self.bounds.prover == "plain")
