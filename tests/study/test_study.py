"""Experiments: seeds, resuming and refusals."""

import csv
import json
import os
import signal
import subprocess
import time

import numpy as np
import pytest
from conftest import MINTEST, ROOT, run
from oracle import Case
from studies import CONFIG, outcomes

import mintest
from mintest.study.matrices import Cell
from mintest.study.statistics import median, share


def configured(folder, text):
    (folder / "study.toml").write_text(text)
    return folder / "study.toml"


def test_the_smoke_study_and_its_summary(tmp_path):
    done = run("experiment", ROOT / "experiments" / "smoke.toml", "--out", tmp_path, "--json")
    assert (done.returncode, json.loads(done.stdout)["recorded"], json.loads(done.stdout)["unfinished"]) == (0, 65, 0)
    assert sum(
        int(row["confirmed"]) for row in csv.DictReader((tmp_path / "summary.csv").read_text().splitlines())
    ) in (32, 33)
    made = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    for name in made.keys() - {"study.json", "records.jsonl"}:
        (tmp_path / name).unlink()
    mintest.experiment(None, tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == made

    record = outcomes(tmp_path)["25x14-p0.2/3"]
    matrix = run("experiment", ROOT / "experiments" / "smoke.toml", "--case", record["id"]).stdout
    length, tests = Case([line.split(",")[1:] for line in matrix.splitlines()[1:]]).cheapest_tests()
    assert (record["length"], record["count"]) == (length, len(tests))


def test_resuming_after_a_kill_and_a_torn_line(tmp_path, local_study, no_plots):
    config, records = configured(tmp_path, CONFIG), tmp_path / "out" / "records.jsonl"
    with subprocess.Popen(
        [*MINTEST, "experiment", config, "--out", records.parent, "--workers", "1"], stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (records.exists() and records.read_text().count("\n") > 2):
            time.sleep(0.005)
        process.kill()
    records.write_bytes(records.read_bytes()[:-20])
    assert 0 < len(outcomes(records.parent)) < len(local_study)
    assert run("experiment", config, "--out", records.parent).returncode == 0
    assert outcomes(records.parent) == local_study and records.read_text().count("\n") == len(local_study)

    before = records.read_bytes()
    done = run("experiment", configured(tmp_path, CONFIG.replace("seed = 3", "seed = 4")), "--out", records.parent)
    assert done.returncode == 2 and "differs in seed" in done.stderr and records.read_bytes() == before


def test_a_case_that_kills_its_worker_is_tried_again(tmp_path, no_plots):
    def kills_twice(table):
        with open(tmp_path / table.description[-1], "a") as file:
            file.write(".")
            times = file.tell()
        if table.description.endswith("/2") or times <= 2:
            os.kill(os.getppid(), signal.SIGKILL)
        return 4

    config = {"repeats": 2, "counterexamples": False, "grid": {"rows": 12, "columns": 9}}
    result = mintest.experiment(config, tmp_path / "out", heuristics={"kills": kills_twice})
    assert (result.recorded, result.unfinished, result.heuristics["kills"].cases) == (2, 1, 1)
    assert "| unfinished: failed | 1 |" in (tmp_path / "out" / "summary.md").read_text()


def test_two_studies_have_their_own_module_of_one_name(tmp_path, no_plots):
    for length in (3, 5):
        (folder := tmp_path / str(length)).mkdir()
        config = configured(
            folder, f"heuristics = ['mine:guess', 'mine:only_{length}']\n[[grid]]\nrows = 6\ncolumns = 5\n"
        )
        (folder / "mine.py").write_text(f"guess = only_{length} = lambda table: {length}")
        mintest.experiment(config, folder / "out", workers=1)
        assert outcomes(folder / "out")["6x5-p0.5/1"]["heuristics"]["mine:guess"] == {"length": length}


def test_cases_that_run_out_of_time_are_shown(tmp_path):
    result = mintest.experiment(
        configured(tmp_path, "[limits]\nexact = 0.2\n[[grid]]\nrows = 300\ncolumns = 64\n"), tmp_path / "out", workers=1
    )
    assert result.unfinished == 1 and "| 300x64-p0.5 | 1 | 1 |" in (tmp_path / "out" / "summary.md").read_text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("repeat = 3", "unknown key 'repeat' \\(did you mean 'repeats'"),
        ("[[grid]]\nrows = [9]\ncolumns = [3]", "9x3-p0.5 is impossible"),
        ("[[grid]]\nrows = 4\ncolumns = 4\ndensity = 1.5", "between 0 and 1"),
        ("[[grid]]\nrows = 4\ncolumns = 4\ntwins = 3", "planted"),
        ("[[grid]]\nrows = 'many'\ncolumns = 4", "rows needs"),
        ("seed = 1", "there is no case"),
        ("[[file]]\npath = 'absent.csv'", "cannot be read"),
        ("heuristics = ['absent:f']\n[[grid]]\nrows = 4\ncolumns = 4", "cannot be loaded"),
        ("starts = ['guess']\n[[grid]]\nrows = 4\ncolumns = 4", "no estimate is named"),
        ("seed = = 1", "not valid TOML"),
    ],
)
def test_a_wrong_configuration_is_refused_before_any_work(tmp_path, text, message):
    with pytest.raises(mintest.InputError, match=message):
        mintest.experiment(configured(tmp_path, text), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    "cell", [Cell(20, 14, (0.2, 0.5), 4, 3), Cell(8, 4, (0.5, 0.5), 2, 1), Cell(4, 9, (0.5, 0.5), 3, 0)], ids=str
)
def test_planted_columns_are_there(cell, seed):
    matrix = cell.matrix(np.random.default_rng(seed))
    assert matrix.shape == (cell.rows, cell.columns) and len(np.unique(matrix, axis=0)) == cell.rows
    assert len(Case(matrix.tolist()).mandatory()) >= cell.mandatory
    assert len(np.unique(matrix ^ matrix[0], axis=1).T) <= cell.columns - cell.twins


def test_intervals():
    assert share([True] * 81 + [False] * 182) == pytest.approx((0.308, 0.2553, 0.3662), abs=1e-4)
    assert median(range(1, 101)) == (50.5, 40, 61)


def test_the_calibrated_estimate_on_new_sizes():
    tables = [
        mintest.random(rows, columns, density=density, seed=rows)
        for rows in (18, 45, 90)
        for columns in (16, 23)
        for density in (0.12, 0.4)
    ]
    errors = [mintest.audit(table, estimate="calibrated", confirm="none").proposal.length_error for table in tables]
    assert np.abs(errors).max() <= 1 and np.abs(errors).mean() <= 0.35
