"""Which method gets a part's time. The whole policy is here, and `methods/` has what it chooses from.

Each method that suits the part earns credit as work is done, by its *share*, and the one with most credit for its share
gets the next portion. A share starts from how well the method says that it fits. It shrinks where another reached the
same bound with less work, but never below a floor, so a wrong guess costs a constant factor. A method starts only once
its credit would pay for that. All goes by counted work; the clock only tells when a proof is out of reach.
"""

import bisect
import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

from ..hitting.families.circuit import Circuit
from ..hitting.reducing.problem import Part
from ..model.errors import DisagreementError, StoppedError
from ..runtime.bits import Words
from ..runtime.budget import Budget, clock
from ..runtime.crew import Threads
from .agenda import Agenda
from .base import Bounds
from .methods.method import Course, Fit, Job, Method
from .search.rounds import slice_length
from .search.slices import Slice, dead_end_slice, root_node

SHARES, FLOOR = {Fit.NONE: 0.0, Fit.DOUBTFUL: 1 / 12, Fit.LIKELY: 1.0, Fit.FIRST: 16.0}, 1 / 32
SHARPNESS = 4  # a method that needs twice another's work gets a sixteenth of its share
NOISE = 1 << 25  # less work than this tells nothing of a method
PATIENCE = 1 << 30  # a steady method may stall for this, and for as long as it has worked, before its share falls
LEAST_PORTION, MOST_PORTION, PORTIONS = 1 << 22, 1 << 27, 8  # a portion is this part of the work so far
# Local search's share where one length is open. A shorter test ends a search for one; a list needs the whole tree.
LOCAL_FOR_ONE, LOCAL_FOR_ALL, LOCAL_MOST, LOCAL_OUT_OF_REACH = 0.1, 0.02, 0.5, 3.0
SETTLED_FROM = 1 << 29  # by then, local search has seldom missed the optimum by two
HOPELESS = 30  # times the work that the time allows; forecasts over several rounds err by less than this
HELD_SETS = 2000  # the first method to find so many of the cheapest tests lists them all


class _Entry:
    def __init__(self, method: Method) -> None:
        self.method, self.steps = method, method.steps()
        self.share = self.standing = self.credit = self.spent = 0.0
        self.started = self.ended = False
        self.record = [(0, 0.0)]  # each bound that it has reached, with the work that it had spent by then
        self.held: list[Words] = []

    @property
    def saving(self) -> float:
        """The credit that it needs to go on."""
        return self.method.next_work if self.started else self.method.start_work()

    def work_to(self, bound: int) -> float:
        at = bisect.bisect_left(self.record, (bound, 0))
        return self.record[at][1] if at < len(self.record) else math.inf


class Schedule:
    def __init__(
        self, kinds: list[type[Method]], bounds: Bounds, threads: int, cluster: Executor | None, budget: Budget
    ) -> None:
        self.job = Job(bounds, cluster or Threads(threads), threads, budget, self._affordable)
        self._entries = [_Entry(kind(self.job)) for kind in kinds]
        self._seconds, self._whole = 0.0, False

    def _affordable(self) -> float:
        return (
            self.job.budget.remaining * self.job.work / self._seconds if self.job.work and self._seconds else math.inf
        )

    def _efficiency(self, entry: _Entry) -> float:
        """The least work that any method needed for this one's last bound, or for its next, as a share of its own."""
        method, (reached, work), bounds = entry.method, entry.record[-1], self.job.bounds
        if method.course is Course.AT_ONCE or (bounds.closed and method.fit() is Fit.LIKELY and self.job.listed):
            return 1
        stalled, climbed = 1.0, 0.0
        if method.course is Course.STEADY:  # it is not blamed for the way up to the root's bound, which others skip
            stalled = 1 if bounds.closed else min(1, (2 * work + PATIENCE) / (entry.spent + 1))
            if (climbed := entry.work_to(bounds.root.bound if bounds.root else 0)) == math.inf:
                return stalled
        following = max(reached, method.began_at) + 1
        last, next_one = (min(each.work_to(bound) for each in self._entries) + NOISE for bound in (reached, following))
        return min(stalled, last / (work - climbed + NOISE), next_one / (entry.spent - climbed + NOISE))

    def _local_share(self, beside_search: bool) -> float:
        """It grows with the gap that local search may close."""
        bounds, share = self.job.bounds, LOCAL_FOR_ALL if self.job.counting else LOCAL_FOR_ONE
        one_column = bounds.part.costs.mean() * (bounds.upper / bounds.allowance if bounds.allowance else 1)
        gap = (bounds.upper - bounds.lower) / one_column
        if bounds.out_of_reach:
            return LOCAL_OUT_OF_REACH
        if not beside_search:  # a core is free
            return LOCAL_MOST
        early = gap > 2.5 or self.job.work < SETTLED_FROM
        return min(LOCAL_MOST, share * max(1, gap) ** 2) if early else share / 4

    def _weigh(self) -> list[_Entry]:
        """Set the shares, and return the methods that prove and may run now."""
        bounds, provers = self.job.bounds, []
        for entry in self._entries:
            entry.share = 0 if entry.ended else SHARES[entry.method.fit()]
            if entry.share and entry.method.proves:
                entry.standing = max(FLOOR, self._efficiency(entry) ** SHARPNESS)
                entry.share *= entry.standing
                provers.append(entry)
        limit = HOPELESS * self._affordable()
        hopeless = [entry for entry in provers if entry.method.forecast() > limit and not bounds.closed]
        behind = [each for each in provers if each.standing == FLOOR or each.saving > each.share * limit / HOPELESS]
        bounds.out_of_reach = bool(hopeless) and {*hopeless, *behind} == {*provers}
        ready = [entry for entry in provers if not entry.saving or entry.credit >= entry.saving]
        if not provers:
            raise DisagreementError("no method suits this problem")
        ready = ready or [min(provers, key=lambda entry: entry.saving / entry.share)]
        total, leader = (
            sum(entry.share for entry in ready),
            max(ready, key=lambda each: (each.method.course is Course.ROUNDS, each.share)),
        )
        leads = (
            leader.method.course is Course.ROUNDS
            and not bounds.out_of_reach
            and (leader.share >= total / 4 or not isinstance(self.job.workers, Threads))
        )
        for entry in self._entries:
            entry.share *= 1 / total if entry.method.proves else self._local_share(leads)
            if entry is leader and leads:
                entry.method.agenda.eager = True
            elif entry.method.agenda.eager:
                entry.method.agenda.hold_back()
        return ready

    def _work_on(self, entry: _Entry, portion: int) -> Iterator[Words | Circuit]:
        job, bounds, method, done, was_closed = self.job, self.job.bounds, entry.method, 0, self.job.bounds.closed
        if not entry.started:
            entry.started, entry.credit, method.began_at = True, min(entry.credit, MOST_PORTION), method.first_bound()
        method.portion, reached = portion, method.reached
        while done < portion and bounds.closed == was_closed and not self._whole:
            job.budget.check()
            if (step := next(entry.steps, None)) is None:
                entry.ended = True
                break
            done, self._whole = done + step.work, step.whole
            if isinstance(step.tests, Circuit):
                bounds.lister = method.name
                yield step.tests
                break
            if step.tests is not None and len(step.tests):
                entry.held.append(step.tests)
            if step.whole or (entry.held and (bounds.lister or sum(map(len, entry.held)) > HELD_SETS)):
                bounds.lister, held, entry.held = method.name, entry.held, []
                job.listed += sum(map(len, held))
                yield from held
            if method.reached > entry.record[-1][0]:
                entry.record.append((method.reached, entry.spent + method.handicap * done))
        self.job.work, entry.spent, entry.credit = (
            self.job.work + done,
            entry.spent + method.handicap * done,
            entry.credit - done,
        )
        bounds.effort[f"work on {method.name}"] += done
        rising = method.course is Course.STEADY and method.reached > reached
        leading = rising and method.reached >= bounds.lower
        for each in self._entries:
            each.credit += (min(1, each.share) if each.method.proves else each.share) * done
            if each.saving and (leading or (rising and each.started)):  # no help is needed yet
                each.credit = min(each.credit, FLOOR * job.work)

    def turn(self) -> Iterator[Words | Circuit]:
        """One portion for the method that is most due, with local search beside it if that has the credit."""
        start, portion = clock(), min(MOST_PORTION, max(LEAST_PORTION, self.job.work // PORTIONS))
        entry = max(self._weigh(), key=lambda entry: entry.credit / entry.share)
        beside = [
            each for each in self._entries if each.share and not each.method.proves and each.credit >= portion / 2
        ]
        for each in beside:
            each.method.portion = int(min(each.credit, 4 * MOST_PORTION))
            each.credit, each.ended = each.credit - each.method.portion, next(each.steps, None) is None
        yield from self._work_on(entry, portion)
        for each in beside:
            next(each.steps, None)
        self._seconds += clock() - start

    def run(self, counting: bool) -> Iterator[Words | Circuit]:
        """Until the bounds are closed or, if `counting`, all cheapest tests have been yielded."""
        self.job.counting = counting
        try:
            while not (self._whole if counting else self.job.bounds.closed):
                yield from self.turn()
        except StoppedError:
            if not self.job.bounds.lister:  # a stopped run shows the tests that it has
                yield from max((entry.held for entry in self._entries), key=lambda held: sum(map(len, held)))
            raise
        finally:
            self.rest()

    def rest(self) -> None:
        self.job.bounds.out_of_reach = False
        for entry in self._entries:
            entry.method.agenda.hold_back()


class ScheduledEngine:
    """An engine that is some methods under the scheduler."""

    name = "search"

    def __init__(self, kinds: list[type[Method]], threads: int, cluster: Executor | None = None) -> None:
        self._kinds, self._threads, self._cluster = kinds, threads, cluster
        self._paused: dict[Bounds, Schedule] = {}  # between closing the bounds and listing

    def schedule(self, bounds: Bounds, budget: Budget) -> Schedule:
        return Schedule(self._kinds, bounds, self._threads, self._cluster, budget)

    def minimise(self, bounds: Bounds, budget: Budget) -> None:
        self._paused[bounds] = schedule = self.schedule(bounds, budget)
        list(schedule.run(counting=False))

    def cheapest(self, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
        return (self._paused.pop(bounds, None) or self.schedule(bounds, budget)).run(counting=True)

    def dead_ends(self, part: Part, longest: int, budget: Budget) -> Iterator[Words]:
        agenda, nodes = Agenda(self._cluster or Threads(self._threads), budget), [root_node(part.columns)]

        def prepare(node: Words) -> Callable[[], Slice]:
            return partial(dead_end_slice, part.differences, node, longest, slice_length(agenda.workers, False))

        for done in agenda.results(nodes, prepare):
            nodes.extend(done.rest)
            yield done.found
