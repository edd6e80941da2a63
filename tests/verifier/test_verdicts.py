"""VERIFIED says only what was checked, and a bad certificate is rejected with a reason, whatever is in it."""

import copy
import decimal
import json
import os
import random
import shutil
from dataclasses import replace
from decimal import Decimal
from unittest import mock

import pytest
from cases import make_case, small_cases
from conftest import EXAMPLE1, EXAMPLE2, ROOT, SAMPLES, run, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import names

import mintest
from mintest.engines.solvers.cube_engine import CubeEngine
from mintest.evidence import tree_proof
from mintest.readers.options import ReadOptions
from mintest.verifier import schema

VERDICTS, STORED = SAMPLES / "verdicts", ROOT / "tests" / "stored"
EXPECTED = json.loads((VERDICTS / "expected.json").read_text())


@pytest.mark.parametrize("case", EXPECTED, ids=[case["certificate"] for case in EXPECTED])
def test_known_certificates(case, monkeypatch):
    monkeypatch.chdir(VERDICTS)
    result = mintest.verify(case["table"], case["certificate"])
    assert result.valid == (case["exit"] == 0)
    for shown in (str(result), json.dumps(result.to_dict(), allow_nan=False)):
        assert case.get("says", "") in shown and case.get("never_says", "\0") not in shown


def test_the_reading_that_was_checked_is_shown_from_every_source():
    table, folder = VERDICTS / "calls.csv", VERDICTS / "format-1-calls"
    done = run("verify", "-", folder, input=table.read_text())
    assert done.returncode == 0 and 'cells = "plain"' in done.stdout and "old reading" in done.stdout
    for source in (table, mintest.read_table(table), mintest.read_table(table, cells="plain")):
        result = mintest.verify(source, folder)
        assert (result.settings, result.length) == ({"cells": "plain"}, mintest.solve(table, **result.settings).length)


def test_a_table_object_shows_its_own_settings(tmp_path):
    mintest.certify(table := mintest.read_table(EXAMPLE1, exclude="x3"), tmp_path, proof="tree")
    edit(tmp_path, lambda answer: answer.update(settings={"exclude": ["x4"]}))
    assert mintest.verify(table, tmp_path).settings == {"exclude": ["x3"]}


def test_a_misread_table_must_be_certified_again():
    shown = str(mintest.verify(VERDICTS / "states.csv", VERDICTS / "format-1-states"))
    assert "must be certified again" in shown and "It stated     length 1, 1 test" in shown


def test_a_released_proof_that_holds_on_todays_reading(tmp_path):
    folder = shutil.copytree(STORED / "certificate-2", tmp_path / "copy")
    edit(folder, lambda answer: answer.update(table="0" * 64))
    assert "the proof holds for it too" in mintest.verify(EXAMPLE2, folder).note
    assert not mintest.verify(EXAMPLE1, folder).valid


def edit(folder, change):
    answer = json.loads((folder / "certificate.json").read_text())
    change(answer)
    (folder / "certificate.json").write_text(json.dumps(answer))


@settings(max_examples=40)
@given(case=small_cases, distance=st.sampled_from([1, 1, 2]), proof=st.sampled_from(["tree", "drat"]))
def test_strict_holds_where_solve_would_accept_it(tmp_path_factory, case, distance, proof):
    folder = tmp_path_factory.mktemp("strict")
    mintest.certify(case.cells, folder, proof=proof if distance == 1 else "tree", distance=distance, **case.options)
    edit(folder, lambda answer: answer["settings"].update(strict=True))
    enough = all(len(case.difference(*pair)) >= distance for pair in case.required_pairs())
    assert mintest.verify(iter(case.cells), folder).valid == enough


def test_the_schema_knows_every_setting_that_names_no_file():
    assert set(schema.Settings.__struct_fields__) == {
        name for name in ReadOptions.__annotations__ if "_file" not in name
    }


def test_settings_are_stored_as_they_were_taken(tmp_path):
    rows = [["0", "a", "b"], [0, 1, 1], [1, 2, 1], [1, 3, 0]]
    mintest.certify(rows, tmp_path, header=1, class_column=0, cuts="yes", proof="tree")
    assert mintest.verify(rows, tmp_path).settings == {"class_column": "0", "cuts": True, "header": True}


@pytest.mark.parametrize("name", ["certificate.json", "proof.tree", "formula.cnf", "proof.drat"])
def test_no_file_outside_the_folder_is_opened(tmp_path, name):
    folder = shutil.copytree(STORED / "certificate-2", tmp_path / "copy")
    (folder / name).symlink_to((folder / name).rename(tmp_path / "elsewhere"))
    assert "leaves the folder" in mintest.verify(EXAMPLE2, folder).reason
    if name != "certificate.json":
        (folder / name).unlink()
        os.mkfifo(folder / name)
        assert "not a plain file" in mintest.verify(EXAMPLE2, folder).reason


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"length": 8', '"length": 7, "length": 8', "a key twice"),
        ('"length": 8', '"length": 8.0', "length"),
        ('"length": 8', '"length": NaN', "damaged"),
        ('"count": 3', '"count": 3e0', "count"),
        ('"count": 3', '"count": ' + "9" * 5000, "stated count is about 1.000e+5000"),
        ('"count": 3', '"count": ' + "9" * 500_000, "count is not"),
        ('"format": 2', '"format": true', "format"),
        ('"format": 2', '"format": 2, "x": ' + "[" * 100_000, "damaged"),
        ('"8"]', '"8e99999999"]', "bounds"),
        ('"distance":1', '"distance":2', "neither costs nor a distance"),
        ('"forcing":[]', '"forcing":[[0,' + "1" * 30 + "]]", "forcing"),
    ],
    ids=lambda value: value[:24],
)
def test_texts_that_a_lenient_parser_takes(tmp_path, old, new, reason):
    file = shutil.copytree(STORED / "certificate-2", tmp_path / "copy") / "certificate.json"
    file.write_text(file.read_text().replace(old, new, 1))
    assert reason in mintest.verify(EXAMPLE2, file.parent).reason


ODD = [
    None,
    True,
    False,
    0,
    1,
    -1,
    2,
    7,
    10**14,
    10**30,
    0.5,
    float("nan"),
    float("inf"),
    "",
    "1",
    "false",
    "x1",
    "NaN",
]
ODD += ["1e99999999", "two.costs", [], [[]], [0], [[0, 1]], ["x1"], {}, {"a": 1}]
KEYS = [*ReadOptions.__annotations__, "tree", "drat", "cores", "costs", "zzz"]


def mutate(answer, chance):
    """Change one value at a random depth."""
    holder, key = answer, chance.choice(list(answer))
    while isinstance(inner := holder[key], dict | list) and chance.random() < 0.8:
        if isinstance(inner, dict) and (not inner or chance.random() < 0.15):
            inner[chance.choice(KEYS)] = copy.deepcopy(chance.choice(ODD))
            return
        if not inner:
            break
        holder, key = inner, chance.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
    match chance.randrange(4), holder[key]:
        case 0, _:
            del holder[key]
        case 1, int(number):
            holder[key] = number + chance.choice([-1, 1])
        case 1, list(items):
            items += copy.deepcopy(items[:1])
        case _:
            holder[key] = copy.deepcopy(chance.choice(ODD))


@pytest.mark.parametrize("kind", ["first format", "both", "costs", "distance", "one", "cores"])
def test_no_mutation_of_the_json_crashes_or_shows_a_falsehood(tmp_path, kind):
    chance, table, folder = random.Random(kind), make_case(3, 14, 9, twins=1).cells, tmp_path / "certificate"
    costs = {name: chance.choice(["1", "2.5"]) for name in names(range(len(table[0])))}
    if kind == "first format":
        table, folder = EXAMPLE2, shutil.copytree(STORED / "certificate-1", folder)
    else:
        asked = {"costs": {"costs": costs}, "distance": {"distance": 2}, "one": {"one": True}}.get(kind, {})
        with taking("cores" if kind == "cores" else "usual"):
            mintest.certify(table, folder, **asked)
    honest, outcomes = json.loads((folder / "certificate.json").read_text()), set()
    for _ in range(250):
        mutate(answer := copy.deepcopy(honest), chance)
        if answer.get("format") in range(schema.FORMAT + 1, 1000):
            continue
        (folder / "certificate.json").write_text(json.dumps(answer))
        result = mintest.verify(table, folder, threads=1)
        outcomes.add(result.valid)
        assert len(json.dumps(result.to_dict(), allow_nan=False) + str(result)) < 5000
        if result.valid:
            true = mintest.solve(table, costs=result.costs, distance=result.distance or 1, **result.settings)
            assert result.lower_bound <= (true.cost or true.length) <= result.upper_bound
            assert result.count in (None, true.count) and (result.costs or result.length in (None, true.length))
    assert outcomes == {True, False}


def test_costs_are_exact_or_said_to_be_rounded():
    table = VERDICTS / "two.csv"
    with pytest.warns(mintest.TableWarning, match="rounded"):
        mintest.solve(table, costs=VERDICTS / "two.costs")
    with decimal.localcontext(prec=3):  # a program's own setting
        result = mintest.solve(table, costs={"a": "1.0002", "b": "1.0001"})
    assert (result.cost, result.tests) == (Decimal("1.0001"), [("b",)])


def test_an_audit_with_one_cost_far_below_the_rest():
    audit = mintest.audit(VERDICTS / "d100.csv", claims=["c1"], costs=VERDICTS / "d100.costs", confirm="none")
    assert (audit.exact.cost, audit.proof.checked) == (Decimal("8194.01"), "all")
    partly = replace(audit, proof=replace(audit.proof, checked="length"))
    assert "the cost only" in str(partly) and "the length" not in str(partly)


@pytest.mark.parametrize("engine", ["sat", "cpsat"])
def test_the_proof_is_of_the_solvers_own_list(engine):
    """One of the search's tests is swapped for a set that only the solver lists, so the counts agree."""
    honest = CubeEngine.cheapest

    def swapping(self, bounds, budget):
        for tests in honest(self, bounds, budget):
            other = next(at for at, test in enumerate(tests) if (test != bounds.best).any()) if len(tests) > 1 else None
            if other is not None:
                tests[other] = next(n for n in range(1 << 20) if n.bit_count() == bounds.upper and n not in tests)
            yield tests

    with (
        mock.patch.object(CubeEngine, "cheapest", swapping),
        mock.patch.object(tree_proof, "check_statement", side_effect=AssertionError("the lists were not compared")),
        pytest.raises(mintest.DisagreementError, match="disagree on the tests"),
    ):
        mintest.audit(mintest.random(20, 12, seed=1), claims=["x1"], engine=engine, confirm="none", limit=1)
