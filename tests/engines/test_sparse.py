"""Tables too large for the oracle, against other solvers and a second counter."""

import itertools
import random
from unittest import mock

import networks
import numpy as np
import pytest
from conftest import taking
from oracle import names
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import mintest
from mintest.engines.cores import attempt
from mintest.engines.solvers.sat_solver import SatSolver
from mintest.hitting.families.circuit import Circuit

TABLE = networks.sensors(300)


def by_rc2(table, costs):
    formula = WCNF()
    formula.extend([column + 1 for column in difference] for difference in networks.smallest_differences(table))
    for column, cost in enumerate(costs, 1):
        formula.append([-column], cost)
    with RC2(formula, exhaust=True, minz=True) as solver:
        solver.compute()
        return solver.cost


@pytest.mark.parametrize(
    "table", [TABLE, networks.path(132), networks.sensors(150, 1)[1:]], ids=["tree", "path", "no zeros"]
)
def test_export_holds_exactly_the_smallest_differences(table):
    lines = [line.split() for line in mintest.export(table, "hypergraph").splitlines() if line[0] not in "cp"]
    assert sorted([int(each) - 1 for each in line] for line in lines) == sorted(
        map(sorted, networks.smallest_differences(table))
    )


@pytest.mark.parametrize("engine", ["auto", "sat", "cpsat"])
@pytest.mark.parametrize("weighted", [False, True])
def test_the_optimum_is_rc2s(engine, weighted):
    table, costs = networks.sensors(180, 2), [random.Random(at).randint(1, 9) if weighted else 1 for at in range(180)]
    result = mintest.solve(table, engine=engine, one=True, costs=dict(zip(names(range(180)), costs, strict=True)))
    assert (result.status, result.cost) == ("optimal", by_rc2(table, costs))


def test_a_distance_by_cores_and_by_cpsat():
    lengths = {
        mintest.solve(networks.sensors(150, 3), engine=engine, one=True, distance=2).length
        for engine in ("auto", "sat", "cpsat")
    }
    assert len(lengths) == 1


def test_threads_change_nothing():
    alone, beside = (mintest.solve(networks.sensors(900, 4, 0.4), one=True, threads=threads) for threads in (1, 2))
    assert (alone.tests, alone.effort, alone.engine) == (beside.tests, beside.effort, "cores")


def test_a_count_without_a_list():
    result = mintest.solve(TABLE, limit=50)
    assert (result.counted_by, result.status) == ("counter", "complete") and result.count > 10**15
    positions = [[int(name[1:]) for name in test] for test in result.tests]
    assert positions == sorted(positions) and len(set(result.tests)) == 50
    assert sum(result.shares.values()) == pytest.approx(result.length)
    assert len(set(itertools.islice(result.iter_tests(), 3000))) == 3000
    assert mintest.check(TABLE, result.tests[-1]).is_dead_end


@pytest.mark.parametrize("second", ["elimination", "ganak"])
def test_a_second_counter_confirms_and_refutes(second):
    if second == "ganak":
        pytest.importorskip("pyganak")
    table, honest = np.hstack([TABLE, TABLE[:, :40], TABLE[:, :9]]), Circuit.count_and_shares
    with mock.patch("mintest.evidence.second_count.elimination.MOST_AXES", 20 if second == "elimination" else 0):
        audit = mintest.audit(table, claims=["x1"], limit=1)
        assert (audit.proof.checked, audit.confirmed_by) == ("length", [second])
        assert f"our counter, without a list; confirmed by {second}" in str(audit) and second in audit.to_html()
        with (
            mock.patch.object(Circuit, "count_and_shares", lambda self: (honest(self)[0] + 1, *honest(self)[1:])),
            pytest.raises(mintest.DisagreementError, match=f"{second} and the counter disagree"),
        ):
            mintest.audit(table, claims=["x1"], limit=1)


def test_a_count_that_nobody_confirmed_says_so():
    assert "without a list; NOT CONFIRMED" in str(mintest.audit(TABLE, claims=["x1"], confirm="none"))


@pytest.mark.parametrize(
    "table", [networks.sensors(1500, 5), mintest.random(400, 3000, seed=0)], ids=["sparse", "dense"]
)
def test_a_run_that_is_stopped_at_once_gives_a_dead_end_test(table):
    with mock.patch("mintest.exact.answer.GRACE_SECONDS", 600):  # so that a slow machine does as well
        result = mintest.solve(table, time_limit=1e-6)
    assert result.partial and mintest.check(table, result.tests[0]).is_dead_end


def test_a_solver_that_refutes_everything_proves_nothing():
    def refuting(self, assumed, **_):
        self.core = lambda: assumed[:1]
        yield 1
        return False

    with mock.patch.object(SatSolver, "solve", refuting), pytest.raises(mintest.DisagreementError):
        mintest.solve(TABLE, one=True)


def test_an_attempt_that_stalls_is_begun_anew():
    table, begun = mintest.random(50, 22, seed=1), mock.Mock(wraps=attempt.Attempt)
    with taking("cores"), mock.patch.multiple(attempt, Attempt=begun, FIRST_PATIENCE=100):
        result = mintest.solve(table, engine="sat", one=True)
    assert result.length == mintest.solve(table).length
    assert len({call.args[1] for call in begun.call_args_list}) > 1


def test_long_tests_and_counts_stay_readable():
    audit = mintest.audit(networks.sensors(1200, 6), confirm="none", limit=20)
    lines = str(audit).splitlines()
    assert len(lines) < 100 and [line for line in lines if len(line) > 120 and "exactly" not in line] == []
    assert f"{audit.exact.count:,}" in str(audit) and audit.to_html().count(f"{audit.exact.count:,}") == 1
