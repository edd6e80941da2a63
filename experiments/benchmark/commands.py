"""Whole commands on large files: a real test suite, sparse covers of two sizes, and identifying samples."""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from league_peers import Model, linear_cpsat

import mintest
from mintest.readers.side_files.costs import with_costs

# A child's peak starts from its parent's size, so the command reads its own.
MEASURED = """
import atexit, re, sys
atexit.register(lambda: print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1], file=sys.stderr))
from mintest.cli import main
main()
"""
TOLERANCE, BUDGET, PEER_LIMIT = 5, 10, 60
SAMPLES, MARKERS = 10_000, 50


def whole(*arguments):
    """The faster of two runs, unless one is long."""
    runs = []
    while len(runs) < 2 and sum(runs) < 8:
        start = time.perf_counter()
        done = subprocess.run([sys.executable, "-c", MEASURED, *map(str, arguments), "--json"], capture_output=True)
        runs.append(time.perf_counter() - start)
    result = json.loads(done.stdout)
    if "samples" in result:
        answer = f"{sum(each['matches'] == [each['name']] for each in result['samples']):,} identified"
    else:
        answer = result["curve"][-1]["unseparated_pairs"] if "curve" in result else result.get("cost", result["length"])
    peak = int(done.stderr.split()[-1]) // 1024
    return {"seconds": min(runs), "megabytes": peak, "answer": answer, "timed_out": result.get("partial", False)}


def plain_cpsat(coverage, junit, budget):
    """A variable for each test and for each distinct line; reading is not timed. With a budget, its last point."""
    table, costs = with_costs(mintest.read_table(coverage), junit)
    lines = Counter(tuple(table.cells.listed[row].tolist()) for row in range(len(table.rows) - 1))
    tests, prices, weights = list(range(len(table.columns))), costs.units.tolist(), list(lines.values())
    left = list(range(len(tests), len(tests) + len(lines)))
    rows = [([*each, at], None, 1, None) for each, at in zip(lines, left, strict=True)]
    if budget:
        model = Model([0] * len(tests) + weights, [*rows, (tests, prices, 0, int(budget / costs.unit))])
    else:
        model = Model(prices + [0] * len(left), [*rows, (left, weights, 0, sum(weights) * TOLERANCE // 100)])
    start = time.perf_counter()
    value = linear_cpsat(model, PEER_LIMIT)
    answer = value and (round(value) if budget else float(round(value) * costs.unit))
    return {"seconds": time.perf_counter() - start, "answer": answer, "timed_out": value is None}


def write_cover(path, rows, columns, rng):
    """Five cells to a row, in columns of very unequal use; as in real suites, some rows have one column alone."""
    members = (columns * rng.random((rows, 6)) ** 3).astype(int) + 1
    lines = (" ".join(map(str, set(row if at % 5 else row[:1]))) for at, row in enumerate(members.tolist()))
    path.write_text(f"p hs {columns} {rows}\n" + "\n".join(lines) + "\n")


def write_calls(path, calls):
    header = ",".join(["name", *(f"m{at}" for at in range(MARKERS))])
    path.write_text("\n".join([header, *(f"r{at},{','.join(row)}" for at, row in enumerate(calls.tolist()))]))


def commands(run):
    record, rng = partial(run.record, "commands"), np.random.default_rng(run.data["seed"])
    coverage, junit = (
        run.options.shared / "data/suites" / name for name in ("networkx.coverage.gz", "networkx-junit.xml.gz")
    )
    solving = "solve", coverage, "--costs", junit, "--one"
    record("NetworkX, the cheapest cover", "ours", partial(whole, *solving))
    for name, arguments, budget in (
        (f"NetworkX, the cheapest that leaves {TOLERANCE}%", (*solving, "--tolerance", f"{TOLERANCE}%"), None),
        (f"NetworkX, ten budgets up to {BUDGET} s", ("best", coverage, "--costs", junit, "--budget", BUDGET), BUDGET),
    ):
        record(name, "ours", partial(whole, *arguments))
        record(name, "plain CP-SAT", partial(plain_cpsat, coverage, junit, budget))
    with tempfile.TemporaryDirectory() as folder:
        table, samples = Path(folder, "table"), Path(folder, "samples")
        for rows in (20_000, 200_000):
            write_cover(table, rows, rows // 10, rng)
            name = f"a cover of {rows:,} x {rows // 10:,}, with {5 * rows:,} cells"
            record(name, "ours", partial(whole, "solve", table, "--one", "--time-limit", 20))
        write_calls(table, calls := rng.choice(["A/A", "A/G", "G/G"], (SAMPLES, MARKERS)))
        write_calls(samples, np.where(rng.random(calls.shape) < 0.05, "--", np.char.replace(calls, "A/G", "G/A")))
        name = f"identify {SAMPLES:,} samples among {SAMPLES:,} rows, by {MARKERS} markers"
        record(name, "ours", partial(whole, "identify", table, samples))
