"""What any right engine's output satisfies. Without these checks, the best known test would cover for a broken one."""

from collections.abc import Iterable, Iterator

from ..engines.base import Bounds, Engine
from ..hitting.families.circuit import Circuit
from ..hitting.families.tally import CircuitTally, Tally
from ..hitting.reducing.problem import restrict
from ..model.errors import DisagreementError
from ..runtime import bits
from ..runtime.bits import Words
from ..runtime.budget import Budget


def _expect(condition: object, engine: Engine, fault: str) -> None:
    if not condition:
        raise DisagreementError(f"{engine.name} {fault}")


def _holds(tests: Words, test: Words) -> bool:
    return bool((tests == test).all(axis=1).any())


def minimise(engine: Engine, bounds: Bounds, budget: Budget) -> None:
    """Close the bounds. An engine that finds nothing would "prove" any test, so it must find this one again."""
    engine.minimise(bounds, budget)
    _expect(bounds.closed, engine, "ended its search without proving the optimum")
    if bounds.prover in ("root", "cores", "cpsat", "elimination"):  # each has met the test in its own way
        return
    own = restrict(bounds.part, bits.members(bounds.best))
    for _ in cheapest_tests(engine, Bounds(own, bits.full_set(own.columns), bounds.upper, bounds.upper), budget):
        pass


def cheapest_tests(engine: Engine, bounds: Bounds, budget: Budget) -> Iterator[Words | Circuit]:
    """The engine's list, which must hold the best known test, and nothing of another cost."""
    met = False
    for tests in engine.cheapest(bounds, budget):
        if isinstance(tests, Circuit):
            costs, inside = bounds.part.costs, bits.unpack(bounds.best, bounds.part.columns)
            _expect(tests.extremes(costs.tolist()) == (bounds.lower, bounds.upper), engine, "counted a wrong size")
            met = tests.extremes((costs * inside).tolist())[1] == bounds.upper
            yield tests
        elif len(tests):
            _expect(bounds.closed, engine, "listed tests before it had proven the optimum")
            _expect((bounds.part.cost_of(tests) == bounds.upper).all(), engine, "listed a test of another size")
            met = met or _holds(tests, bounds.best)
            yield tests
    _expect(met, engine, "ended its search without finding a test that is known to exist")


def dead_end_tests(engine: Engine, bounds: Bounds, longest: int, batches: Iterable[Words]) -> Iterator[Words]:
    """The list must hold the best known test if that is short enough, and nothing shorter or too long."""
    met = bounds.upper > longest
    for tests in batches:
        sizes = bits.sizes(tests)
        _expect(((sizes >= bounds.lower) & (sizes <= longest)).all(), engine, "listed a test of an impossible length")
        met = met or _holds(tests, bounds.best)
        yield tests
    _expect(met, engine, "ended its search without finding a test that is known to exist")


def check_distinct(engine: Engine, tally: Tally) -> None:
    kept = tally.first() if isinstance(tally, CircuitTally) else tally.kept()
    _expect(not bits.has_repeats(kept), engine, "listed a test twice")
