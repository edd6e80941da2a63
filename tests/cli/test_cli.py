"""The command as a user meets it: exit statuses, streams, files and Ctrl-C."""

import csv
import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from conftest import EXAMPLE1, EXAMPLE2, EXAMPLE2_INCLUDED, EXAMPLES, run

import mintest


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    path = tmp_path_factory.mktemp("hard") / "hard.csv"
    assert run("random", 300, 120, "--seed", 1, "-o", path).returncode == 0
    return path


def test_the_json_contract():
    done = run("audit", "-", "--json", "--limit", 1, input=EXAMPLE1.read_text())
    audit = json.loads(done.stdout)
    exact = {
        "format": 1,
        "status": "complete",
        "length": 7,
        "lower_bound": 7,
        "count": 9,
        "truncated": True,
        "inseparable_pairs": 0,
    }
    exact |= {
        "tests": [["x1", "x2", "x4", "x5", "x6", "x8", "x10"]],
        "mandatory": ["x5", "x8", "x10"],
        "engine": "search",
    }
    proposal = {
        "estimate": 7,
        "estimates": {"product": 7, "product-next": 8, "power": 7},
        "length_error": 0,
        "precision": 1,
        "recall": 1,
    }
    corrected = {
        "status": "complete",
        "length": 7,
        "count": 9,
        "corrections": 0,
        "subsets_checked": 56,
        "precision": 1,
        "recall": 1,
    }
    for name, expected in {"exact": exact, "proposal": proposal, "corrected": corrected}.items():
        assert {key: audit[name][key] for key in expected} == expected
    assert (done.returncode, audit["format"], audit["confirmed_by"], set(audit["exact"]["seconds"])) == (
        0,
        1,
        ["cpsat", "sat"],
        {"read", "solve"},
    )
    assert "read standard input: 25 rows, 10 columns" in done.stderr


def test_refuted_claims_and_tests_exit_1():
    done = run("audit", EXAMPLE2, "--include", EXAMPLE2_INCLUDED, "--claims", EXAMPLES / "example2-claimed.txt")
    assert done.returncode == 1 and "rows s33 and s55" in done.stdout
    assert run("check", EXAMPLE1, "--test", "x1,x2").returncode == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.csv"], "absent.csv: cannot be read"),
        (["solve", EXAMPLE1, "--include", "nope"], "no column is named 'nope'"),
        (["solve", EXAMPLE1, "--engine", "magic"], "no engine is named"),
        (["solve", EXAMPLE1, "--time-limit", "-1"], "time limit"),
        (["solve", EXAMPLE1, "--max-length", "3"], "needs --dead-end"),
        (["solve", EXAMPLE1, "--output", EXAMPLE1], "would be lost"),
        (["solve", EXAMPLE1, "--output", "absent/tests.csv"], "folder does not exist"),
        (["solve", EXAMPLE1, "--exclude", "x5", "--strict"], "(s2, s25)"),
        (["audit", EXAMPLE1, "--dead-end"], "needs --claims"),
        (["certify", EXAMPLE1, "--out", "unused", "--dead-end"], "not dead-end lists"),
        (["certify", EXAMPLE1, "--out", "unused", "--distance", "2", "--proof", "drat"], "does not cover --distance"),
        (["random", 9, 3], "only 8 distinct rows"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(arguments, message):
    done = run(*arguments)
    errors = [line for line in done.stderr.splitlines() if not line.startswith(("read ", "compiling"))]
    assert (done.returncode, done.stdout, len(errors)) == (2, "", 1)
    assert message in errors[0]


def test_help_imports_no_solver():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "mintest", "--help"], capture_output=True, text=True
    )
    assert "audit" in done.stdout and "mintest.verbs.audit" in done.stderr
    assert not any(name in done.stderr for name in ("numba", "ortools", "pysat", "matplotlib", "pandas"))
    assert run("--version").stdout == f"mintest {mintest.__version__}\n"


def test_random_matrices_are_seeded_and_distinct():
    first, again = (run("random", 16, 4, "--density", 0.02, "--seed", 5).stdout for _ in range(2))
    assert first == again and len({line.split(",", 1)[1] for line in first.splitlines()[1:]}) == 16
    assert abs(mintest.random(200, 200, density=0.2, seed=1).codes.mean() - 0.2) < 0.01


def test_names_stay_text(tmp_path):
    names = ["=1+1", "@cmd", "\x1b[31mred", 'a,"b"']
    with open(tmp_path / "table.csv", "w", newline="") as file:
        csv.writer(file).writerows([names, *np.eye(5, 4, dtype=int).tolist()])
    done = run("solve", tmp_path / "table.csv", "--output", tmp_path / "tests.csv")
    assert "\x1b" not in done.stdout + done.stderr and "\\x1b[31mred" in done.stdout
    assert list(csv.reader((tmp_path / "tests.csv").read_text().splitlines())) == [["'=1+1", "'@cmd", *names[2:]]]
    assert mintest.audit(tmp_path / "table.csv", claims=tmp_path / "tests.csv", confirm="none").recall == 1


def test_output_streams_every_test(tmp_path):
    done = run("solve", EXAMPLES / "random-50x20-p50.txt", "--dead-end", "--output", tmp_path / "tests.jsonl")
    tests = {tuple(json.loads(line)) for line in (tmp_path / "tests.jsonl").read_text().splitlines()}
    assert (done.returncode, len(tests), os.listdir(tmp_path)) == (0, 10_378, ["tests.jsonl"])


def test_a_huge_output_is_announced_and_ends_in_whole_lines(tmp_path):
    rows = np.eye(41, 40, dtype=int)
    np.save(tmp_path / "twins.npy", np.hstack([rows, rows]))
    done = run("solve", tmp_path / "twins.npy", "--output", tmp_path / "tests.csv", "--time-limit", 1)
    assert done.returncode == 3 and "writing 1,099,511,627,776 tests, about" in done.stderr and "PARTIAL" in done.stderr
    assert {line.count(",") for line in (tmp_path / "tests.csv").read_text().splitlines()} == {39}


@pytest.mark.parametrize("engine", ["auto", "cpsat", "sat"])
def test_the_time_limit_gives_a_partial_result(hard, engine):
    done = run("solve", hard, "--engine", engine, "--time-limit", 1, "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["partial"], result["count"]) == (3, "stopped", True, None)
    assert 9 <= result["lower_bound"] < result["length"] == len(result["tests"][0])
    assert mintest.check(hard, result["tests"][0]).is_test


def test_a_count_that_is_cut_short_keeps_the_length_and_some_tests():
    result = mintest.solve(mintest.random(17, 900, seed=0), time_limit=1.5, limit=5)
    assert (result.status, result.length, result.count, result.partial, len(result.tests)) == (
        "optimal",
        5,
        None,
        True,
        5,
    )
    assert f"at least {result.found:,}" in str(result)


@pytest.mark.parametrize(
    "arguments",
    [["solve"], ["solve", "--engine", "cpsat"], ["solve", "--engine", "sat"], ["audit"], ["explain"]],
    ids=" ".join,
)
def test_ctrl_c_gives_a_partial_result(hard, arguments):
    def with_default_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "preexec_fn": with_default_ctrl_c}
    eager = "from mintest.cli import console, main; console.FIRST_PROGRESS = console.LOGGED_PROGRESS = 0.5; main()"
    with subprocess.Popen([sys.executable, "-c", eager, *arguments, hard, "--json"], **pipes) as process:
        progress = next(line for line in process.stderr if "between" in line or "subsets" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    assert progress.startswith("[")
    assert (process.returncode, result["interrupted"], result.get("exact", result)["status"]) == (130, True, "stopped")
