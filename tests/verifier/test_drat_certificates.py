"""Right answers get certificates that hold, and no tampering gets through."""

import json
import shutil
from itertools import product

import pytest
from cases import cases
from conftest import EXAMPLE1, EXAMPLE2, EXAMPLE2_INCLUDED, EXAMPLES, run, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22

import mintest
from mintest.engines.solvers.encodings import exact_counter, weighted_sum
from mintest.verifier import formulas

TABLE = EXAMPLES / "random-50x20-p50.txt"


@settings(max_examples=50)
@given(case=cases, one=st.booleans(), sampled=st.booleans())
def test_certificates_state_the_oracles_answer(tmp_path_factory, case, one, sampled):
    folder, (length, tests) = tmp_path_factory.mktemp("certificate"), case.cheapest_tests()
    with taking("tall" if sampled else "usual"):
        mintest.certify(case.cells, folder, one=one, **case.options)
    result = mintest.verify(case.cells, folder)
    assert (result.reason, result.length, result.count) == (None, length, None if one else len(tests))
    assert result.proofs == ["tree", "drat"]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    mintest.certify(TABLE, folder, proof="drat")
    return folder


def edit(folder, name, change):
    (folder / name).write_text(change((folder / name).read_text()))


def forge(folder, change, rebuild=False):
    """Change the answer; a careful forger also rebuilds the formula to match it."""
    answer, table = json.loads((folder / "certificate.json").read_text()), mintest.read_table(TABLE)
    answer |= answer["drat"]
    change(answer)
    answer |= {"drat": {key: answer[key] for key in answer["drat"]}, "bounds": [str(answer["length"])] * 2}
    (folder / "certificate.json").write_text(json.dumps({key: answer[key] for key in answer.keys() - answer["drat"]}))
    if rebuild:
        groups = [table.positions(group) for group in answer["groups"]]
        tests = [sorted(answer["groups"].index([name]) + 1 for name in test) for test in answer["tests"]]
        pairs = [
            formulas.pair_clause(table, [group[0] for group in groups], [table.rows.index(name) for name in pair])
            for pair in answer["pairs"]
        ]
        (folder / "formula.cnf").write_text(
            formulas.dimacs([*pairs, *formulas.other_clauses(table, groups, answer["length"], tests, True)])
        )


def drop_a_test(answer):
    answer.update(tests=answer["tests"][1:], count=answer["count"] - 1)


def add_a_false_test(answer):
    answer.update(tests=[*answer["tests"], [f"x{column}" for column in range(1, 8)]], count=answer["count"] + 1)


def overstate_the_length(answer):
    answer.update(
        length=8,
        tests=[[*answer["tests"][0], next(name for (name,) in answer["groups"] if name not in answer["tests"][0])]],
        count=1,
    )


def merge_strangers(answer):
    answer["groups"][0] += answer["groups"].pop()


TAMPERINGS = {
    "dropped test": (lambda folder: forge(folder, drop_a_test), "does not follow"),
    "dropped test, formula rebuilt": (lambda folder: forge(folder, drop_a_test, rebuild=True), "proof does not refute"),
    "false test": (
        lambda folder: forge(folder, add_a_false_test, rebuild=True),
        "is not a test: it does not separate rows",
    ),
    "repeated test": (
        lambda folder: forge(folder, lambda answer: answer.update(tests=answer["tests"] * 2, count=6)),
        "listed twice",
    ),
    "wrong length": (lambda folder: forge(folder, lambda answer: answer.update(length=6)), "stated length 6"),
    "wrong length, formula rebuilt": (
        lambda folder: forge(folder, overstate_the_length, rebuild=True),
        "proof does not refute",
    ),
    "wrong count": (lambda folder: forge(folder, lambda answer: answer.update(count=4)), "stated count is 4"),
    "false twins": (lambda folder: forge(folder, merge_strangers), "are not twins"),
    "dropped column": (lambda folder: forge(folder, lambda answer: answer["groups"].pop()), "not the table's columns"),
    "row paired with itself": (
        lambda folder: forge(folder, lambda answer: answer["pairs"].append(["s1", "s1"]), rebuild=True),
        "cannot be told apart",
    ),
    "changed settings": (
        lambda folder: forge(folder, lambda answer: answer.update(settings={"exclude": ["x3"]})),
        "not the one that was certified",
    ),
    "truncated proof": (
        lambda folder: edit(folder, "proof.drat", lambda text: text[: text.index("\n", len(text) // 2) + 1]),
        "proof does not refute",
    ),
    "bare conclusion": (lambda folder: edit(folder, "proof.drat", lambda _: "0\n"), "proof does not refute"),
    "empty proof": (lambda folder: edit(folder, "proof.drat", lambda _: ""), "proof does not refute"),
    "no proof": (lambda folder: (folder / "proof.drat").unlink(), "proof.drat cannot be read"),
    "garbage proof": (lambda folder: edit(folder, "proof.drat", lambda _: "x y z\n"), "damaged"),
    "invented clause": (
        lambda folder: edit(folder, "formula.cnf", lambda text: text + "-1 0\n"),
        "the answer accounts for",
    ),
    "altered clause": (
        lambda folder: edit(folder, "formula.cnf", lambda text: text.replace(" 0\n", " -1 0\n", 1)),
        "its named pair of rows",
    ),
    "torn answer": (lambda folder: edit(folder, "certificate.json", lambda text: text[:99]), "damaged"),
}


@pytest.mark.parametrize("tampering", TAMPERINGS)
def test_tampering_is_rejected(original, tmp_path, tampering):
    folder, (tamper, reason) = shutil.copytree(original, tmp_path / "copy"), TAMPERINGS[tampering]
    tamper(folder)
    result = mintest.verify(TABLE, folder)
    assert not result.valid and str(result).startswith("REJECTED") and reason in result.reason


def test_a_changed_table_is_rejected(original, tmp_path):
    (tmp_path / "changed.txt").write_text(TABLE.read_text().replace("1", "0", 1))
    assert mintest.verify(TABLE, original).valid
    done = run("verify", tmp_path / "changed.txt", original)
    assert done.returncode == 1 and "not the one that was certified" in done.stdout


def test_the_settings_are_stored_and_shown(tmp_path):
    assert run("certify", EXAMPLE2, "--include", EXAMPLE2_INCLUDED, "--out", tmp_path).returncode == 0
    done = run("verify", EXAMPLE2, tmp_path)
    assert done.returncode == 0 and "length is 8" in done.stdout and 'include = ["x2", "x3"' in done.stdout
    assert not mintest.verify(EXAMPLE1, tmp_path).valid


@pytest.mark.parametrize("bound", range(7))
def test_the_encodings_admit_exactly_the_sets_within_the_bound(bound):
    weights = [3, 1, 2, 5, 1]
    encodings = [
        (formulas.at_most(5, bound), [1] * 5),
        (exact_counter(5, bound)[0], [1] * 5),
        (weighted_sum(weights, bound, 6), weights),
    ]
    for clauses, costs in encodings:
        with Minisat22(bootstrap_with=list(clauses)) as solver:
            for chosen in product((0, 1), repeat=5):
                literals = [variable if taken else -variable for variable, taken in enumerate(chosen, 1)]
                assert solver.solve(literals) == (
                    sum(cost * taken for cost, taken in zip(costs, chosen, strict=True)) <= bound
                )
