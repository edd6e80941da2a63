"""One timing. It runs in a process of its own, forked from one that has loaded the kernels.

A time runs from the table in memory to the answer. Short runs are repeated, and the fastest counts.
"""

import importlib
import logging
import resource
import sys
import tempfile
import threading
import time
import warnings
from functools import partial
from pathlib import Path

import league_peers
import numpy as np
import panel_peers
import peers
import sparse_peers
import tables

import mintest
from mintest.engines import METHODS
from mintest.hitting.finding.greedy import greedy_test
from mintest.hitting.rows.separation import Separator
from mintest.readers.side_files.costs import with_costs
from mintest.runtime.budget import Budget

REPEAT_SECONDS = 1
MOST_REPEATS = 5
SHOWN_COLUMNS = 35  # a longer test is checked, but not stored
OURS = ("auto", "search", "cpsat", "sat")


def make_table(source):
    if "file" in source:
        return mintest.read_table(source["file"], **source.get("reading", {}))
    if "kind" in source:
        matrix, reading = getattr(tables, source["kind"])(source["rows"], source["seed"])
        return mintest.read_table(matrix, **reading)
    return mintest.random(source["rows"], source["columns"], density=source["density"], seed=source["seed"])


def _result(solution):
    if solution.partial:
        return {"timed_out": True, "lower": solution.lower_bound, "upper": solution.length}
    return {"length": solution.length, "count": solution.count}


def _solve(job, table):
    question = {key: job[key] for key in ("one", "dead_end", "distance", "threads") if key in job}
    return mintest.solve(table, engine=job["solver"], limit=20, time_limit=job["limit"], **question)


def _timed(work):
    start = time.perf_counter()
    return work(), round(time.perf_counter() - start, 5)


def answer(job, table, ready):
    """The length and the count."""
    solver, one = job["solver"], job.get("one", False)
    if solver == "baseline":
        baseline = peers.load_baseline(job["shared"])
        work = lambda: dict(zip(("length", "count"), baseline.solve(table.codes), strict=False))  # noqa: E731
    elif solver == "hpivalid":
        algorithm = peers.hpivalid(table)
        ready()
        seconds = _timed(algorithm.execute)[1]
        return {"count": len(algorithm.get_uccs()), "seconds": seconds}
    elif solver == "greedy":
        separator, ones = Separator(table, job.get("distance", 1)), np.ones(len(table.columns), np.int64)
        work = lambda: {"upper": len(greedy_test(separator, ones, Budget(None)))}  # noqa: E731
    elif hasattr(sparse_peers, solver):
        peer, clauses = getattr(sparse_peers, solver), sparse_peers.absorbed(table)
        peer([[0, 1]])
        work = lambda: {"length": peer(clauses)}  # noqa: E731
    elif solver in OURS:
        mintest.solve(mintest.random(6, 4, seed=0), engine=solver)
        work = lambda: _result(_solve(job, table))  # noqa: E731
    else:
        getattr(peers, solver)(mintest.random(6, 4, seed=0), one)
        work = lambda: dict(zip(("length", "count"), getattr(peers, solver)(table, one), strict=True))  # noqa: E731
    ready()
    times = []
    while sum(times) < job.get("repeat_seconds", REPEAT_SECONDS) and len(times) < MOST_REPEATS:
        result, seconds = _timed(work)
        times.append(seconds)
    return result | {"seconds": min(times)}


def _ours_in_league(job, table, costs):
    question = {key: value for key, value in job["question"].items() if key != "costs"}
    limits = {"time_limit": job["limit"], "threads": job["threads"]}
    if "length" in question:
        curve = mintest.best(table, question["length"], **limits)
        lower, upper, found = (
            curve.curve[-1].lower_bound,
            curve.curve[-1].unseparated_pairs,
            {"timed_out": curve.partial},
        )
    else:
        result = mintest.solve(table, costs=costs, limit=1, **question, **limits)
        lower, upper = (
            (int(result.cost_lower_bound), int(result.cost)) if costs else (result.lower_bound, result.length)
        )
        found = {"timed_out": result.partial, "count": result.count, "by": result.engine}
    return found | {"lower": lower, "upper": upper, "length": upper if lower == upper else None}


def league(job, table, ready):
    """`length` is the optimum, whatever the question. A method alone has the root and local search with it."""
    solver, given = job["solver"], job["question"].get("costs")
    drawn = np.random.default_rng(0).integers(1, 1 + given if isinstance(given, int) else 2, len(table.columns))
    units = (with_costs(table, given)[1].units if isinstance(given, str) else drawn).tolist()
    if peer := getattr(league_peers, solver, None):
        models = league_peers.models_of(table, units, job["question"])
        peer(league_peers.Model([1, 1], [([0, 1], [1, 1], 1, 2)]), 1.0)
        ready()
        value, seconds = _timed(lambda: league_peers.optimum(peer, models, job["limit"]))
        exact = value is not None and solver != "relaxation"
        return {
            "seconds": seconds,
            "timed_out": value is None,
            "value": value,
            "length": round(value) if exact else None,
        }
    if solver != "auto":
        METHODS[:] = [each for each in METHODS if each.name in (solver.split()[0], "root", "local")]
    importlib.import_module("mintest.engines.solvers.optimising")
    ready()
    costs, times = given and dict(zip(table.columns, units, strict=True)), []
    try:
        while sum(times) < REPEAT_SECONDS / 2 and len(times) < MOST_REPEATS:
            result, seconds = _timed(lambda: _ours_in_league(job, table, costs))
            times.append(seconds)
    except mintest.DisagreementError as error:
        if solver == "auto" or "no method suits" not in str(error):
            raise
        return {"timed_out": True, "seconds": 0}
    return result | {"seconds": min(times)}


def threads(job, table, ready):
    """The fastest of three runs on one thread, and on two."""
    ready()
    runs = [_timed(partial(_solve, job | {"threads": count}, table)) for count in (1, 2) * 3]
    if len({(solution.length, solution.count, solution.tests[0]) for solution, _ in runs}) > 1:
        raise AssertionError("the answer depends on the threads")
    one, two = (min(seconds for _, seconds in runs[start::2]) for start in range(2))
    return _result(runs[0][0]) | {"seconds": one, "two": two}


def _our_course(job, table, note):
    """The progress log hands out the answer as it grows."""
    answers, done, log = [], threading.Event(), logging.getLogger("mintest.progress")
    log.setLevel(logging.INFO)
    log.addFilter(lambda record: answers.append(record.args[0]))

    def watch():
        while not done.wait(0.01):
            if answers and answers[-1].problem:
                note(answers[-1].lower, answers[-1].upper)

    (watcher := threading.Thread(target=watch)).start()
    solution = _solve(job | {"one": True}, table)
    done.set()
    watcher.join()
    note(solution.lower_bound, solution.length)
    return _result(solution) | {"test": solution.tests[0], "effort": solution.effort}


def course(job, table, ready):
    """The bounds on the length as time passes."""
    peer, distance, points = getattr(panel_peers, job["solver"], None), job.get("distance", 1), [(0, 0, None)]
    if peer:
        pairs, small = panel_peers.required_pairs(table), mintest.random(20, 12, seed=0)
        list(peer(small, panel_peers.required_pairs(small), 1, time.perf_counter() + 0.01))
        list(peer(small, panel_peers.required_pairs(small), 1, time.perf_counter() + 0.1))
    ready()
    start = time.perf_counter()

    def note(lower, upper):
        _, least, best = points[-1]
        bounds = max(least, lower or 0), min(filter(None, (best, upper)), default=None)
        if bounds != (least, best):
            points.append((round(time.perf_counter() - start, 3), *bounds))

    result = {} if peer else _our_course(job, table, note)
    for bounds in peer(table, pairs, distance, start + job["limit"]) if peer else ():
        note(*bounds)
    seconds = round(time.perf_counter() - start, 3)
    if not peer and not mintest.check(table, result["test"], distance=distance).is_test:
        raise AssertionError("the test that was found fails its check")
    if len(result.get("test", ())) > SHOWN_COLUMNS:
        del result["test"]
    return result | {"course": points[1:], "seconds": seconds}


def proof(job, table, ready):
    ready()
    with tempfile.TemporaryDirectory() as folder:
        solution, seconds = _timed(lambda: mintest.certify(table, folder, proof="tree", one=job["one"], limit=1))
        verification, checking = _timed(lambda: mintest.verify(table, folder))
        size = sum(path.stat().st_size for path in Path(folder).iterdir())
    if not verification.valid:
        raise AssertionError(verification.reason)
    searching = round(solution.seconds["solve"], 5)
    return _result(solution) | {
        "seconds": searching,
        "writing": round(seconds - searching, 5),
        "checking": checking,
        "bytes": size,
    }


def audit(job, table, ready):
    ready()
    result, seconds = _timed(lambda: mintest.audit(table, time_limit=job["limit"], limit=20))
    method = round(result.corrected.seconds, 3) if result.corrected.status == "complete" else None
    searching = round(result.exact.seconds["solve"], 3)
    return {
        "seconds": seconds,
        "searching": searching,
        "method": method,
        "proof": result.proof.checked,
        "by": result.confirmed_by,
    }


def reading(job, _, ready):
    ready()
    table, seconds = _timed(lambda: mintest.read_table(job["path"]))
    return {"seconds": seconds, "calls": table.codes.size}


def run(job, pipe):
    warnings.simplefilter("ignore")
    table = make_table(job["source"]) if job["source"] else None
    result = globals()[job["task"]](job, table, lambda: pipe.send("ready"))
    result |= {"read": round(table.account.seconds, 3)} if table else {}
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    pipe.send(result | {"megabytes": megabytes})
