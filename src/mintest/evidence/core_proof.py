"""The proof of a piece's cores: a solver that writes proofs refutes the verifier's formula, one claim at a time."""

from collections.abc import Iterator

from ..engines.cores.attempt import Attempt, raise_bound
from ..engines.search.proof import Record
from ..engines.solvers.sat_solver import ProvingSolver, finish
from ..hitting.reducing.problem import Needs
from ..model.errors import DisagreementError
from ..model.proof_steps import Core
from ..runtime.bits import Words
from ..runtime.budget import Budget
from ..verifier.cores import CoreFormula
from ..verifier.tree import MOST_RECORD_BYTES


def cores_up_to(problem: Needs, least: int, budget: Budget) -> list[Core]:
    """For a piece whose bound came from elsewhere, or whose groups are not those that the engine had."""

    def enough(attempt: Attempt) -> bool:
        return attempt.lower >= least

    return finish(raise_bound(problem, enough), budget).cores


def _refute(formula: CoreFormula, budget: Budget) -> bytes:
    solver = ProvingSolver()
    finish(solver.add(formula.clauses()[:-1]), budget)
    for claim in formula.claims:
        if finish(solver.solve([claim]), budget):
            raise DisagreementError("a second SAT solver finds a test that misses a core, or that the list lacks")
    return solver.proof().encode()


def core_proof(problem: Needs, cores: list[Core], tests: Words | None, budget: Budget) -> Iterator[Record]:
    formula = CoreFormula(*problem, cores, tests)
    proof = budget.run(lambda: _refute(formula, budget))
    for start in range(0, len(proof), MOST_RECORD_BYTES):
        yield 0, proof[start : start + MOST_RECORD_BYTES]
    yield 0, b""
