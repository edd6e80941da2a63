"""Covers whose cells are listed, by every question and on every path, against the oracle."""

import pickle
from unittest import mock

import numpy as np
import pytest
from conftest import example_count, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Case, named, names
from scipy import sparse

import mintest

PATHS = ["usual", "cores", "vast"]


@st.composite
def covers(draw):
    """A sparse array, its options, the oracle's case, and costs."""
    chance = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.sampled_from([25, 12, 40, 3, 1])), draw(st.sampled_from([9, 7, 4]))
    matrix = (chance.random(shape) < draw(st.sampled_from([0.3, 0.15, 0.5]))).astype(int)
    matrix = matrix[:, [*range(shape[1]), *chance.integers(0, shape[1], draw(st.integers(0, 2)))]]
    include, exclude = ([1], [2]) if draw(st.booleans()) else ([], [])
    case = Case([*matrix.tolist(), [0] * matrix.shape[1]], [1] * shape[0] + [0], include, exclude)
    options = {"cover": True, "include": names(include), "exclude": names(exclude)}
    costs = chance.choice(draw(st.sampled_from([[1], [1, 2, 3], [7, 1000, 333, 50]])), matrix.shape[1]).tolist()
    table = mintest.read_table(sparse.csr_array(matrix), **options)
    assert table.cells.listed is not None
    return table, case, costs


def priced(costs):
    return dict(zip(names(range(len(costs))), costs, strict=True))


@pytest.mark.parametrize("path", PATHS)
@settings(max_examples=example_count(50))
@given(covers(), st.sampled_from([{}, {}, {"distance": 2}, {"tolerance": 1}, {"tolerance": 4}]))
def test_cheapest_tests(path, cover, question):
    table, case, costs = cover
    cost, tests = case.cheapest_tests(costs, **question)
    with taking(path):
        result = mintest.solve(table, costs=priced(costs), limit=9999, **question)
        assert mintest.check(table, result.tests[0], **question).is_dead_end
    assert (result.cost, result.count, sorted(result.tests)) == (cost, len(tests), sorted(named(tests)))
    assert result.inseparable_pairs == len(result.uncovered) == case.inseparable()
    assert "codes" not in vars(table.cells)


@pytest.mark.parametrize("path", PATHS)
@settings(max_examples=example_count(20))
@given(covers())
def test_dead_ends_and_the_audit(path, cover):
    table, case, _ = cover
    with taking(path):
        assert mintest.solve(table, dead_end=True, limit=9999).tests == named(case.dead_end_tests())
        audit = mintest.audit(table, confirm="sat")
    assert (audit.corrected.length, audit.exact.count) == (case.cheapest_tests()[0], len(case.cheapest_tests()[1]))


@pytest.mark.parametrize("path", PATHS)
@settings(max_examples=example_count(25))
@given(covers(), st.integers(1, 2), st.booleans())
def test_certificates(tmp_path_factory, path, cover, distance, vast):
    (table, case, costs), folder = cover, tmp_path_factory.mktemp("proof")
    with taking(path), mock.patch("mintest.model.cells.MAX_CELLS", 0 if vast else 10**9):
        written = mintest.certify(table, folder, proof="both", costs=priced(costs), distance=distance)
        verdict = mintest.verify(table, folder)
    cost, tests = case.cheapest_tests(costs, distance)
    assert verdict.valid and verdict.lower_bound <= verdict.upper_bound == cost
    assert path == "vast" or (verdict.count, written.partial) == (len(tests), False)


@settings(max_examples=example_count(40))
@given(covers(), st.data(), st.integers(1, 2))
def test_the_verifier_tells_tests_from_others(cover, data, distance):
    from mintest.runtime.budget import Budget
    from mintest.verifier.rejection import Rejected
    from mintest.verifier.rows import check_tests, distinct_rows, single
    from mintest.verifier.statement import as_words

    table, case, _ = cover
    order = data.draw(st.permutations(range(len(table.columns))))
    common, twins, other = order[3:], order[:2], order[2:3]
    factors = [single(common), ([twins, other], as_words(np.eye(2, dtype=bool)))]
    sets = [sum(2 ** case.usable[column] for column in [*common, last]) for last in order[:3]]
    try:
        check_tests(table, distinct_rows(table), factors, distance, Budget(None))
    except Rejected:
        assert case.pairs_left(distance)[sets].any()
    else:
        assert not case.pairs_left(distance)[sets].any()


@pytest.mark.parametrize("path", ["usual", "rivals", "blocks"])
@settings(max_examples=example_count(20))
@given(covers(), st.sampled_from([0.1, 0.3, 2]))
def test_budgets(path, cover, share):
    table, case, costs = cover
    budget, left = sum(costs[column] for column in case.include) + round(share * sum(costs)), case.pairs_left()
    sets, flags = case.sets_where(left >= 0)
    with taking(path), mock.patch("mintest.hitting.reducing.left.FEW_LITERALS", 0):
        curve = mintest.best(table, costs=priced(costs), budget=budget).curve
    assert curve[-1].budget == budget
    for point in curve:
        assert point.lower_bound == point.unseparated_pairs == left[sets[flags @ costs <= point.budget]].min()


def test_a_vast_cover_never_holds_all_its_cells(tmp_path):
    rows = np.arange(60_000)
    places = np.append(rows, rows[5000:]), np.append(rows, rows[5000:] * 7 + 1) % 10_000
    table = mintest.read_table(sparse.coo_array((np.ones(115_000, int), places)), cover=True)
    result = mintest.solve(table, one=True, names=tmp_path / "names")
    assert table.cells.are_vast and result.status == "optimal" and result.to_html()
    assert mintest.check(table, tmp_path / "names").is_dead_end and mintest.inspect(table).rows == 60_000
    assert "codes" not in vars(table.cells)
    with pytest.raises(mintest.InputError, match="past the limit"):
        mintest.explain(table)


def test_codes_are_there_for_those_who_ask():
    table = pickle.loads(pickle.dumps(mintest.read_table(sparse.csr_array([[0, 1], [1, 1]]), cover=True)))
    assert table.codes.tolist() == [[0, 1], [1, 1], [0, 0]]
    assert mintest.solve(mintest.Table(table.codes, table.columns, table.rows)).length == 2
