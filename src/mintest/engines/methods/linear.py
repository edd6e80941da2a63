"""The search with a linear program at each node. It wins where the relaxation is strong, and alone takes a distance."""

from .cores import AFTER_CORES, is_for_cores
from .deepening import Deepening
from .method import Fit
from .root import may_be_strong

MOST_COLUMNS = 4096  # a wider dictionary leaves the cache, and each pivot takes as long as a plain subtree
MOST_DISJOINT = 100  # its dictionary has room for few more rows
START_WORK = 1 << 26


class LinearSearch(Deepening):
    name, linear = "linear", True
    handicap = 3  # linear programs lose ground as trees get deeper

    def fit(self) -> Fit:
        from ..search.linear.slices import linear_kernel

        bounds = self.bounds
        if self.job.is_partial or bounds.lister not in ("", self.name):
            return Fit.NONE
        has_rival = self.part.distance == 1 and not bounds.lister
        if has_rival and not (may_be_strong(self.part) and linear_kernel.is_worth_calling(self.job.budget)):
            return Fit.NONE
        columns = bounds.root.allowed(bounds.lower).sum() if bounds.root else self.part.columns
        small = columns <= MOST_COLUMNS and bounds.disjoint <= MOST_DISJOINT
        return Fit.LIKELY if small or bounds.lister else Fit.DOUBTFUL

    def start_work(self) -> float:
        """Where the root goes first, the search waits for the columns that it bars."""
        if self.part.weighted or self.part.distance > 1:
            return 0 if self.bounds.root else AFTER_CORES
        return AFTER_CORES if is_for_cores(self.bounds) else START_WORK

    def first_bound(self) -> int:
        """It repeats the plain search's last round, which shows at little cost which of the two is ahead."""
        return self.bounds.lower - self._stride * (self.bounds.prover == "plain")
