"""Whatever certify writes, verify accepts; and a small certificate cannot ask for much."""

import json
import tempfile
from unittest import mock

import networks
import numpy as np
import pytest
from cases import cases
from conftest import example_count, run, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import names

import mintest
import mintest.evidence.certificate
from mintest.engines.scheduler import Schedule
from mintest.verifier import cores
from mintest.verifier.rejection import Rejected
from mintest.verifier.statement import as_words


def stopping_after(turns):
    honest, left = Schedule.turn, iter(range(turns))

    def turn(schedule):
        if next(left, None) is None:
            raise mintest.StoppedError
        return honest(schedule)

    return mock.patch.object(Schedule, "turn", turn)


@pytest.mark.parametrize("path", ["usual", "strained", "sampled", "linear", "racing", "cores", "rivals"])
@settings(max_examples=example_count(30))
@given(
    case=cases,
    prices=st.sampled_from([None, [1, 2], [1, 2, 3], ["0.25", 1000, 7]]),
    distance=st.sampled_from([1, 1, 2]),
    one=st.booleans(),
    turns=st.sampled_from([10**9, 10**9, 0, 2, 9]),
    hurried=st.booleans(),
)
def test_whatever_certify_writes_verify_accepts(path, case, prices, distance, one, turns, hurried):
    width = len(case.rows[0])
    costs = prices and {name: prices[at % len(prices)] for at, name in enumerate(names(range(width)))}
    honest = mintest.evidence.certificate.state

    def state(*arguments):
        if hurried and not arguments[-1]:
            raise mintest.StoppedError
        return honest(*arguments)

    with tempfile.TemporaryDirectory() as folder:
        with taking(path), stopping_after(turns), mock.patch("mintest.evidence.certificate.state", state):
            result = mintest.certify(
                case.cells, folder, proof="tree", costs=costs, distance=distance, one=one, **case.options
            )
        verification = mintest.verify(case.cells, folder, costs=costs)
    assert verification.valid, verification.reason
    assert result.partial or verification.lower_bound == verification.upper_bound == (result.cost or result.length)


def test_cheapest_tests_of_different_lengths_that_are_too_many_to_list(tmp_path):
    path = np.eye(159, 160, dtype=int) + np.eye(159, 160, 1, dtype=int)
    costs = {name: 1 + (0 < at < 159 and at % 3 != 1) for at, name in enumerate(names(range(160)))}
    with mock.patch("mintest.evidence.certificate.can_list", return_value=False):
        result = mintest.certify(path, tmp_path, cover=True, costs=costs)
    verification = mintest.verify(path, tmp_path)
    assert verification.valid and verification.upper_bound == result.cost


def test_other_costs_are_rejected_and_all_can_be_seen(tmp_path):
    np.savetxt(table := tmp_path / "table.txt", networks.sensors(120), "%d")
    costs = {name: 1 + at % 3 for at, name in enumerate(names(range(120)))}
    mintest.certify(table, tmp_path / "with", costs=costs, one=True)
    mintest.certify(table, tmp_path / "without", one=True, proof="tree")
    (tmp_path / "costs").write_text("".join(f"{name},{cost + (name == 'x77')}\n" for name, cost in costs.items()))
    done = run("verify", table, tmp_path / "with", "--costs", tmp_path / "costs")
    assert done.returncode == 1 and "it gives x77 2, not 3" in done.stdout
    assert "without costs" in mintest.verify(table, tmp_path / "without", costs=costs).reason
    assert "--json lists them all" in run("verify", table, tmp_path / "with").stdout
    assert json.loads(run("verify", table, tmp_path / "with", "--json").stdout)["costs"] == costs


@pytest.mark.parametrize("need", [1, 2, 7, 20])
@pytest.mark.parametrize("width", [20, 33])
def test_a_formula_is_no_larger_than_foreseen(need, width):
    every, costs = as_words(np.ones((3, width), bool)), np.ones(width, np.int64)
    nested = [[(group, 1) for group in range(width)], *([(width, least)] for least in range(2, need + 1))]
    formula = cores.CoreFormula(every, np.full(3, need), costs, nested, None)
    in_sums = np.count_nonzero(formula.numbers) - width - 2 * len(formula.claims) - 3
    with mock.patch.object(cores, "MOST_SUM_LITERALS", in_sums - 1), pytest.raises(Rejected, match="larger formula"):
        cores.CoreFormula(every, np.full(3, need), costs, nested, None)


def test_a_repeated_pair_is_one_clause():
    every = as_words(np.ones((50_000, 1000), bool))
    assert len(cores.CoreFormula(every, np.ones(50_000, np.int64), np.ones(1000, np.int64), [], None).numbers) == 1002
