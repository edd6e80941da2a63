"""A real Dask scheduler and two workers on loopback, one of them killed mid-run."""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from distributed import Client
from studies import CONFIG, outcomes

import mintest

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Cluster:
    def __init__(self, folder, processes):
        def start(*arguments):
            processes.append(subprocess.Popen([*DASK, *arguments, *LOOPBACK], cwd=folder, stderr=subprocess.DEVNULL))
            return processes[-1]

        card = folder / "scheduler.json"
        self.scheduler = start("scheduler", "--port", "0", "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        self.workers = {
            name: start("worker", self.address, "--nthreads", "1", "--no-nanny", "--name", name)
            for name in ("doomed", "spared")
        }

    def despite_a_death(self, work, victim=None):
        """The result of `work`, during which a worker or the `victim` is killed while tasks are under way."""
        with Client(self.address, set_as_default=False) as client, ThreadPoolExecutor() as pool:
            client.wait_for_workers(2, timeout=120)
            doomed = next(
                address for address, worker in client.scheduler_info()["workers"].items() if worker["name"] == "doomed"
            )
            running = pool.submit(work)
            wait_until(lambda: client.processing()[doomed])
            assert not running.done()
            (victim or self.workers["doomed"]).kill()
            return running.result()


@pytest.fixture
def cluster(tmp_path):
    processes = []
    try:
        yield Cluster(tmp_path, processes)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_an_experiment_equals_the_local_one(cluster, tmp_path, local_study, no_plots):
    (tmp_path / "study.toml").write_text(CONFIG)
    cluster.despite_a_death(
        lambda: mintest.experiment(tmp_path / "study.toml", tmp_path / "out", scheduler=cluster.address)
    )
    assert outcomes(tmp_path / "out") == local_study


def test_brought_heuristics_run_there_within_their_limit(cluster, tmp_path, no_plots):
    (tmp_path / "mine.py").write_text("import time\ndef slow(table): time.sleep(60)")
    config = {"grid": {"rows": 9, "columns": 8}, "limits": {"heuristic": 1}, "counterexamples": False}
    config["command"] = {"name": "program", "run": [sys.executable, "-c", "print(1)"]}
    heuristics = {"file": f"{tmp_path / 'mine.py'}:slow", "notebook": lambda table: table.columns}
    scores = mintest.experiment(config, tmp_path / "out", heuristics=heuristics, scheduler=cluster.address).heuristics
    assert (scores["file"].timeout, scores["notebook"].longer, scores["program"].shorter) == (1, 1, 1)
    assert not [child for worker in cluster.workers.values() for child in psutil.Process(worker.pid).children()]


def test_one_search_equals_the_local_one(cluster):
    table = mintest.random(300, 40, seed=1)
    spread, local = (
        cluster.despite_a_death(lambda: mintest.solve(table, scheduler=cluster.address)),
        mintest.solve(table),
    )
    assert (spread.status, spread.count, spread.tests, spread.shares) == (
        "complete",
        local.count,
        local.tests,
        local.shares,
    )


def test_losing_the_scheduler_keeps_the_partial_result(cluster):
    table = mintest.random(300, 64, seed=1)
    result = cluster.despite_a_death(lambda: mintest.solve(table, scheduler=cluster.address), cluster.scheduler)
    assert (result.status, result.partial, result.interrupted, result.scheduler_lost) == ("stopped", True, False, True)
    assert mintest.check(table, result.tests[0]).is_test and "the scheduler was lost" in str(result)
