"""No forgery or mutation of a proof by cores shows a falsehood."""

import json
import random
import shutil
from itertools import product
from unittest import mock

import networks
import numpy as np
import pytest
from cases import make_case
from conftest import taking
from pysat.solvers import Minisat22
from test_tree_proofs import edit_answer, edit_proof, priced

import mintest
from mintest.engines.methods.cores import Cores
from mintest.verifier.cores import CoreFormula
from mintest.verifier.statement import as_words

TABLE = networks.sensors(150, 7)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    solution = mintest.certify(TABLE, folder)
    result = mintest.verify(TABLE, folder)
    assert (result.length, result.count, result.proofs) == (solution.length, None, ["tree", "cores"]) and solution.count
    return folder


def edit_cores(change):
    return lambda folder: edit_answer(folder, lambda _, tree: change(tree["pieces"][-1]["cores"]))


FORGERIES = {
    "dropped core": (edit_cores(list.pop), "show a bound of"),
    "core twice": (edit_cores(lambda cores: cores.append(cores[0])), "weight is spent"),
    "shortened core": (edit_cores(lambda cores: cores[0].pop()), "does not refute"),
    "literal twice": (edit_cores(lambda cores: cores[0].append(cores[0][0])), "a literal twice"),
    "later source": (edit_cores(lambda cores: cores[0].append([10**6, 2])), "one that is none"),
    "two of one group": (edit_cores(lambda cores: cores[0][0].__setitem__(1, 2)), "one that is none"),
    "empty core": (edit_cores(lambda cores: cores.append([])), "one that is none"),
    "old format": (lambda folder: edit_answer(folder, lambda answer, _: answer.update(format=2)), "has no cores"),
    "no end": (edit_proof(lambda proof: proof[:-12]), "cut off"),
    "dropped pairs": (
        lambda folder: edit_answer(
            folder, lambda _, tree: tree["pieces"][-1].update(pairs=tree["pieces"][-1]["pairs"][::2])
        ),
        "does not refute",
    ),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries_are_rejected(original, tmp_path, forgery):
    folder, (forge, reason) = shutil.copytree(original, tmp_path / "copy"), FORGERIES[forgery]
    forge(folder)
    assert reason in mintest.verify(TABLE, folder).reason


def test_a_short_list_of_long_tests_is_certified(tmp_path):
    solution = mintest.certify(networks.path(200), tmp_path)
    result = mintest.verify(networks.path(200), tmp_path)
    assert (result.length, result.count, "cores" in result.proofs) == (solution.length, solution.count, True)


def with_changed_lemmas(proof, chance):
    lines = proof[12:-12].split(b"\n")
    for _ in range(chance.choice([0, 1, 3])):
        lines.insert(chance.randrange(len(lines)), b"%d 0" % chance.choice([-1, 1, -5, 17, -20, -25]))
    text = b"\n".join(line for line in lines if chance.random() > 0.05 or line == b"0")
    return bytes(8) + len(text).to_bytes(4, "little") + text + bytes(12)


@pytest.mark.parametrize("seed", range(4))
def test_no_mutation_of_a_real_proof_shows_a_falsehood(tmp_path, seed):
    """The statement omits one test, or claims one more than the optimum, with cores that are changed to fit."""
    case, chance = make_case(seed, 16, 14, density=0.3), random.Random(seed)
    asked = {"distance": 1 + (seed == 3), "costs": priced(case, seed)[1] if seed == 2 else None}
    with taking("cores"), mock.patch("mintest.engines.METHODS", [Cores]):
        mintest.certify(table := mintest.read_table(case.cells), tmp_path, proof="tree", **asked)
    proof, honest = (tmp_path / "proof.tree").read_bytes(), (tmp_path / "certificate.json").read_text()
    assert mintest.verify(table, tmp_path).valid and "cores" in json.loads(honest)["tree"]["pieces"][-1]

    def falsify(answer, tree):
        piece = tree["pieces"][-1]
        if len(piece["tests"]) > 1 and chance.random() < 0.3:
            piece["tests"].pop(chance.randrange(len(piece["tests"])))
            return
        sources = len(piece["groups"]) + len(piece["cores"])
        fresh = [
            [source, 1 if source < len(piece["groups"]) else chance.choice([2, 2, 3])] for source in range(sources)
        ]
        used = [literal for core in piece["cores"] for literal in core]
        unused = [literal for literal in fresh if literal not in used]
        piece["cores"].append(chance.sample(unused, chance.randint(1, min(4, len(unused)))))
        for each in tree["pieces"]:
            each.update(tests=None, least=each["least"] + (each is piece))
        answer["count"], tree["test"] = None, list(table.columns)

    reasons = []
    for _ in range(80):
        (tmp_path / "certificate.json").write_text(honest)
        edit_answer(tmp_path, falsify)
        (tmp_path / "proof.tree").write_bytes(with_changed_lemmas(proof, chance))
        reasons.append(mintest.verify(table, tmp_path, threads=1).reason)
    assert all("proof" in reason or "core" in reason for reason in reasons) and not any(
        "bounds" in each for each in reasons
    )
    assert any("does not refute" in reason for reason in reasons)


@pytest.mark.parametrize("least", range(1, 7))
def test_the_sums_mean_what_they_say(least):
    """A need admits exactly the sets that meet it, and a claim exactly those that miss its core."""
    everything, ones, groups = as_words(np.ones((1, 6), bool)), np.ones(6, np.int64), [(group, 1) for group in range(6)]
    formula = CoreFormula(everything, np.array([least]), ones, [groups, [(6, max(2, least))]], None)
    bare = CoreFormula(everything[:0], ones[:0], ones, [groups, [(6, max(2, least))]], None)
    with (
        Minisat22(bootstrap_with=formula.clauses()[:-1]) as needing,
        Minisat22(bootstrap_with=bare.clauses()) as claiming,
    ):
        for chosen in product((0, 1), repeat=6):
            literals = [variable if taken else -variable for variable, taken in enumerate(chosen, 1)]
            assert needing.solve(literals) == (sum(chosen) >= least)
            assert claiming.solve([*literals, bare.claims[1]]) == (sum(chosen) < max(2, least))
