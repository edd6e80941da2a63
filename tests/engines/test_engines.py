"""Every engine against the oracle."""

from collections import Counter
from decimal import Decimal
from unittest import mock

import numpy as np
import pytest
from cases import cases, make_case, small_cases, wide_case
from conftest import PATHS, SEARCH_PATHS, engines_and_paths, example_count, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Case, named, names

import mintest
from mintest.hitting.families.tally import Tally
from mintest.hitting.reducing.problem import Part
from mintest.runtime import bits

engines = pytest.mark.parametrize("engine", ["search", "cpsat", "sat"])
paths = pytest.mark.parametrize("path", PATHS)


def check_listing(result, expected, limit):
    assert (result.status, result.count, result.truncated) == ("complete", len(expected), len(expected) > limit)
    assert result.tests == named(expected[:limit])
    assert sorted(result.iter_tests()) == sorted(named(expected))


@engines_and_paths
@settings(max_examples=example_count(40))
@given(case=cases, threads=st.sampled_from([1, 2]), limit=st.sampled_from([1000, 3]))
def test_minimal_tests(engine, path, case, threads, limit):
    length, expected = case.cheapest_tests()
    with taking(path):
        result = mintest.solve(case.cells, engine=engine, threads=threads, limit=limit, **case.options)
        check_listing(result, expected, limit)
    assert (result.length, result.lower_bound) == (length, length)
    assert (result.mandatory, result.inseparable_pairs) == (case.mandatory(), case.inseparable())
    held = Counter(name for test in named(expected) for name in test)
    assert result.shares == pytest.approx({name: held[name] / len(expected) for name in names(case.usable)})


@engines_and_paths
@settings(max_examples=example_count(20))
@given(case=cases)
def test_one_test_whatever_the_threads(engine, path, case):
    length, expected = case.cheapest_tests()
    with taking(path):
        alone, beside = (
            mintest.solve(case.cells, engine=engine, one=True, threads=threads, **case.options) for threads in (1, 3)
        )
    assert (alone.status, alone.length, alone.lower_bound, alone.count) == ("optimal", length, length, None)
    assert alone.tests == beside.tests
    assert alone.tests[0] in named(expected)


@engines_and_paths
@settings(max_examples=example_count(25))
@given(
    case=cases,
    prices=st.sampled_from([["1", "2", "3"], ["0.1", "0.2", "0.3"], ["7.25", "1000", "333.33", "0.01"]]),
    random=st.randoms(),
)
def test_cheapest_tests(engine, path, case, prices, random):
    costs = [Decimal(random.choice(prices)) for _ in case.rows[0]]
    cost, expected = case.cheapest_tests(costs)
    with taking(path):
        result = mintest.solve(
            case.cells, engine=engine, costs=dict(zip(names(range(len(costs))), costs, strict=True)), **case.options
        )
        check_listing(result, expected, 1000)
    assert (result.cost, result.length) == (cost, min(map(len, expected)))


@pytest.mark.parametrize("engine", ["search", "cpsat", "sat"])
@paths
@settings(max_examples=example_count(30))
@given(data=st.data(), longest=st.sampled_from([None, None, 0, 3, 5]), limit=st.sampled_from([1000, 3]))
def test_dead_end_tests(engine, path, data, longest, limit):
    case = data.draw(cases if engine == "search" else small_cases)
    tests = case.dead_end_tests()
    expected = [test for test in tests if longest is None or len(test) <= longest]
    with taking(path):
        result = mintest.solve(
            case.cells, engine=engine, dead_end=True, max_length=longest, limit=limit, **case.options
        )
        check_listing(result, expected, limit)
    assert (result.length, result.count_by_length) == (len(tests[0]), Counter(map(len, expected)))


@pytest.mark.parametrize("engine", ["search", "cpsat", "sat"])
@pytest.mark.parametrize(
    ("seed", "columns", "density"), [(1, 62, 0.3), (2, 66, 0.25), (3, 80, 0.35), (4, 135, 0.5), (5, 150, 0.3)]
)
def test_wide_tables(engine, seed, columns, density):
    case = wide_case(seed, columns, density)
    expected = case.shortest_tests_of_wide_table()
    for path in SEARCH_PATHS if engine == "search" else ["usual"]:
        with taking(path):
            check_listing(mintest.solve(case.cells, engine=engine, **case.options), expected, 1000)
    short = mintest.solve(case.cells, engine=engine, dead_end=True, max_length=len(expected[0]), **case.options)
    check_listing(short, expected, 1000)


@pytest.mark.parametrize("copies", [5, 10])
@pytest.mark.parametrize("weighted", [False, True])
def test_deep_search_across_words(copies, weighted):
    """Padded with dear or useless columns that are no twins, a deep problem spans two and three words."""
    case = make_case(copies, 40, 14, density=0.3)
    random, core = np.random.default_rng(copies), np.array(case.rows)
    # A column with gaps is weaker than its original, so the optimum stays and the tests without one are the old ones.
    weaker = np.where(random.random((40, 14 * copies)) < 0.7, np.nan, np.tile(core, copies))
    order = random.permutation(14 * (copies + 1))
    costs = [2 + column % 3 if weighted else 1 for column in range(14)]
    cost, expected = case.cheapest_tests(costs)
    prices = {f"x{at + 1}": costs[column % 14] for at, column in enumerate(order)}
    original = {f"x{at + 1}": column for at, column in enumerate(order.tolist()) if column < 14}
    result = mintest.solve(np.hstack([core, weaker])[:, order], engine="search", costs=prices)
    assert result.cost == cost
    assert (
        sorted(tuple(sorted(map(original.get, test))) for test in result.iter_tests() if original.keys() >= set(test))
        == expected
    )


def test_a_count_past_64_bits():
    rows = np.vstack([np.zeros(70, int), np.eye(70, dtype=int)])
    result = mintest.solve(np.hstack([rows, 1 - rows]), limit=2)
    assert (result.length, result.count, len(result.twins)) == (70, 2**70, 70)
    assert result.tests == [names(range(70)), names([*range(69), 139])]


def test_a_tall_table_is_solved_from_a_sample_of_its_pairs():
    matrix = np.random.default_rng(0).integers(0, 2, (12_000, 24))
    result = mintest.solve(np.column_stack([matrix, matrix[:, [2, 5, 11, 17]].sum(axis=1) % 2]), class_column="x25")
    assert (result.count, result.tests) == (1, [("x3", "x6", "x12", "x18")])


@engines
@pytest.mark.parametrize(
    ("rows", "tests", "inseparable"),
    [
        ([[0, 1]], [()], 0),
        ([[1, 1], [1, 1]], [()], 1),
        ([[0, 5], [1, 5], [1, 5]], [("x1",)], 1),
        ([[None], [None]], [()], 1),
    ],
)
def test_degenerate_tables(engine, rows, tests, inseparable):
    result = mintest.solve(rows, engine=engine)
    assert (result.tests, result.count, result.inseparable_pairs) == (tests, 1, inseparable)
    assert named(Case(rows).cheapest_tests()[1]) == tests


def test_the_search_goes_on_while_its_linear_kernel_is_compiled():
    case = make_case(1, 45, 16, density=0.4)
    for ready in (True, False):
        with (
            taking("racing"),
            mock.patch("mintest.runtime.compiled.kernels.Kernel.is_worth_calling", return_value=ready),
        ):
            result = mintest.solve(case.cells, engine="search", **case.options)
        check_listing(result, case.cheapest_tests()[1], 1000)
        assert ("linear programs" in result.effort) == ready


def test_shares_of_more_tests_than_a_float_can_count():
    tally = Tally(Part([tuple(range(10))] * 400, np.ones(400, np.int64), bits.no_sets(7)), 4000, 1, dead_end=False)
    for lacking in (0, 1):
        tally.add(bits.pack(np.arange(400) != lacking)[None])
    assert (tally.count, tally.shares[:3]) == (2 * 10**399, [0.5, 0.5, 1])
