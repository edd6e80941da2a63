"""Time mintest beside its peers, check that all answers agree, and write a table and a plot.

Usage: python experiments/benchmark [--limit SECONDS] [--only SUITE ...] [--out DIR] [--shared DIR]
An interrupted run goes on where it stopped. Run nothing else meanwhile.
"""

import argparse
import json
import multiprocessing
import os
import secrets
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import job
from suites import MINUTE, ROOT, SUITES
from write_up import write_report

from mintest.runtime.files import write_text
from mintest.runtime.machine import describe_machine
from mintest.version import __version__

AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+avx,+fma,+bmi,+bmi2,+popcnt,+lzcnt,+sse4.2"}
FORKS = multiprocessing.get_context("forkserver")


class Run:
    def __init__(self, options):
        self.options, self.draft = options, options.out / "unfinished.json"
        others = ("numpy", "numba", "ortools", "python-sat", "desbordante", "highspy")
        packages = {"mintest": __version__} | {name: version(name) for name in others}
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
            print(suite, table, label, f"{results[label]!s:.200}", file=sys.stderr)
        return results[label]

    def time(self, suite, table, source, label, limit=None, **question):
        """`label` is a solver's name; for ours, `/2` asks for two threads."""
        solver, _, threads = label.partition("/")
        task = {
            "task": "answer",
            "source": source,
            "solver": solver,
            "threads": int(threads or 1),
            "limit": limit or self.data["limit"],
        }
        return self.record(suite, table, label, lambda: run_job(task | question | {"shared": str(self.options.shared)}))

    def random(self, rows, columns, density=0.5):
        return {"rows": rows, "columns": columns, "density": density, "seed": self.data["seed"] + rows}


def run_job(task):
    """A peer that cannot keep the time limit is ended."""
    ours, theirs = FORKS.Pipe()
    (process := FORKS.Process(target=job.run, args=(task, theirs))).start()
    theirs.close()
    patient = (
        task["solver"] in (*job.OURS, "hpivalid")
        or task["task"] not in ("answer", "league")
        or "alone" in task["solver"]
    )
    try:
        ours.recv()
        return (
            ours.recv()
            if ours.poll(task["limit"] + MINUTE * patient + (task["task"] == "league"))
            else {"timed_out": True, "seconds": task["limit"]}
        )
    except EOFError:
        sys.exit(f"this job failed: {task}")
    finally:
        process.kill()
        process.join()


def disagreements(times):
    for suite, tables in times.items():
        for table, results in tables.items():
            for key in ("length", "count", "answer"):
                if len(answers := {result[key] for result in results.values() if result.get(key) is not None}) > 1:
                    yield f"{suite}, {table}: the {key} is given as {sorted(answers)}"


def with_earlier_suites(data, path):
    """Suites that were not run keep their stored times, marked by the version and seed that gave them."""
    old = json.loads(path.read_text()) if path.exists() else {"times": {}}
    kept = {suite: times for suite, times in old["times"].items() if suite not in data["times"]}
    origins = {
        suite: old.get("earlier", {}).get(suite, f"mintest {old['packages']['mintest']}, seed {old['seed']}")
        for suite in kept
    }
    return data | {"times": kept | data["times"], "earlier": origins}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=3, help="seconds for each solver and peer on each table")
    parser.add_argument("--only", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "benchmark")
    parser.add_argument(
        "--shared", type=Path, default=ROOT.parent / "shared", help="the folder with baseline.py and data/"
    )
    parser.add_argument(
        "--unfinished", action="store_true", help="keep the times for a further run, and write no report"
    )
    options = parser.parse_args()
    if not (options.shared / "baseline.py").exists():
        sys.exit(f"{options.shared} has no baseline.py: give --shared")
    options.out.mkdir(parents=True, exist_ok=True)
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]))
    FORKS.set_forkserver_preload(["warm_up", "job"])
    for name in options.only:
        if name == "avx2" and not AVX2.items() <= os.environ.items():  # Numba reads these only as it starts
            again = [sys.executable, Path(__file__).parent, *sys.argv[1:], "--unfinished", "--only", name]
            subprocess.run(again, env=os.environ | AVX2, check=True)
        else:
            SUITES[name](Run(options))
    run = Run(options)
    if wrong := list(disagreements(run.data["times"])):
        sys.exit("\n".join(["The answers disagree:", *wrong]))
    if not options.unfinished:
        data = with_earlier_suites(run.data, options.out / "times.json")
        write_report(options.out, data)
        write_text(options.out / "times.json", json.dumps(data))
        run.draft.unlink()


if __name__ == "__main__":
    main()
