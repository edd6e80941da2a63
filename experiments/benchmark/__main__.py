"""Time mintest beside its peers, check that all answers agree, and write a table and a plot.

Usage: python experiments/benchmark [--limit SECONDS] [--only SUITE ...] [--out DIR] [--shared DIR]
An interrupted run goes on where it stopped. Run nothing else meanwhile.
"""

import argparse
import json
import os
import secrets
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

from report import write_report

from mintest.runtime.files import write_text
from mintest.runtime.machine import describe_machine

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
PEERS = ["plain_cpsat", "plain_sat", "hitman"]
FRESH = [(80, 28, 0.5), (40, 45, 0.15), (150, 36, 0.3), (400, 34, 0.5), (70, 55, 0.2)]
MINUTE = 60


class Run:
    def __init__(self, options):
        self.options, self.draft = options, options.out / "unfinished.json"
        packages = {
            name: version(name) for name in ("mintest", "numpy", "numba", "ortools", "python-sat", "desbordante")
        }
        fresh = {
            "machine": describe_machine(),
            "packages": packages,
            "limit": options.limit,
            "seed": secrets.randbelow(10**6),
            "times": {},
        }
        self.data = json.loads(self.draft.read_text()) if self.draft.exists() else fresh

    def record(self, suite, table, label, measure):
        results = self.data["times"].setdefault(suite, {}).setdefault(table, {})
        if label not in results:
            results[label] = measure()
            write_text(self.draft, json.dumps(self.data))
            print(suite, table, label, results[label], file=sys.stderr)
        return results[label]

    def time(self, suite, table, source, label, limit=None, **question):
        """`label` is a solver's name; for ours, `/2` asks for two threads."""
        solver, _, threads = label.partition("/")
        job = {"source": source, "solver": solver, "threads": int(threads or 1), "limit": limit or self.data["limit"]}
        return self.record(suite, table, label, lambda: run_job(job | question | {"shared": str(self.options.shared)}))

    def random(self, rows, columns, density=0.5):
        return {"rows": rows, "columns": columns, "density": density, "seed": self.data["seed"] + rows}


def run_job(job):
    ours = job["solver"] in ("auto", "search", "cpsat", "sat")
    with subprocess.Popen(
        [sys.executable, HERE / "job.py", json.dumps(job)], stdout=subprocess.PIPE, text=True
    ) as process:
        process.stdout.readline()
        try:
            process.wait(job["limit"] + (MINUTE if ours or job["solver"] == "hpivalid" else 0))
        except subprocess.TimeoutExpired:
            process.kill()
            return {"timed_out": True, "seconds": job["limit"]}
        if process.returncode:
            sys.exit(f"this job failed: {job}")
        return json.loads(process.stdout.read())


def reading_options(arguments):
    reading, rest = {}, iter(argument for argument in arguments if argument != "--one")
    for argument in rest:
        name, _, value = argument[2:].replace("-", "_", 1 if "=" not in argument else 0).partition("=")
        reading[name] = True if name == "transpose" else [*reading.get(name, []), value] if value else next(rest)
    return reading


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


def baseline(run):
    for name, source in random_tables(run):
        for label in ("baseline", "search", "search/2"):
            run.time("tables", name, source, label, limit=10 * MINUTE)


def threads(run):
    for name, source in random_tables(run):
        if run.time("tables", name, source, "search", limit=10 * MINUTE)["seconds"] >= 0.5:
            for label in ("search", "search/2"):
                run.time("threads", name, source, label, limit=MINUTE, repeat_seconds=MINUTE)


def peers(run):
    for name, source, one, expected in shared_tables(run):
        run.record(
            "tables",
            name,
            "expected",
            lambda entry=expected: {key: entry[key] for key in ("length", "count") if key in entry},
        )
        for label in ("auto/2", "search", "search/2", "cpsat", "sat", *PEERS):
            run.time("tables", name, source, label, one=one)
    for name, source in [table for table in random_tables(run) if "fresh" in table[0]][:2]:
        for label in ("auto/2", "cpsat", "sat", *PEERS):
            run.time("tables", name, source, label)


def dead_ends(run):
    for name, source, _, expected in shared_tables(run):
        if "dead_end_count" in expected:
            run.record("dead_ends", name, "expected", lambda entry=expected: {"count": entry["dead_end_count"]})
            for label in ("hpivalid", "search", "search/2"):
                run.time("dead_ends", name, source, label, limit=2 * MINUTE, dead_end=True)


def width(run):
    """The first columns of one matrix, so that only the width changes."""
    import mintest

    matrix = mintest.random(100, 68, seed=run.data["seed"]).codes
    with tempfile.TemporaryDirectory() as folder:
        for columns in range(62, 69):
            path = Path(folder) / "matrix.txt"
            path.write_text("".join(" ".join(map(str, row[:columns])) + "\n" for row in matrix.tolist()))
            run.time("width", str(columns), {"file": str(path)}, "search", limit=MINUTE)


def scale(run):
    for kind, sizes in (
        ("parity", (10_000, 100_000, 1_000_000)),
        ("counter", (2**14, 2**17, 2**20)),
        ("genotypes", (2000,)),
    ):
        for rows in sizes:
            source = {"kind": kind, "rows": rows, "seed": run.data["seed"]}
            for label in ("auto/2", "greedy") if kind == "genotypes" else ("auto/2",):
                run.time("scale", f"{kind}, {rows:,} rows", source, label, limit=MINUTE)


def squares(run):
    for size in range(90, 1000, 10):
        if run.time("squares", f"{size}x{size}", run.random(size, size), "auto/2", limit=MINUTE).get("timed_out"):
            return


def waiting(run):
    def command(arguments, cache, repeats):
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            subprocess.run(
                [sys.executable, "-m", "mintest", *arguments],
                env=os.environ | {"NUMBA_CACHE_DIR": cache},
                capture_output=True,
                check=True,
            )
            times.append(time.perf_counter() - start)
        return {"seconds": round(min(times), 3)}

    audit = ["audit", str(ROOT / "examples" / "example1.csv")]
    with tempfile.TemporaryDirectory() as cache:
        run.record("waiting", "mintest --help", "mintest", lambda: command(["--help"], cache, 5))
        run.record("waiting", "audit of example 1, first run", "mintest", lambda: command(audit, cache, 1))
        run.record("waiting", "audit of example 1, later runs", "mintest", lambda: command(audit, cache, 5))


def disagreements(times):
    for suite, tables in times.items():
        for table, results in tables.items():
            for key in ("length", "count"):
                if len(answers := {result[key] for result in results.values() if result.get(key) is not None}) > 1:
                    yield f"{suite}, {table}: the {key} is given as {sorted(answers)}"


def main():
    suites = {suite.__name__: suite for suite in (baseline, threads, dead_ends, width, waiting, scale, squares, peers)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=10, help="seconds for each solver and peer on each table")
    parser.add_argument("--only", nargs="+", choices=suites, default=list(suites))
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "benchmark")
    parser.add_argument(
        "--shared", type=Path, default=ROOT.parent / "shared", help="the folder with baseline.py and data/"
    )
    options = parser.parse_args()
    if not (options.shared / "baseline.py").exists():
        sys.exit(f"{options.shared} has no baseline.py: give --shared")
    options.out.mkdir(parents=True, exist_ok=True)
    run = Run(options)
    for name in options.only:
        suites[name](run)
    if wrong := list(disagreements(run.data["times"])):
        sys.exit("\n".join(["The answers disagree:", *wrong]))
    write_report(options.out, run.data)
    run.draft.replace(options.out / "times.json")


if __name__ == "__main__":
    main()
