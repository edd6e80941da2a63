"""Distance, tolerance, the best of each length and cuts against the oracle."""

from collections import Counter
from itertools import pairwise
from unittest import mock

import numpy as np
import pytest
from cases import cases, small_cases
from conftest import EXAMPLE1, engines_and_paths, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Case, named, names
from test_kinds_of_cells import kinds, posed

import mintest

PARTIAL_PATHS = ["usual", "sliced", "blocks"]


@engines_and_paths
@settings(max_examples=25)
@given(small_cases, st.integers(2, 4), st.none() | kinds, st.booleans(), st.booleans())
def test_distance(engine, path, case, distance, kind, with_costs, one):
    cells, oracle, options = posed(case, kind)
    costs = [1 + column * 7 % 4 for column in range(len(case.rows[0]))] if with_costs else None
    least, tests = oracle.cheapest_tests(costs, distance)
    priced = costs and {names([column])[0]: costs[column] for column in oracle.usable}
    with taking(path):
        result = mintest.solve(
            cells, engine=engine, threads=1, distance=distance, costs=priced, one=one, limit=9999, **options
        )
    short = sum(0 < len(oracle.difference(*pair)) < distance for pair in oracle.required_pairs())
    assert (result.cost if costs else result.length, result.distance, result.short_pairs) == (least, distance, short)
    assert (
        result.tests[0] in named(tests)
        if one
        else (result.count, sorted(result.tests)) == (len(tests), sorted(named(tests)))
    )


@pytest.mark.parametrize(("engine", "path"), [*(("search", path) for path in PARTIAL_PATHS), ("cpsat", "usual")])
@given(st.data(), st.sampled_from([1, 2, 5, 30, "10%"]), st.none() | kinds)
def test_tolerance(engine, path, data, tolerance, kind):
    cells, oracle, options = posed(data.draw(cases if (engine, path) == ("search", "usual") else small_cases), kind)
    pairs = (len(oracle.required_pairs()) - oracle.inseparable()) // 10 if tolerance == "10%" else tolerance
    length, tests = oracle.cheapest_tests(tolerance=pairs)
    with taking(path):
        result = mintest.solve(cells, engine=engine, threads=1, tolerance=tolerance, limit=9999, **options)
    assert (result.length, result.count, result.tests, result.tolerance) == (length, len(tests), named(tests), pairs)
    left = [
        pair for pair in oracle.required_pairs() if (apart := oracle.difference(*pair)) and apart.isdisjoint(tests[0])
    ]
    assert (result.unseparated or []) == [(f"s{one + 1}", f"s{other + 1}") for one, other in left]
    check = mintest.check(cells, result.tests[0], tolerance=tolerance, **options)
    assert (check.is_dead_end, check.unseparated_pairs or 0) == (True, len(left))


@pytest.mark.parametrize("path", PARTIAL_PATHS)
@given(st.data(), st.integers(2, 8), st.none() | kinds, st.booleans())
def test_best(path, data, longest, kind, unaided):
    cells, oracle, options = posed(data.draw(cases if path == "usual" else small_cases), kind)
    left = oracle.pairs_left()
    sets, flags = oracle.sets_where(left >= 0)
    least = []
    for length in range(max(1, len(oracle.include)), longest + 1):
        if not least or least[-1][1]:
            least.append((length, left[sets[flags.sum(axis=1) == length]].min()))
    with taking(path):
        for helper in ("lengths._Climb.descend", "points.Best.local_search", "lengths._Climb.seek_test") * unaided:
            mock.patch(f"mintest.exact.curves.{helper}", return_value=None).start()
        result = mintest.best(cells, longest, threads=1, **options)
    assert [(point.length, point.unseparated_pairs) for point in result.curve] == least and not result.partial
    for point in result.curve:
        test = {int(name[1:]) - 1 for name in point.test}
        assert (len(test), left[sum(2**column for column in test)]) == (point.length, point.lower_bound)
        confused = {
            row for pair in oracle.required_pairs() if test.isdisjoint(oracle.difference(*pair)) for row in pair
        }
        assert point.rows_told_apart == result.rows - len(confused)


def test_repeats_too_heavy_for_sixteen_bits():
    kinds_of_rows, times = [[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]], [400, 300, 2, 1]
    curve = mintest.best(np.repeat(kinds_of_rows, times, axis=0), 3).curve
    assert [(point.test, point.unseparated_pairs) for point in curve] == [(("x3",), 902), (("x1", "x2"), 0)]


@given(small_cases, st.integers(1, 3), st.integers(0, 99))
def test_check_reports_the_distance_achieved(case, distance, seed):
    test = {column for column in case.usable if np.random.default_rng([seed, column]).random() < 0.8} | {*case.include}
    apart = {pair: difference for pair in case.required_pairs() if (difference := case.difference(*pair))}
    achieved = min((len(difference & test) for difference in apart.values()), default=None)
    result = mintest.check(case.cells, names(test), distance=distance, **case.options)
    assert result.is_test == all(len(each & test) >= min(distance, len(each)) for each in apart.values())
    assert (result.achieved_distance, bool(result.closest_pairs)) == (achieved, bool(apart))
    assert all(
        len(apart[int(one[1:]) - 1, int(other[1:]) - 1] & test) == achieved for one, other in result.closest_pairs
    )


@pytest.mark.parametrize("engine", ["search", "cpsat", "sat"])
@settings(max_examples=20)
@given(st.lists(st.tuples(*[st.none() | st.integers(-2, 3)] * 3, st.booleans()), min_size=2, max_size=12))
def test_cuts(engine, rows):
    columns, titles = [], []
    for at, cells in enumerate(list(zip(*rows, strict=True))[:3], 1):
        middles = [(low + high) / 2 for low, high in pairwise(sorted(set(cells) - {None}))]
        columns += (
            [[None if cell is None else cell > middle for cell in cells] for middle in middles]
            if len(middles) > 1
            else [cells]
        )
        titles += [f"x{at}>{middle:g}" for middle in middles] if len(middles) > 1 else [f"x{at}"]
    tests = Case(list(zip(*columns, strict=True)), [row[3] for row in rows]).cheapest_tests()[1]
    result = mintest.solve(rows, cuts=True, class_column="x4", engine=engine)
    assert result.tests == [tuple(titles[column] for column in test) for test in tests]
    if result.thresholds is not None:
        assert Counter(name.partition(">")[0] for name in result.tests[0]) == {
            name: len(cuts) or 1 for name, cuts in result.thresholds.items()
        }


def test_claims_are_judged_at_the_distance():
    far, near = (mintest.solve(EXAMPLE1, distance=distance).tests[0] for distance in (2, 1))
    audit = mintest.audit(EXAMPLE1, claims=[far, near], distance=2)
    assert [claim.verdict for claim in audit.claims] == ["minimal", "not-a-test"]
    assert (audit.confirmed_by, audit.proof.checked) == (["cpsat", "sat"], "all")


@pytest.mark.parametrize(
    ("verb", "options", "message"),
    [
        (mintest.solve, {"distance": 0}, "--distance takes"),
        (mintest.solve, {"distance": 2, "dead_end": True}, "does not go with --dead-end"),
        (mintest.solve, {"tolerance": -1}, "--tolerance takes"),
        (mintest.solve, {"tolerance": 0.5}, "--tolerance takes"),
        (mintest.solve, {"tolerance": "101%"}, "--tolerance takes"),
        (mintest.solve, {"tolerance": 1, "distance": 2}, "does not go with --distance"),
        (mintest.solve, {"tolerance": 1, "engine": "sat"}, "does not take --tolerance"),
        (mintest.solve, {"distance": 2, "strict": True}, "fewer than 2 columns separate"),
        (mintest.audit, {"distance": 2}, "needs --claims"),
        (mintest.best, {"length": 0}, "--length takes"),
        (mintest.best, {"length": 1, "include": "x1,x2"}, "no room"),
        (mintest.export, {"format": "hypergraph", "distance": 2}, "cannot hold a distance"),
    ],
)
def test_what_is_not_supported_is_refused(verb, options, message):
    with pytest.raises(mintest.InputError, match=message):
        verb(EXAMPLE1, **options)
