"""Real tables and their known answers. They belong to other people, so they are not in this repository."""

import json
import re

import numpy as np
import pytest
from conftest import SHARED, needs_shared, options_of, run

import mintest

pytestmark = needs_shared
EXPECTED = json.loads((SHARED / "expected.json").read_text()) if SHARED.is_dir() else []
APPLES = SHARED / "genotypes" / "AppleGenotypes.csv"
APPLE_OPTIONS = {"transpose": True, "id_column": "code", "missing": ["-1", "T/C", "C/G"]}
SLOW_FOR_SOLVERS = ("random/", "uci/mushroom", "uci/tic-tac-toe")


@pytest.mark.parametrize(
    "entry",
    [entry for entry in EXPECTED if "genotypes" not in entry["file"]],
    ids=lambda entry: " ".join([entry["file"], *entry["args"][:1]]),
)
def test_expected_answers(entry):
    options = {
        flag[2:].replace("-", "_"): value for flag, value in zip(entry["args"][::2], entry["args"][1::2], strict=True)
    }
    table = mintest.read_table(SHARED / entry["file"], **options)
    results = [
        mintest.solve(table, engine=engine)
        for engine in (["auto"] if entry["file"].startswith(SLOW_FOR_SOLVERS) else ["auto", "cpsat", "sat"])
    ]
    for result in results:
        assert (result.length, result.count, result.inseparable_pairs) == (
            entry["length"],
            entry["count"],
            entry["inseparable_pairs"],
        )
        assert result.tests == results[0].tests
    if "dead_end_count" in entry:
        assert mintest.solve(table, dead_end=True).count == entry["dead_end_count"]


@pytest.mark.parametrize(("name", "length", "count"), [("zoo-1", 12, 3072), ("lymph", 15, 20_288)])
def test_the_main_job_on_real_tables(name, length, count):
    done = run("audit", SHARED / "uci" / f"{name}.txt", "--exclude", "x1", "--json", "--time-limit", 20)
    audit = json.loads(done.stdout)
    assert (done.returncode, audit["exact"]["length"], audit["exact"]["count"]) == (0, length, count)
    assert audit["confirmed_by"]


def test_apples():
    with pytest.warns(mintest.TableWarning, match=r"1 pair of rows: \(Willy, Connie_2270\)"):
        audit = mintest.audit(APPLES, claims=APPLES.with_name("greedy-panel.txt"), one=True, **APPLE_OPTIONS)
    assert (audit.exact.status, audit.exact.length, audit.confirmed_by) == ("optimal", 16, ["cpsat", "sat"])
    assert (audit.claims[0].verdict != "not-a-test", audit.claims[0].excess) == (True, 5)
    with pytest.warns(mintest.TableWarning, match="stray cells.*T/C"):
        mintest.read_table(APPLES, transpose=True, id_column="code")


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [("lymph", {"exclude": "x1"}, 20_288), ("kr-vs-kp", {"class_column": "x1"}, 3_221_225_472)],
)
def test_certificates_of_real_tables(tmp_path, name, options, count):
    mintest.certify(SHARED / "uci" / f"{name}.txt", tmp_path, **options)
    verification = mintest.verify(SHARED / "uci" / f"{name}.txt", tmp_path)
    assert (verification.reason, verification.count) == (None, count)


NEXT = json.loads((SHARED / "expected-next.json").read_text()) if SHARED.is_dir() else []


@pytest.mark.parametrize(
    "entry",
    [entry for entry in NEXT if "german" not in entry["file"]],
    ids=lambda entry: " ".join([entry["file"], *entry["args"][-2:]]),
)
def test_each_field_and_question(entry):
    result = mintest.solve(
        SHARED / entry["file"], **options_of(entry["args"]), time_limit=2 if "at_most" in entry else None
    )
    stated = {key: entry[key] for key in ("length", "count", "inseparable_pairs", "short_pairs") if key in entry}
    assert {key: getattr(result, key) for key in stated} == stated
    assert result.lower_bound <= entry.get("at_most", result.length)


def test_no_point_of_the_barley_curve_is_worse_than_greedy():
    table = mintest.read_table(SHARED / "genotypes" / "barley.vcf.gz")
    blocks, greedy = np.zeros(len(table.rows), int), []
    for _ in range(6):
        left = 0
        for block in np.unique(blocks):
            for value in range(table.codes.max() + 1):
                alike = (table.codes[blocks == block] == value).sum(axis=0)
                left += alike * (alike - 1) // 2
        greedy.append(left.min())
        blocks = blocks * 3 + table.codes[:, left.argmin()]
    curve = mintest.best(table, 6, time_limit=3).curve
    assert all(point.unseparated_pairs <= most for point, most in zip(curve, greedy, strict=True))


SPARSE = json.loads((SHARED / "expected-sparse.json").read_text()) if SHARED.is_dir() else []
SLOW = ("power-685", "c432-300", "us-grid", "c880-1000.csv.gz --one", "pace-0[129]0")  # these are in the benchmark


@pytest.mark.parametrize(
    "entry",
    [
        entry
        for entry in SPARSE
        if "length" in entry and not re.search("|".join(SLOW), " ".join([entry["file"], *entry["args"]]))
    ],
    ids=lambda entry: " ".join([entry["file"], *entry["args"][-2:]]),
)
def test_sparse_tables(entry):
    result = mintest.solve(SHARED / entry["file"], **options_of(entry["args"]), limit=3)
    assert (result.length, result.lower_bound, result.count) == (entry["length"], entry["length"], entry.get("count"))


def test_the_audit_of_a_network():
    audit = mintest.audit(SHARED / "networks" / "power-494.csv.gz", id_column="failure", limit=1)
    assert (audit.exact.length, audit.proof.checked, audit.confirmed_by) == (226, "length", ["elimination"])


SUITES = json.loads((SHARED / "expected-suites.json").read_text()) if SHARED.is_dir() else []


@pytest.mark.parametrize("entry", SUITES[:4] + SUITES[5:], ids=lambda entry: " ".join(entry["args"]))
def test_suites(entry, monkeypatch):
    monkeypatch.chdir(SHARED)
    result = json.loads(run(entry.get("command", "solve"), entry["file"], *entry["args"], "--json").stdout)
    found = result["curve"][-1] if "curve" in result else result
    assert not result["partial"] and all(found[key] == entry[key] for key in entry.keys() & found.keys())
