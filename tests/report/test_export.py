"""Each format, read back by somebody else's reader, has the oracle's answer."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest
from cases import make_case
from conftest import EXAMPLE1, run
from oracle import names
from pysat.examples.hitman import Hitman
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Glucose4, Minisat22

import mintest

CASES = [
    make_case(seed, 16, 13, values=2 + seed % 2, gaps=seed / 20, classes=seed, twins=2, fixed=True)
    for seed in (0, 2, 3)
]
COSTS = [Decimal(5 + column * 7 % 4) / 4 for column in range(15)]
PRICES = dict(zip(names(range(15)), COSTS, strict=True))
# HiGHS runs in a process of its own, since OR-Tools ships another copy of it.
HIGHS = """
import sys, highspy
solver = highspy.Highs()
solver.silent()
solver.readModel(sys.argv[1])
solver.run()
print(solver.getObjectiveValue())
"""

each_case = pytest.mark.parametrize("case", CASES)


def named_variables(text):
    return {
        int(line.split()[1]): json.loads(line.split(None, 2)[2])
        for line in text.splitlines()
        if line.startswith("c ") and line[2].isdigit()
    }


@each_case
def test_cnf(case):
    length, tests = case.cheapest_tests()
    text = mintest.export(case.cells, "cnf", max_length=length, **case.options)
    column, found = named_variables(text), []
    with Minisat22(bootstrap_with=CNF(from_string=text)) as solver:
        while solver.solve():
            chosen = [literal for literal in solver.get_model() if literal in column]
            found.append(tuple(map(column.get, chosen)))
            solver.add_clause([-literal for literal in chosen])
    assert sorted(found) == sorted(map(names, tests))


@each_case
def test_wcnf(case):
    with RC2(WCNF(from_string=mintest.export(case.cells, "wcnf", costs=PRICES, **case.options))) as solver:
        solver.compute()
        assert Decimal(solver.cost) / 4 == case.cheapest_tests(COSTS)[0]


@each_case
def test_lp(case, tmp_path):
    (tmp_path / "model.lp").write_text(mintest.export(case.cells, "lp", costs=PRICES, **case.options))
    done = subprocess.run(
        [sys.executable, "-c", HIGHS, tmp_path / "model.lp"], capture_output=True, text=True, check=True
    )
    assert float(done.stdout) == pytest.approx(float(case.cheapest_tests(COSTS)[0]))


def test_hypergraph():
    text = run("export", EXAMPLE1, "--format", "hypergraph").stdout
    edges = [list(map(int, line.split())) for line in text.splitlines() if line[0].isdigit()]
    assert f"p hs 10 {len(edges)}\n" in text
    with Hitman(bootstrap_with=edges) as enumerator:
        found = {tuple(named_variables(text)[vertex] for vertex in sorted(test)) for test in enumerator.enumerate()}
    assert found == set(mintest.solve(EXAMPLE1, dead_end=True).tests)


@pytest.mark.parametrize("form", ["cnf", "wcnf", "lp"])
def test_exports_hold_the_distance(tmp_path, form):
    table = mintest.random(9, 12, seed=3)
    length = mintest.solve(table, distance=2).length
    assert length > mintest.solve(table).length
    if form == "cnf":
        for bound in (length - 1, length):
            with Glucose4(CNF(from_string=mintest.export(table, form, distance=2, max_length=bound))) as solver:
                assert solver.solve() == (bound == length)
    elif form == "wcnf":
        with RC2(WCNF(from_string=mintest.export(table, form, distance=2))) as solver:
            assert solver.compute() and solver.cost == length
    else:
        (tmp_path / "problem.lp").write_text(mintest.export(table, form, distance=2))
        done = subprocess.run([sys.executable, "-c", HIGHS, tmp_path / "problem.lp"], capture_output=True, check=True)
        assert float(done.stdout) == pytest.approx(length)
