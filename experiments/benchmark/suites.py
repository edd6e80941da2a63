"""What is timed on which tables. Each suite is a function of the run."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from pathlib import Path

import limits as time_limits
import tables
from commands import commands
from league import league
from tables import reading_options

import mintest

ROOT = Path(__file__).parents[2]
PEERS = ["plain_cpsat", "plain_sat", "hitman"]
FRESH = [(80, 28, 0.5), (40, 45, 0.15), (150, 36, 0.3), (400, 34, 0.5), (70, 55, 0.2), (250, 35, 0.5), (70, 58, 0.5)]
LONG = [(100, 80, 0.5), (300, 46, 0.5), (1000, 40, 0.5), (150, 50, 0.3), (100, 68, 0.1), (10_000, 32, 0.5)]
IMPORTS = "import numpy, numba"
MINUTE = 60
EQUAL_TIME = 5  # for the peers on wide tables
SPARSE_PEERS, SPARSE_TIME = ["rc2", "linear_cpsat", "highs"], 10
OUT_OF_REACH = 20  # for a table whose proof is hopeless


def shared_tables(run):
    """Name, source, whether one test is enough, and the expected answer."""
    data = run.options.shared / "data"
    for entry in [
        *json.loads((data / "expected.json").read_text()),
        {"file": "random/random-40x100-p50.txt", "args": []},
    ]:
        name = Path(entry["file"]).stem.removeprefix("random-") + (
            ", classes" if "--class-column" in entry["args"] else ""
        )
        yield (
            name,
            {"file": str(data / entry["file"]), "reading": reading_options(entry["args"])},
            "--one" in entry["args"],
            entry,
        )


def random_tables(run):
    """The shared and fresh matrices that the baseline can take."""
    for name, source, _, _ in shared_tables(run):
        if "/random/" in source["file"] and name != "40x100-p50":
            yield name, source
    for rows, columns, density in FRESH:
        yield f"{rows}x{columns}-p{round(100 * density)} (fresh)", run.random(rows, columns, density)


def hard_tables(run):
    data = run.options.shared / "data"
    for entry in json.loads((data / "expected-next.json").read_text()):
        if "at_most" in entry or "german" in entry["file"]:
            name = Path(entry["file"]).name.partition(".")[0] + ", classes" * ("--class-column" in entry["args"])
            yield name, {"file": str(data / entry["file"]), "reading": reading_options(entry["args"])}


def baseline(run):
    for name, source in random_tables(run):
        for label in ("baseline", "search", "search/2"):
            run.time("tables", name, source, label, limit=10 * MINUTE, repeat_seconds=2)


def avx2(run):
    """The same processor with its wider vectors switched off."""
    for name, source in random_tables(run):
        if 0.1 <= run.time("tables", name, source, "baseline", limit=10 * MINUTE)["seconds"] < 10:
            for label in ("baseline", "search"):
                run.time("avx2", name, source, label, limit=10 * MINUTE)


def peers(run):
    for name, source, one, expected in shared_tables(run):
        run.record(
            "tables",
            name,
            "expected",
            lambda entry=expected: {key: entry[key] for key in ("length", "count") if key in entry},
        )
        for label in ("auto/2", "cpsat", "sat", *PEERS):
            run.time("tables", name, source, label, one=one)


def dead_ends(run):
    for name, source, _, expected in shared_tables(run):
        if "dead_end_count" in expected:
            run.record("dead_ends", name, "expected", lambda entry=expected: {"count": entry["dead_end_count"]})
            for label in ("hpivalid", "search", "search/2"):
                run.time("dead_ends", name, source, label, limit=2 * MINUTE, dead_end=True)


def panels(run):
    for name, source in hard_tables(run):
        limit = OUT_OF_REACH if name in ("barley", "maize") else MINUTE
        run.time("panels", name, source, "auto/2", limit=limit, task="course")
        for label in ("plain_swaps", "growing_highs", "growing_cpsat"):
            run.time("panels", name, source, label, limit=EQUAL_TIME, task="course")


def sparse_tables(run):
    """Name, source and the expected answer."""
    data = run.options.shared / "data"
    for entry in json.loads((data / "expected-sparse.json").read_text()):
        asked = "".join(f", {flag[2:]}" for flag in entry["args"] if flag in ("--against", "--cover"))
        source = {"file": str(data / entry["file"]), "reading": reading_options(entry["args"])}
        yield Path(entry["file"]).name.removesuffix(".gz").rpartition(".")[0] + asked, source, entry


def sparse(run):
    """One test, beside the peers. Then its course, its proof and the count."""
    for name, source, expected in sparse_tables(run):
        run.record(
            "sparse",
            name,
            "expected",
            lambda entry=expected: {"length": entry.get("length"), "at_most": entry.get("at_most")},
        )
        ours = run.time("sparse", name, source, "auto/2", limit=SPARSE_TIME, task="course")
        for label in SPARSE_PEERS:
            run.time(
                "sparse",
                name,
                source,
                label,
                limit=OUT_OF_REACH if name == "power-us-grid" and label == "rc2" else None,
                repeat_seconds=0.3,
            )
        if not ours.get("timed_out"):
            run.time("sparse_proofs", name, source, "auto/2", limit=MINUTE, task="proof", one=True)
        if "count" in expected:
            run.record("counts", name, "expected", lambda entry=expected: {"count": entry["count"]})
            run.time("counts", name, source, "auto/2", limit=MINUTE, repeat_seconds=0.3)


def counts(run):
    run.time(
        "counts", "german-credit, classes", dict(hard_tables(run))["german-credit, classes"], "auto/2", limit=MINUTE
    )
    run.time(
        "counts",
        "chlamydia",
        {"file": str(run.options.shared / "data/genotypes/chlamydia.fasta.gz")},
        "auto/2",
        limit=MINUTE,
    )


def distance(run):
    sources = {name: source for name, source, _, _ in shared_tables(run)} | dict(hard_tables(run))
    for name in ("AppleGenotypes", "barley", "100x30-p50"):
        run.time("distance", name, sources[name], "greedy", limit=MINUTE, distance=2)
        for label in ("auto/2", "growing_highs"):
            run.time("distance", name, sources[name], label, limit=EQUAL_TIME, task="course", distance=2)


def proofs(run):
    for name, source, one, _ in [*shared_tables(run), ("100x100-p50 (fresh)", run.random(100, 100), False, None)]:
        run.time("proofs", name, source, "auto/2", limit=10 * MINUTE, task="proof", one=one)


def audits(run):
    for name, source in random_tables(run):
        if name in ("100x40-p50", "100x60-p50", "300x40-p50", "1000x36-p50"):
            run.time("audits", name, source, "auto/2", limit=MINUTE, task="audit")
    for name, source, _ in sparse_tables(run):
        if name in ("power-494", "power-1138"):
            run.time("audits", name, source, "auto/2", limit=MINUTE, task="audit")


def reading(run):
    barley = run.options.shared / "data/genotypes/barley.vcf.gz"
    run.time("reading", "barley.vcf.gz", None, "auto", limit=MINUTE, task="reading", path=barley)
    with tempfile.TemporaryDirectory() as folder:
        tables.repeat_vcf(barley, path := Path(folder) / "ten.vcf.gz", 10)
        run.time("reading", "its records ten times", None, "auto", limit=MINUTE, task="reading", path=path)


def width(run):
    """The first columns of one matrix, so that only the width changes."""
    matrix = mintest.random(100, 68, seed=run.data["seed"]).codes
    with tempfile.TemporaryDirectory() as folder:
        for columns in range(63, 67):
            path = Path(folder) / "matrix.txt"
            path.write_text("".join(" ".join(map(str, row[:columns])) + "\n" for row in matrix.tolist()))
            run.time("width", str(columns), {"file": str(path)}, "search", limit=MINUTE)


def scale(run):
    for kind, sizes in (
        ("parity", (100_000, 1_000_000)),
        ("counter", (2**17, 2**20)),
        ("coverage", (100_000, 1_000_000)),
        ("genotypes", (2000,)),
    ):
        for rows in sizes:
            source = {"kind": kind, "rows": rows, "seed": run.data["seed"]}
            for label in ("auto/2", "greedy") if kind == "genotypes" else ("auto/2",):
                run.time("scale", f"{kind}, {rows:,} rows", source, label, limit=10 if kind == "genotypes" else MINUTE)


def threads(run):
    """Searches of about a second or more. One thread and two take turns, since the host's speed drifts."""
    hard = dict(hard_tables(run))
    cases = {f"{r}x{c}-p{round(100 * p)}": ({"rows": r, "columns": c, "density": p, "seed": 1}, {}) for r, c, p in LONG}
    cases |= {f"{name}, one test": (hard[name], {"one": True}) for name in ("wheat", "german-credit, classes")}
    cases["100x33-p50, dead-end tests"] = {"rows": 100, "columns": 33, "density": 0.5, "seed": 1}, {"dead_end": True}
    for name, (source, question) in cases.items():
        run.time("threads", name, source, "auto", limit=MINUTE, task="threads", **question)


def waiting(run):
    """Whole commands, from bytecode as after `pip install`. Each is the fastest of some rounds through all of them."""

    def seconds(*arguments, cache=""):
        start = time.perf_counter()
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, check=True)
        return time.perf_counter() - start

    def measure():
        compileall.compile_dir(Path(mintest.__file__).parent, quiet=1)
        times = defaultdict(list)
        for command in ["solve", "audit"] * 3:
            arguments = "-m", "mintest", command, ROOT / "examples" / "example1.csv"
            with tempfile.TemporaryDirectory() as cache:
                times[f"a first {command} of example 1"].append(seconds(*arguments, cache=cache))
                times[f"a later {command}"] += [seconds(*arguments, cache=cache) for _ in range(2)]
            times[IMPORTS] += [seconds("-c", IMPORTS) for _ in range(2)]
            times["mintest --help"].append(seconds("-m", "mintest", "--help"))
        return {name: round(min(each), 3) for name, each in times.items()}

    run.record("waiting", "commands", "seconds", measure)


def limits(run):
    data = run.options.shared / "data"
    for file, arguments in time_limits.tables(data).items():
        run.record("limits", file, "commands", partial(time_limits.sweep, data / file, arguments))


SUITES = {
    suite.__name__: suite
    for suite in (
        league,
        commands,
        limits,
        distance,
        reading,
        panels,
        sparse,
        proofs,
        baseline,
        avx2,
        scale,
        audits,
        counts,
        waiting,
        threads,
        width,
        dead_ends,
        peers,
    )
}
