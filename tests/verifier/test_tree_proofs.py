"""Tree proofs state the oracle's answer, and no forgery or mutation of one states anything else."""

import json
import random
import shutil
from decimal import Decimal
from unittest import mock

import numpy as np
import pytest
from cases import cases, make_case, wide_case
from conftest import EXAMPLE1, EXAMPLES, SEARCH_PATHS, run, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import names

import mintest
from mintest.engines.search import rounds as search

TABLE = EXAMPLES / "random-50x20-p50.txt"


def priced(case, seed):
    costs = [Decimal(random.Random(seed + column).choice(["1", "1.5", "4"])) for column in range(len(case.rows[0]))]
    return costs, dict(zip(names(range(len(costs))), costs, strict=True))


@pytest.fixture
def branching(monkeypatch):
    """Small tables get the deep trees and short searches of large ones."""
    monkeypatch.setattr("mintest.evidence.tree_proof.WORK_PER_LEAF", 50)
    monkeypatch.setattr("mintest.verifier.tree.SEARCH_WORK", 200)
    monkeypatch.setattr("mintest.verifier.tree.ROOM", 2)
    monkeypatch.setattr("mintest.verifier.rows.PAIRS_PER_ROW", 0.05)


@pytest.mark.parametrize("path", [*SEARCH_PATHS, "cores", "rivals"])
@settings(max_examples=30)
@given(case=cases, one=st.booleans(), with_costs=st.booleans(), distance=st.sampled_from([1, 1, 2]))
def test_the_oracles_answer_is_certified(tmp_path_factory, branching, path, case, one, with_costs, distance):
    folder, (costs, prices) = tmp_path_factory.mktemp("tree"), priced(case, 0) if with_costs else (None, None)
    least, tests = case.cheapest_tests(costs, distance)
    with taking(path), mock.patch("mintest.hitting.families.tally.KEPT_WORDS", 1 << 20):
        mintest.certify(case.cells, folder, proof="tree", one=one, costs=prices, distance=distance, **case.options)
    result = mintest.verify(case.cells, folder)
    assert (result.reason, result.proofs[0], result.lower_bound, result.upper_bound) == (None, "tree", least, least)
    assert result.count == (None if one else len(tests))


@pytest.mark.parametrize("path", ["usual", "linear"])
@pytest.mark.parametrize(("seed", "columns", "density"), [(2, 66, 0.25), (5, 150, 0.3)])
def test_wide_tables(tmp_path, branching, path, seed, columns, density):
    case = wide_case(seed, columns, density)
    with taking(path), mock.patch("mintest.hitting.families.tally.KEPT_WORDS", 1 << 20):
        mintest.certify(case.cells, tmp_path, proof="tree", **case.options)
    assert mintest.verify(case.cells, tmp_path).count == len(case.shortest_tests_of_wide_table())


def test_a_bound_that_a_time_limit_leaves(tmp_path):
    table = mintest.random(300, 120, seed=1)
    solution = mintest.certify(table, tmp_path, proof="both", time_limit=0.5)
    result = mintest.verify(table, tmp_path)
    assert (result.valid, result.length, result.proofs) == (True, None, ["tree"]) and "lies between" in str(result)
    assert 9 <= result.lower_bound == solution.lower_bound < solution.length == result.upper_bound
    with pytest.raises(mintest.StoppedError):
        mintest.certify(table, tmp_path / "unasked", time_limit=0.2)
    assert not list((tmp_path / "unasked").iterdir())


def test_the_counting_bound_needs_no_tree(tmp_path):
    counter = np.arange(64)[:, None] >> np.arange(6) & 1
    table = np.hstack([counter, np.random.default_rng(0).integers(0, 2, (64, 3))])
    mintest.certify(table, tmp_path, proof="tree", one=True)
    assert (mintest.verify(table, tmp_path).length, (tmp_path / "proof.tree").read_bytes()) == (6, b"")
    edit_answer(tmp_path, lambda answer, tree: tree.update(crowd=[*tree["crowd"], 0]))
    assert "need not all be told apart" in mintest.verify(table, tmp_path).reason


def test_the_tree_is_kept_where_drat_is_out_of_reach(tmp_path):
    mintest.certify(EXAMPLE1, tmp_path)
    assert run("random", 100, 56, "--seed", 1, "-o", tmp_path / "table.csv").returncode == 0
    done = run("certify", tmp_path / "table.csv", "--out", tmp_path)
    assert done.returncode == 0 and "DRAT proof is out of reach" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["certificate.json", "proof.tree", "table.csv"]
    assert json.loads(run("verify", tmp_path / "table.csv", tmp_path, "--json").stdout)["proofs"] == ["tree"]


def edit_answer(folder, change):
    answer = json.loads((folder / "certificate.json").read_text())
    change(answer, answer["tree"])
    (folder / "certificate.json").write_text(json.dumps(answer))


def edit_piece(change, **stated):
    return lambda folder: edit_answer(folder, lambda answer, tree: (change(tree["pieces"][-1]), answer.update(stated)))


def edit_proof(change):
    return lambda folder: (folder / "proof.tree").write_bytes(change((folder / "proof.tree").read_bytes()))


def overstate(answer, tree):
    piece = tree["pieces"][-1]
    longer = [*piece["tests"][0], next(group for group in range(20) if group not in piece["tests"][0])]
    piece.update(least=8, tests=[longer])
    tree.update(test=[piece["groups"][group][0] for group in longer])
    answer.update(length=8, count=1, bounds=["8", "8"])


FORGERIES = {
    "dropped test": (edit_piece(lambda piece: piece["tests"].pop(), count=2), "is not listed"),
    "false test": (edit_piece(lambda piece: piece["tests"].append(list(range(7))), count=4), "is not a test"),
    "repeated test": (edit_piece(lambda piece: piece["tests"].append(piece["tests"][0]), count=4), "listed twice"),
    "wrong length": (edit_piece(lambda piece: None, length=6), "stated length is 6"),
    "wrong bounds": (edit_piece(lambda piece: None, bounds=["8", "8"]), "not those stated"),
    "overstated length": (lambda folder: edit_answer(folder, overstate), "too cheap"),
    "wrong count": (edit_piece(lambda piece: None, count=4), "stated count is 4"),
    "false twins": (
        edit_piece(
            lambda piece: piece["groups"][0].extend(piece["groups"].pop()) or piece.update(tests=None), count=None
        ),
        "not twins",
    ),
    "dropped column": (
        edit_piece(lambda piece: piece["groups"].pop() and piece.update(tests=None), count=None),
        "outside a piece",
    ),
    "piece twice": (
        lambda folder: edit_answer(folder, lambda _, tree: tree["pieces"].extend(tree["pieces"])),
        "two groups",
    ),
    "row paired with itself": (edit_piece(lambda piece: piece["pairs"].append([1, 1])), "need not be told apart"),
    "row that is none": (edit_piece(lambda piece: piece["pairs"].append([1, 50])), "not numbers from 0"),
    "false forcing pair": (
        lambda folder: edit_answer(folder, lambda _, tree: tree["forcing"].append([0, 1])),
        "to spare",
    ),
    "false best test": (lambda folder: edit_answer(folder, lambda _, tree: tree["test"].pop()), "is not a test"),
    "no proof named": (edit_piece(lambda piece: None, proofs=[]), "no known proof"),
    "changed settings": (
        edit_piece(lambda piece: None, settings={"exclude": ["x3"]}),
        "not the one that was certified",
    ),
    "empty proof": (edit_proof(lambda _: b""), "leaves a case open"),
    "truncated proof": (edit_proof(lambda proof: proof[:-1]), "cut off"),
    "proof twice": (edit_proof(lambda proof: proof * 2), "goes on after the end"),
    "put off for ever": (edit_proof(lambda _: bytes(8) + b"\1\0\0\0\5"), "leaves a case open"),
    "bare conclusion": (edit_proof(lambda _: bytes(8) + b"\3\0\0\0\1\0\0"), "is wrong at byte"),
    "no proof": (lambda folder: (folder / "proof.tree").unlink(), "proof.tree cannot be read"),
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    mintest.certify(TABLE, folder, proof="tree")
    return folder


@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries_are_rejected(original, tmp_path, forgery):
    folder, (forge, reason) = shutil.copytree(original, tmp_path / "copy"), FORGERIES[forgery]
    forge(folder)
    assert reason in mintest.verify(TABLE, folder).reason


def mutated(proof, chance):
    """The records keep their lengths or get right ones, so that a change reaches the steps."""
    records = []
    while proof:
        length = int.from_bytes(proof[8:12], "little")
        records.append([proof[:8], bytearray(proof[12 : 12 + length])])
        proof = proof[12 + length :]
    for _ in range(chance.choice([0, 1, 1, 2, 5])):
        steps = chance.choice(records)[1]
        at = chance.randrange(len(steps) + 1)
        noise = chance.choice(
            [b"", b"\2", b"\3", b"\1\0\0", b"\xff\xff\xff\xff\xff\xff\xff\x7f", bytes([chance.randrange(256)])]
        )
        steps[at : at + chance.choice([0, 1, 1, 2, 7])] = noise
    return b"".join(number + len(steps).to_bytes(4, "little") + steps for number, steps in records)


@pytest.mark.parametrize("path", ["usual", "linear"])
@pytest.mark.parametrize("seed", range(4))
def test_no_mutation_of_a_real_proof_shows_a_falsehood(tmp_path, branching, path, seed):
    """The statement is false by a hair: it omits one test, or claims a bound that the listed tests themselves break."""
    case, chance = make_case(seed, 30, 14, density=0.3, twins=1), random.Random(seed)
    table, distance = mintest.read_table(case.cells), 1 + (seed == 3)
    prices = priced(case, seed)[1] if seed == 2 else None
    with taking(path), mock.patch("mintest.hitting.families.tally.KEPT_WORDS", 1 << 20):
        mintest.certify(table, tmp_path, proof="tree", costs=prices, distance=distance)
    proof, honest = (tmp_path / "proof.tree").read_bytes(), (tmp_path / "certificate.json").read_text()

    def falsify(answer, tree):
        piece = tree["pieces"][-1]
        if len(piece["tests"]) > 1 and chance.random() < 0.5:
            piece["tests"].pop(chance.randrange(len(piece["tests"])))
        else:
            for each in tree["pieces"]:
                each.update(tests=None, least=each["least"] + (each is piece))
            answer["count"], tree["test"] = None, list(table.columns)

    assert mintest.verify(table, tmp_path).valid
    for _ in range(100):
        (tmp_path / "certificate.json").write_text(honest)
        edit_answer(tmp_path, falsify)
        (tmp_path / "proof.tree").write_bytes(mutated(proof, chance))
        reason = mintest.verify(table, tmp_path, threads=1).reason
        assert "tree proof" in reason or "too cheap" in reason  # and not merely that the totals do not match


@pytest.mark.parametrize("one", [False, True])
def test_a_search_with_a_broken_bound_is_caught(one):
    """It prunes the nodes of one minimal test, or of all, so that `solve` is wrong and cannot know it."""
    honest, true = search.cheapest_slice, mintest.solve(TABLE)
    lost = [sum(1 << int(name[1:]) - 1 for name in test) for test in (true.tests if one else true.tests[:1])]

    def overpruning(*arguments):
        done = honest(*arguments)
        return done._replace(found=done.found[~np.isin(done.found[:, 0, 0], lost)])

    with mock.patch.object(search, "cheapest_slice", overpruning), mock.patch("mintest.exact.answer.QUICK_WORK", 0):
        assert mintest.solve(TABLE, one=one).tests != true.tests[: 1 if one else None]
        with pytest.raises(mintest.DisagreementError, match="the proof of search's answer does not hold"):
            mintest.audit(TABLE, one=one, confirm="none")


def test_a_certificate_needs_no_side_file(tmp_path):
    (names := tmp_path / "names").write_text("x3\n")
    length = mintest.certify(EXAMPLE1, tmp_path / "proof", exclude_file=names).length
    names.unlink()
    verification = mintest.verify(EXAMPLE1, tmp_path / "proof")
    assert (verification.valid, verification.length, verification.settings) == (True, length, {"exclude": ["x3"]})
