"""Each method alone against the oracle, all of them together, and the scheduler's promises."""

from contextlib import contextmanager
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from cases import cases, small_cases
from conftest import example_count, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import named, names
from scipy.optimize import linprog

import mintest
from mintest.engines import METHODS
from mintest.engines.base import Bounds
from mintest.engines.methods.method import Course, Fit, Method, Step
from mintest.engines.scheduler import FLOOR, SHARES, Schedule
from mintest.engines.solvers import optimising
from mintest.hitting.reducing.problem import Part
from mintest.runtime import bits
from mintest.runtime.budget import Budget

LISTERS = {"root": "linear", "cpsat": "linear", "local": "linear"}  # for those that cannot finish alone


@contextmanager
def leading(name, lister):
    """The lister joins only once the method has ended or closed the bounds."""
    kinds = {each.name: each for each in METHODS}

    class Late(kinds[lister]):
        def start_work(self):
            return 0 if self.bounds.closed else 1 << (60 if name != "local" else 20)

    with taking("rivals"), mock.patch("mintest.engines.METHODS", [kinds[name], Late][: 1 + (name != lister)]):
        yield


@pytest.mark.parametrize("name", [each.name for each in METHODS if each.name != "partial"])
@settings(max_examples=example_count(40))
@given(case=cases, distance=st.sampled_from([1, 1, 2, 3]), prices=st.sampled_from([[1], [1, 2, 3], [7, 1000, 333, 1]]))
def test_each_method(name, case, distance, prices):
    distance = 1 if name == "plain" else distance
    costs = [prices[column % len(prices)] for column in range(len(case.rows[0]))]
    cost, expected = case.cheapest_tests(costs, distance)
    question = {"costs": dict(zip(names(range(len(costs))), costs, strict=True)), "distance": distance}
    with leading(name, LISTERS.get(name, "linear" if name in ("cores", "elimination") else name)):
        result = mintest.solve(case.cells, **question, **case.options)
    assert (result.cost, result.count, sorted(result.tests)[:1000]) == (
        cost,
        len(expected),
        sorted(named(expected[:1000])),
    )


@pytest.mark.parametrize("name", ["partial", "root", "cpsat", "local", None])
@settings(max_examples=example_count(25))
@given(case=small_cases, tolerance=st.sampled_from([1, 3, 10]))
def test_each_method_where_pairs_may_stay_together(name, case, tolerance):
    length, expected = case.cheapest_tests(tolerance=tolerance)
    with leading(name, "partial") if name else taking("rivals"):
        result = mintest.solve(case.cells, tolerance=tolerance, **case.options)
    assert (result.length, sorted(result.tests)) == (length, sorted(named(expected)))
    with (
        leading(name, "partial") if name else taking("rivals"),
        mock.patch("mintest.exact.curves.lengths._Climb.descend"),
        mock.patch("mintest.exact.curves.lengths._Climb.seek_test"),
    ):
        curve = mintest.best(case.cells, 4, **case.options).curve
    differences = [case.difference(*pair) for pair in case.required_pairs()]
    for point in curve:
        sets = (set(each) for each in combinations(case.usable, point.length) if set(case.include) <= set(each))
        least = min(sum(bool(each) and not chosen.intersection(each) for each in differences) for chosen in sets)
        assert point.lower_bound == point.unseparated_pairs == least


@pytest.mark.parametrize("name", ["partial", "root", "cpsat", "local", "blocks", "engine cpsat"])
@settings(max_examples=example_count(25))
@given(small_cases, st.sampled_from([1, 3, 10]), st.sampled_from([[2, 3], [1, 2, 3], [7, 1000, 333, 50]]))
def test_each_method_with_costs_where_pairs_may_stay_together(name, case, tolerance, prices):
    costs, left = [prices[column % len(prices)] for column in range(len(case.rows[0]))], case.pairs_left()
    (cost, expected), (sets, flags) = case.cheapest_tests(costs, tolerance=tolerance), case.sets_where(left >= 0)
    question = {"costs": dict(zip(names(range(len(costs))), costs, strict=True)), **case.options}
    with taking("blocks") if name in ("blocks", "engine cpsat") else leading(name, "partial"):
        result = mintest.solve(case.cells, tolerance=tolerance, engine=name.partition(" ")[2] or "auto", **question)
        curve = mintest.best(case.cells, budget=cost + 1, **question).curve
    assert (result.cost, sorted(result.tests)) == (cost, sorted(named(expected)))
    for point in curve:
        assert point.lower_bound == point.unseparated_pairs == left[sets[flags @ costs <= point.budget]].min()
        assert point.cost <= point.budget
        assert left[sum(2 ** (int(each[1:]) - 1) for each in point.test)] == point.unseparated_pairs


def weighted_cover(seed, rows=60, columns=300):
    chance = np.random.default_rng(seed)
    matrix = (chance.random((rows, columns)) < 0.04).astype(int)
    matrix[np.arange(rows), chance.integers(0, columns, rows)] = 1
    costs = chance.integers(1, 100, columns)
    return (
        matrix,
        costs,
        {"cover": True, "one": True, "costs": dict(zip(names(range(columns)), costs.tolist(), strict=True))},
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_stopped_run_has_nearly_the_relaxations_bound(seed):
    matrix, costs, question = weighted_cover(seed, 150, 900)
    relaxed = linprog(costs, -matrix, -np.ones(len(matrix)), bounds=(0, 1)).fun
    with (
        mock.patch.object(Schedule, "turn", side_effect=mintest.StoppedError),
        mock.patch("mintest.exact.answer.GRACE_SECONDS", 60),
    ):
        result = mintest.solve(matrix, **question)
    assert 0.99 * relaxed <= result.cost_lower_bound <= np.ceil(relaxed + 1e-6)


@pytest.mark.parametrize("name", ["cpsat", "elimination"])
def test_what_a_method_without_proofs_has_proven_is_credited_to_it_and_proven_again(name):
    ring = np.eye(31, dtype=int) + np.roll(np.eye(31, dtype=int), 1, axis=1)
    with leading(name, "linear"):
        audit = mintest.audit(ring, claims=["x1"], cover=True, one=True, confirm="none")
    assert (audit.exact.length, audit.exact.engine, audit.proof.checked) == (16, name, "all")


def test_cpsat_cannot_prove_a_test_by_finding_none():
    def refuting(*arguments):
        found, response = honest(*arguments)
        return found[:0], mock.Mock(wraps=response, status=optimising.STATUS.INFEASIBLE)

    honest, (matrix, _, question) = optimising.solve, weighted_cover(0)
    with (
        leading("cpsat", "linear"),
        mock.patch.object(optimising, "solve", refuting),
        pytest.raises(mintest.DisagreementError),
    ):
        mintest.solve(matrix, **question)


def test_threads_change_nothing_on_a_cover_with_costs():
    matrix, _, question = weighted_cover(1, 200, 1500)
    alone, beside = (mintest.solve(matrix, **question, threads=threads) for threads in (1, 3))
    assert (alone.tests, alone.effort) == (beside.tests, beside.effort) and alone.status == "optimal"


def made_up(name, fit, closes_after=None, forecast=0):
    class Made(Method):
        course = Course.ROUNDS

        def steps(self):
            for step in range(1, 10**9):
                yield Step(1 << 24)
                if step == closes_after:
                    self.bounds.prove(self.bounds.upper, name)

    return type(name, (Made,), {"name": name, "fit": lambda _: fit, "forecast": lambda _: forecast})


def schedule_of(*kinds, seconds=None):
    part = Part([(0,), (1,)], np.ones(2, np.int64), bits.full_set(2)[None])
    return Schedule(kinds, Bounds(part, bits.full_set(2), 2, 1), 1, None, Budget(seconds))


def test_a_wrong_guess_costs_a_constant_factor():
    schedule = schedule_of(made_up("endless", Fit.LIKELY), made_up("right", Fit.DOUBTFUL, 50))
    list(schedule.run(counting=False))
    assert schedule.job.bounds.prover == "right" and schedule.job.work < 50 * 2**24 / FLOOR / SHARES[Fit.DOUBTFUL]


@pytest.mark.parametrize(("other", "said"), [(1e40, True), (0, False)])
def test_a_proof_is_out_of_reach_only_if_it_is_for_every_method(other, said):
    schedule = schedule_of(
        made_up("hopeless", Fit.LIKELY, None, 1e40), made_up("other", Fit.LIKELY, None, other), seconds=600
    )
    for _ in range(20):
        list(schedule.turn())
    assert schedule.job.bounds.out_of_reach == said
