"""The paper's method against the oracle, and its steps against their definitions."""

from fractions import Fraction
from itertools import combinations
from math import prod

import pytest
from cases import cases, make_case, small_cases, wide_case
from conftest import PATHS, taking
from hypothesis import given
from hypothesis import strategies as st
from oracle import differ, named, names

import mintest

starts = st.sampled_from(
    ["product", "product-next", "power", "product-local", "power-local", "calibrated", 0, 4, 9, 30]
)


@pytest.mark.parametrize("route", ["auto", "theorem-1", "theorem-2", "none"])
@pytest.mark.parametrize("path", PATHS)
@given(case=cases, start=starts)
def test_the_corrected_method_is_exact(route, path, case, start):
    length, expected = case.cheapest_tests()
    with taking(path):
        steps = mintest.explain(case.cells, estimate=start, route=route, limit=10, **case.options)
    assert (steps.status, steps.length, steps.count) == ("complete", length, len(expected))
    assert steps.tests == named(expected[:10])
    assert tuple(steps.mandatory) == case.mandatory()
    assert steps.corrections == abs(steps.estimate - length)


@given(case=cases, start=starts)
def test_it_can_stop_at_the_first_minimal_test(case, start):
    steps = mintest.explain(case.cells, estimate=start, one=True, **case.options)
    assert (steps.status, steps.count, len(steps.tests)) == ("optimal", None, 1)
    assert steps.tests[0] in named(case.cheapest_tests()[1])


@pytest.mark.parametrize(("seed", "columns", "density"), [(2, 66, 0.25), (4, 135, 0.5)])
@pytest.mark.parametrize("route", ["theorem-1", "theorem-2"])
def test_wide_tables(seed, columns, density, route):
    case = wide_case(seed, columns, density)
    expected = case.shortest_tests_of_wide_table()
    steps = mintest.explain(case.cells, route=route, limit=50, **case.options)
    assert (steps.count, steps.tests) == (len(expected), named(expected[:50]))


@given(case=small_cases)
def test_the_estimates_follow_their_formulas(case):
    first_of = {}
    for number, row in enumerate(case.cells):
        first_of.setdefault(tuple(value for column, value in enumerate(row) if column not in case.exclude), number)
    pairs = [
        case.difference(*pair)
        for pair in case.required_pairs()
        if set(pair) <= set(first_of.values()) and case.difference(*pair)
    ]
    whole = mintest.explain(case.cells, **case.options).whole
    assert whole.pairs == len(pairs)
    assert whole.unseparated == {
        names([column])[0]: sum(column not in pair for pair in pairs) for column in case.usable
    }
    if pairs:
        z = sorted(Fraction(left, len(pairs)) for left in whole.unseparated.values())
        products = {
            "product": lambda t: prod(z[:t]) * z[0],
            "product-next": lambda t: prod(z[: t + 1]),
            "power": lambda t: z[0] ** (t + 1),
        }
        for reading, value in products.items():
            assert whole.estimates[reading] == next(
                (t for t in range(1, len(z)) if value(t) <= Fraction(1, len(pairs))), len(z)
            )


@pytest.mark.parametrize("seed", range(5))
def test_theorem_2_counts_the_sets_that_leave_three_equal_subrows(seed):
    rows = mintest.random(24, 11, seed=seed).codes.tolist()
    length = mintest.solve(rows).length
    steps = mintest.explain(rows, estimate=length, route="theorem-2")
    fixed = [int(name[1:]) - 1 for name in steps.mandatory]
    crowded = 0
    for columns in combinations(sorted(set(range(11)) - set(fixed)), length - len(fixed) - 2):
        subrows = [[row[column] for column in (*fixed, *columns)] for row in rows]
        crowded += max(map(subrows.count, subrows)) >= 3
    assert steps.rounds[0].refinement.crowded_sets == crowded


@given(case=small_cases, random=st.randoms())
def test_check_gives_true_witnesses(case, random):
    columns = sorted({*case.include, *random.sample(case.usable, random.randint(0, len(case.usable)))})
    result = mintest.check(case.cells, names(columns), **case.options)

    def separating(pair):
        first, second = (int(name[1:]) - 1 for name in pair)
        assert (first, second) in case.required_pairs() and case.difference(first, second)
        return names(column for column in columns if differ(case.rows[first][column], case.rows[second][column]))

    assert result.is_test == all(difference & set(columns) for difference in case.differences())
    assert result.is_dead_end == (tuple(columns) in case.dead_end_tests())
    assert result.is_test or separating(result.unseparated) == ()
    assert all(separating(pair) == (name,) for name, pair in result.witnesses.items())
    if result.removable:
        assert mintest.check(case.cells, set(result.test) - {result.removable}, **case.options).is_test


def test_it_says_when_its_time_runs_out():
    steps = mintest.explain(make_case(0, 300, 60).cells, time_limit=0.3)
    assert (steps.status, steps.partial, steps.length, steps.count) == ("stopped", True, None, None)
    assert "STOPPED, the time ran out" in str(steps)
