"""Checking tests: against a row or a class, covering, and rows left out."""

import json
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from cases import cases, small_cases
from conftest import EXAMPLES, run, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Case, named, names

import mintest

PUMP = EXAMPLES / "pump-faults.csv"


class Checking(Case):
    """The oracle with pairs of our choice."""

    def required_pairs(self):
        return self.pairs


@st.composite
def checking(draw, among=small_cases):
    """The cells, their options, and the oracle."""
    case = draw(among)
    out = draw(st.sets(st.integers(0, len(case.rows) - 1), max_size=min(2, len(case.rows) - 1)))
    kept = [
        row for row in range(len(case.rows)) if row not in out and (not case.classes or case.classes[row] is not None)
    ]
    options = case.options | {"exclude_rows": [f"s{row + 1}" for row in out]}
    oracle = Checking(case.rows, None, case.include, case.exclude)
    if not kept or draw(st.booleans()):
        oracle.rows = [[int(bool(cell)) for cell in row] for row in [*case.rows, [0] * len(case.rows[0])]]
        oracle.pairs = [(row, len(case.rows)) for row in kept]
        return case.cells, options | {"cover": True}, oracle
    chosen = draw(st.sampled_from(kept))
    inside = {row for row in kept if (case.classes[row] == case.classes[chosen] if case.classes else row == chosen)}
    oracle.pairs = [pair for pair in combinations(kept, 2) if len(inside & set(pair)) == 1]
    return case.cells, options | {"against": case.classes[chosen] if case.classes else f"s{chosen + 1}"}, oracle


def lopsided():
    return mock.patch.multiple("mintest.hitting.reducing.differences", FEW_ROWS=1, LOPSIDED=0)


@pytest.mark.parametrize(
    ("engine", "path"),
    [("auto", "usual"), ("auto", "cores"), ("search", "sampled"), ("cpsat", "usual"), ("sat", "usual")],
)
@settings(max_examples=40)
@given(checking(cases), st.sampled_from([1, 1, 2]), st.booleans())
def test_minimal_tests(engine, path, asked, distance, with_costs):
    cells, options, oracle = asked
    costs = [1 + column * 7 % 4 for column in range(len(oracle.rows[0]))] if with_costs else None
    tests = oracle.cheapest_tests(costs, distance)[1]
    priced = costs and {names([column])[0]: costs[column] for column in oracle.usable}
    with lopsided(), taking(path):
        result = mintest.solve(cells, engine=engine, distance=distance, costs=priced, limit=10**5, **options)
    assert (sorted(result.tests), result.inseparable_pairs) == (sorted(named(tests)), oracle.inseparable())
    if "cover" in options:
        assert result.uncovered == [f"s{pair[0] + 1}" for pair in oracle.pairs if not oracle.difference(*pair)]


@settings(max_examples=30)
@given(checking())
def test_every_other_command(tmp_path_factory, asked):
    (cells, options, oracle), folder = asked, tmp_path_factory.mktemp("certificate")
    length, tests = oracle.cheapest_tests()
    assert mintest.solve(cells, dead_end=True, **options).tests == named(oracle.dead_end_tests())
    assert mintest.solve(cells, tolerance=1, **options).tests == named(oracle.cheapest_tests(tolerance=1)[1])
    assert mintest.explain(cells, **options).count == len(tests)
    audit = mintest.audit(cells, confirm="sat", **options)
    assert (audit.exact.count, audit.proof.checked) == (len(tests), "all") and audit.to_html() and audit.exact.to_html()
    sets, flags = oracle.sets_where(oracle.pairs_left() >= 0)
    point = (curve := mintest.best(cells, len(oracle.include) + 1, **options)).curve[-1]
    assert point.unseparated_pairs == oracle.pairs_left()[sets[flags.sum(axis=1) == point.length]].min() and str(curve)
    mintest.certify(cells, folder, **options)
    verified = mintest.verify(cells, folder)
    assert (verified.reason, verified.length, verified.count) == (None, length, len(tests))
    assert verified.settings.keys() >= {name for name in ("cover", "against", "exclude_rows") if options.get(name)}


def test_too_many_differences_against_one_row_are_put_to_the_table():
    table = np.random.default_rng(0).random((3000, 16)) < 0.6
    with mock.patch("mintest.hitting.reducing.differences.gather.__defaults__", (8,)):
        sampled = mintest.solve(table, cover=True)
    assert sampled.tests == mintest.solve(table, cover=True).tests


def test_what_covers_a_row():
    rows = [["a", "b", "c", "d"], ["no", "0.0", "FALSE", None], ["yes", "0", "false", "-2"], ["No", "x", None, "0"]]
    result = mintest.solve(rows, header=True, cover=True, gaps="value")
    assert (result.uncovered, result.tests) == (["s1"], [("a", "b"), ("b", "d")])
    assert mintest.solve([[0.1, 0], [0, 5]], cover=True, resolution=0.5).uncovered == ["s1"]
    with pytest.warns(mintest.TableWarning, match="covers every row: x1, x2"):
        mintest.read_table([["pass", "fail"], ["fail", "pass"]], cover=True)


def test_reports_speak_of_rows(tmp_path):
    done = run("solve", PUMP, "--cover", "--profiles", tmp_path / "sheet.csv", "--html", tmp_path / "page.html")
    assert "no column covers 1 row: good" in done.stderr and "No column covers 1 row: good." in done.stdout
    for text in (done.stdout, done.stderr, (tmp_path / "page.html").read_text(), (tmp_path / "sheet.csv").read_text()):
        assert "pair" not in text and "zeros" not in text
    check = mintest.check(PUMP, "pressure,current", cover=True, exclude_rows="good")
    assert check.missed == ["stuck valve", "loose mount"] and "2 rows: stuck valve, loose mount" in str(check)
    (tmp_path / "check.json").write_text(json.dumps(check.to_dict()))
    assert str(mintest.load_result(tmp_path / "check.json")) == str(check)
    assert mintest.check(PUMP, "pressure,current", against="GOOD").missed == check.missed


def test_rows_from_a_file_and_in_a_study(tmp_path):
    (tmp_path / "rows").write_text("good\nstuck valve\n")
    direct = mintest.solve(PUMP, cover=True, exclude_rows_file=tmp_path / "rows")
    (tmp_path / "study.toml").write_text(
        f"[[file]]\npath = '{PUMP}'\ncover = true\nexclude_rows = ['good', 'stuck valve']\n"
    )
    mintest.experiment(tmp_path / "study.toml", tmp_path / "out", workers=1)
    record = json.loads((tmp_path / "out" / "records.jsonl").read_text())
    assert (record["length"], record["count"], record["rows"]) == (direct.length, direct.count, 9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"against": "god"}, "no row is named 'god' .did you mean 'good'"),
        ({"against": "good", "cover": True}, "give one of them"),
        ({"against": "good", "exclude_rows": "good"}, "is left out"),
        ({"exclude_rows": ["pump"]}, "--exclude-rows: no row is named 'pump'"),
        ({"against": "2", "class_column": "leak"}, "no class is named '2' .the classes are 0, 1"),
        ({"cover": True, "cuts": True}, "nothing to choose"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(mintest.InputError, match=message):
        mintest.read_table(PUMP, **options)
