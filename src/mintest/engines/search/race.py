"""Which of the two kernels searches a part: the one that is not in use may repeat a round, and the cheaper goes on."""

from ...runtime import bits
from ..base import Bounds
from .history import History, Round
from .rounds import Rounds

# The other kernel may repeat a round of this much work. A smaller one says little, and a larger one costs too much.
RACE_FROM, RACE_UP_TO = 1 << 26, 1 << 31
# Where packing alone has closed the rounds so far, the next can be endless. Then the race comes in mid-round.
FIRST_CHALLENGE, CHALLENGE_STEP = 1 << 29, 8
# Linear programs lose ground as trees get deeper. So they take over only at a third of the plain kernel's work, get two
# tries, and give way as soon as it draws level.
LINEAR_LEAD, RACES_LOST = 3, 2
SPARSE = 12  # a program's bound cannot exceed columns / smallest difference, and is of no use below this
LINEAR_COLUMNS = 4096  # a wider dictionary leaves the cache, and each pivot takes as long as a plain subtree
NEVER = 1 << 62


class KernelRace:
    def __init__(self, rounds: Rounds, bounds: Bounds, history: History) -> None:
        self._rounds, self._bounds, self._history = rounds, bounds, history
        self._lost, self._challenge = 0, NEVER
        bounds.linear |= bounds.part.distance > 1  # the plain kernel asks for one column of each difference

    def _has_rival(self) -> bool:
        part = self._bounds.part
        if part.distance > 1 or self._bounds.linear:
            return part.distance == 1
        sparse = part.weighted or part.columns >= SPARSE * int(bits.sizes(part.differences[0]))
        return sparse and part.columns <= LINEAR_COLUMNS and self._rounds.has_linear_kernel()

    def _other_kernel_refutes(self, target: int, allowance: float) -> int | None:
        """The work that the other kernel needs to refute the target. None if it finds a test, or needs more."""
        work = 0
        for done in self._rounds.search(not self._bounds.linear, lambda: target, 1, int(allowance / 8)):
            work += done.work
            if len(done.found) or work > allowance:
                return None
        return work

    def _switch(self, last: Round, work: int) -> None:
        self._bounds.linear = not self._bounds.linear
        self._history[:] = [Round(last.target, work, last.seconds * work / last.work)]

    def before_round(self) -> None:
        linear = self._bounds.linear
        if (
            RACE_FROM <= self._history.last_work <= RACE_UP_TO
            and (linear or self._lost < RACES_LOST)
            and self._has_rival()
        ):
            last = self._history[-1]
            target = min(last.target, self._bounds.lower - 1)
            if (work := self._other_kernel_refutes(target, last.work / (1 if linear else LINEAR_LEAD))) is None:
                self._lost += not linear
            else:
                self._switch(last, work)
        self._challenge = FIRST_CHALLENGE if self._history.last_work < RACE_FROM else NEVER

    def ends_round(self, so_far: Round, found: bool) -> bool:
        """Whether linear programs have just refuted what the plain kernel is still searching."""
        if found:
            self._challenge = NEVER
        elif so_far.work > self._challenge and not self._bounds.linear and self._has_rival():
            self._challenge = CHALLENGE_STEP * so_far.work
            if (spent := self._other_kernel_refutes(so_far.target, so_far.work / LINEAR_LEAD)) is not None:
                self._switch(so_far, spent)
                return True
        return False
