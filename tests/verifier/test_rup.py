"""The clausal checker says no when it should: no proof of a formula that has a model may pass."""

import random
from itertools import product

import pytest
from conftest import EXAMPLE1, SAMPLES, run
from pysat.solvers import Glucose4

from mintest.runtime.budget import Budget
from mintest.verifier.rejection import Rejected
from mintest.verifier.rup import check_refutation


def accepts(formula, steps):
    try:
        numbers = [each for clause in formula for each in (*clause, 0)]
        check_refutation(numbers, "".join(f"{step}\n" for step in steps).encode(), Budget(None))
    except Rejected:
        return False
    return True


def has_model(formula, variables):
    signs = product(*([variable, -variable] for variable in range(1, variables + 1)))
    return any(all(not model.isdisjoint(clause) for clause in formula) for model in map(set, signs))


def random_clause(chance, variables, size):
    return [chance.choice([-1, 1]) * chance.randint(1, variables) for _ in range(size)]


def spelled(clause, deletion=False):
    return "d " * deletion + " ".join(map(str, [*clause, 0]))


def refutation(formula):
    with Glucose4(bootstrap_with=formula, with_proof=True) as solver:
        return None if solver.solve() else [*solver.get_proof(), "0"]


def test_a_rat_step_after_a_deletion():
    assert not accepts([[1], [-1, 2]], ["d -1 2 0", "-2 0", "0"])


def test_the_forged_certificate():
    done = run("verify", EXAMPLE1, SAMPLES / "forged-certificate")
    assert done.returncode == 1 and "does not follow by unit propagation" in done.stdout


@pytest.mark.parametrize("seed", range(3))
def test_random_proofs_pass_only_where_there_is_no_model(seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(1200):
        formula = [random_clause(chance, 4, chance.randint(1, 3)) for _ in range(chance.randint(1, 9))]
        known, steps = list(formula), []
        for _ in range(chance.randint(0, 6)):
            if chance.random() < 0.4:
                steps.append(spelled(chance.choice(known), deletion=True))
            else:
                known.append(random_clause(chance, 6, chance.randint(1, 2)))
                steps.append(spelled(known[-1]))
        outcomes.add((has_model(formula, 4), accepts(formula, [*steps, "0"])))
    assert (True, True) not in outcomes and {(True, False), (False, True)} <= outcomes


@pytest.mark.parametrize("seed", range(6))
def test_real_proofs_pass_and_their_mutations_prove_nothing_false(seed):
    """The formula is one clause short of having no model, so that nearly every step of the proof still holds."""
    chance, formula = random.Random(seed), []
    while (proof := refutation(formula)) is None:
        formula.append([chance.choice([-1, 1]) * variable for variable in chance.sample(range(1, 41), 3)])
    assert accepts(formula, proof)
    for _ in range(150):
        steps = list(proof)
        for _ in range(chance.randint(0, 3)):
            at, noise = chance.randrange(len(steps)), random_clause(chance, 42, chance.randint(1, 2))
            shortened = steps[at].partition(" ")[2] or "0"
            changes = [[], [shortened], [spelled(noise), steps[at]], [spelled(chance.choice(formula), True), steps[at]]]
            steps[at : at + 1] = chance.choice(changes) or ["c gone"]
        assert not accepts(formula[:-1], steps)


@pytest.mark.parametrize(
    "steps", [["1 x 0"], ["1-2 0"], ["- 1 0"], ["1"], ["99999999999999999999 0"], ["9999999999 0"]]
)
def test_damaged_proofs(steps):
    assert not accepts([[1, 2], [-1, 2], [1, -2]], steps)
