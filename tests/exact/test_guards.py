"""Engines that are wrong on purpose: no fallback may cover for them."""

from unittest import mock

import numpy as np
import pytest
from conftest import EXAMPLE1, EXAMPLES, taking

import mintest
from mintest import DisagreementError
from mintest.engines.scheduler import ScheduledEngine
from mintest.engines.search import rounds as search
from mintest.engines.search.slices import Slice
from mintest.engines.solvers.cube_engine import CubeEngine
from mintest.engines.solvers.sat import SatEngine

TABLE = EXAMPLES / "random-50x20-p50.txt"
QUESTIONS = [
    {},
    {"one": True},
    {"dead_end": True},
    {"costs": {f"x{column}": 1 + column % 3 for column in range(1, 21)}},
]


def spoiled(method, change):
    honest = getattr(ScheduledEngine, method)
    return mock.patch.object(ScheduledEngine, method, lambda *arguments: map(change, honest(*arguments)))


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: "".join(question))
@pytest.mark.parametrize("engine", ["search", "sat"])
def test_an_engine_that_finds_nothing(engine, question):
    def blind_slice(differences, *_):
        return Slice(*[np.zeros((0, 2, differences.shape[1]), np.uint64)] * 2, 0)

    with (
        mock.patch.object(search, "cheapest_slice", blind_slice),
        mock.patch.object(CubeEngine, "_tests_within", lambda *_: iter(())),
        mock.patch.object(SatEngine, "dead_ends", lambda *_: iter(())),
        pytest.raises(DisagreementError, match=r"without finding a test|contradicts"),
    ):
        mintest.solve(TABLE, engine=engine, **question)


@pytest.mark.parametrize(
    ("method", "change", "message"),
    [
        ("cheapest", lambda tests: tests[:0], "without finding a test"),
        ("cheapest", lambda tests: np.concatenate([tests, tests[:1]]), "twice"),
        ("cheapest", lambda tests: np.concatenate([tests, tests | tests[:1]]), "another size"),
        ("dead_ends", lambda tests: tests[:0], "without finding a test"),
        ("dead_ends", lambda tests: np.concatenate([tests, tests[:1]]), "twice"),
        ("dead_ends", lambda tests: np.concatenate([tests, tests[:1] & 1]), "impossible length"),
    ],
)
def test_a_wrong_list(method, change, message):
    with spoiled(method, change), pytest.raises(DisagreementError, match=message):
        mintest.solve(TABLE, dead_end=method == "dead_ends", limit=0)


def test_an_engine_that_gives_up_quietly():
    with mock.patch.object(ScheduledEngine, "minimise"), pytest.raises(DisagreementError, match="without proving"):
        mintest.solve(TABLE, one=True)


def test_a_false_test_is_caught_even_if_none_is_to_be_listed():
    def lie(_, bounds, __):
        bounds.best, bounds.upper, bounds.lower = np.array([63], np.uint64), 6, 6
        yield bounds.best[None]

    with (
        mock.patch.object(ScheduledEngine, "cheapest", lie),
        pytest.raises(DisagreementError, match="not to be a test"),
    ):
        mintest.solve(TABLE, limit=0)


def test_a_second_search_must_list_what_the_first_counted():
    with taking("strained"):
        solution = mintest.solve(TABLE, dead_end=True, limit=1)
    with spoiled("dead_ends", lambda tests: tests[1:]), pytest.raises(DisagreementError, match="but then listed"):
        list(solution.iter_tests())


def test_a_method_that_finds_nothing_ends():
    with (
        mock.patch("mintest.heuristic.step6_build.tests_of_size", lambda *_, **__: iter(())),
        pytest.raises(DisagreementError, match="contradicts itself"),
    ):
        mintest.explain(EXAMPLE1)
