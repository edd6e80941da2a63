"""What a released version stored must open in every later one. Add fixtures to tests/stored; never change one."""

import json
import pickle
import re
import shutil

import pytest
from conftest import EXAMPLE1, EXAMPLE2, ROOT, SAMPLES

import mintest

STORED = ROOT / "tests" / "stored"


def holds(now, then):
    """Later versions may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    return len(now) == len(then) and all(map(holds, now, then)) if isinstance(then, list) else now == then


KINDS = "solve costs dead-end audit claims check explain best tolerance distance inspect cover identify"


@pytest.mark.parametrize("name", KINDS.split())
def test_results_open_whole(name):
    result = mintest.load_result(STORED / f"{name}-1.json")
    assert holds(result.to_dict(), json.loads((STORED / f"{name}-1.json").read_text()))
    assert re.search(r"matches s3, s15" if name == "identify" else r"\bx\d", str(result))


def test_a_stored_result_serves_as_claims_and_as_a_page():
    assert mintest.audit(EXAMPLE1, claims=STORED / "solve-1.json", confirm="none").recall == 1
    assert "is exact" in mintest.load_result(STORED / "audit-1.json").to_html()


def test_a_certificate():
    verification = mintest.verify(EXAMPLE2, STORED / "certificate-1")
    assert (verification.valid, verification.length, verification.count) == (True, 8, 3)


def test_a_certificate_with_a_tree_proof():
    verification = mintest.verify(EXAMPLE2, STORED / "certificate-2")
    assert (verification.valid, verification.count, verification.proofs) == (True, 3, ["tree", "drat"])


def test_a_certificate_with_cores():
    verification = mintest.verify(STORED / "ring.csv.gz", STORED / "certificate-3")
    assert (verification.valid, verification.length, verification.count) == (True, 48, 3)
    assert verification.proofs == ["tree", "cores"]


def test_a_certificate_with_said_meanings():
    verification = mintest.verify(EXAMPLE1, STORED / "certificate-4")
    assert (verification.valid, verification.settings) == (True, {"cover": True, "positive": ["0"]})


def test_a_certificate_of_a_table_that_is_now_read_differently():
    table = SAMPLES / "nocall_NN.csv"
    verification = mintest.verify(table, STORED / "certificate-1-no-calls")
    assert verification.valid and "old reading" in str(verification)
    assert verification.length < mintest.solve(table).length
    assert not mintest.verify(SAMPLES / "allele_order.csv", STORED / "certificate-1-no-calls").valid


def test_an_experiment_resumes(tmp_path):
    folder = shutil.copytree(STORED / "experiment-1", tmp_path / "study")
    lines = (folder / "records.jsonl").read_text().splitlines(keepends=True)
    (folder / "records.jsonl").write_text("".join(lines[:-1]))
    assert mintest.experiment(folder / "config.toml", folder, workers=1).recorded == len(lines)
    now, then = (json.loads(line) for line in ((folder / "records.jsonl").read_text().splitlines()[-1], lines[-1]))
    assert [now[key] for key in ("id", "length", "count")] == [then[key] for key in ("id", "length", "count")]


@pytest.mark.parametrize("name", ["experiment-1-heuristics", "experiment-2"])
def test_an_experiment_keeps_its_scores_and_takes_a_mended_heuristic(tmp_path, name, no_plots):
    folder = shutil.copytree(STORED / name, tmp_path / "study")
    scores = mintest.experiment(None, folder).heuristics
    assert (scores["mine:few"].not_a_test, scores["mine:broken"].error, scores["mine:slow"].timeout) == (3, 3, 3)
    assert (scores["mine:few"].counterexample is None) == ("-1" in name)
    (folder / "mine.py").write_text("few = broken = slow = lambda table: table.columns")
    assert mintest.experiment(folder / "config.toml", folder).heuristics["mine:broken"].longer == 3


def test_a_newer_format_is_refused_by_name(tmp_path):
    (tmp_path / "result.json").write_text('{"format": 99}')
    with pytest.raises(mintest.InputError, match="format 99"):
        mintest.load_result(tmp_path / "result.json")


@pytest.mark.filterwarnings("ignore:Trying to unpickle")
def test_pickles_of_the_first_release():
    solution, audit, selector = pickle.loads((STORED / "pickles-1.pickle").read_bytes())
    assert (solution.to_dict()["count"], selector.get_support().sum()) == (9, 7)
    assert "is exact" in str(audit) and "is exact" in audit.to_html()
