"""Step 6: build the tests of one length, as all sets of free columns less those that leave equal subrows."""

from ..hitting.families.tally import Tally
from ..hitting.reducing.working_set import WorkingSet
from .subsets import Work
from .theorem1_pairs import tests_of_size
from .theorem4_dead_end import all_dead_end


def build_tests(local: WorkingSet, size: int, tally: Tally, work: Work, first_only: bool) -> bool:
    """Add the tests to the tally. Returns False, early, on meeting one that is not dead-end."""
    for tests in tests_of_size(local, size, work, eager=first_only):
        if not all_dead_end(local, tests, work):
            return False
        tally.add(tests)
        if first_only:
            break
    return True
