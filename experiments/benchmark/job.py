"""One timing, in a process of its own. It takes a job as JSON, prints `ready` once all is loaded, then the result.

A time runs from the table in memory to the answer. Short runs are repeated, and the fastest counts.
"""

import json
import resource
import sys
import time
import warnings

import peers
import tables

import mintest

REPEAT_SECONDS = 2
MOST_REPEATS = 5


def make_table(source):
    if "file" in source:
        return mintest.read_table(source["file"], **source.get("reading", {}))
    if "kind" in source:
        matrix, reading = getattr(tables, source["kind"])(source["rows"], source["seed"])
        return mintest.read_table(matrix, **reading)
    return mintest.random(source["rows"], source["columns"], density=source["density"], seed=source["seed"])


def prepare(job, table):
    """The function to time, and one that makes a result of what it returns."""
    solver, one = job["solver"], job.get("one", False)
    if solver == "baseline":
        baseline = peers.load_baseline(job["shared"])
        return lambda: baseline.solve(table.codes), lambda pair: {"length": pair[0], "count": pair[1]}
    if solver == "hpivalid":
        algorithm = peers.hpivalid(table)
        return algorithm.execute, lambda _: {"count": len(algorithm.get_uccs())}
    if solver == "greedy":
        from mintest.study.heuristics import greedy

        return lambda: greedy(table), lambda test: {"upper": len(test)}
    if solver in ("plain_cpsat", "plain_sat", "hitman"):
        getattr(peers, solver)(mintest.random(6, 4, seed=0), one)
        return lambda: getattr(peers, solver)(table, one), lambda pair: {"length": pair[0], "count": pair[1]}
    question = {
        "engine": solver,
        "threads": job["threads"],
        "one": one,
        "dead_end": job.get("dead_end", False),
        "limit": 20,
    }
    mintest.solve(mintest.random(6, 4, seed=0), **question)

    def result(solution):
        if solution.partial:
            return {"timed_out": True, "lower": solution.lower_bound, "upper": solution.length}
        return {"length": solution.length, "count": solution.count}

    return lambda: mintest.solve(table, time_limit=job["limit"], **question), result


def main():
    warnings.simplefilter("ignore")
    job = json.loads(sys.argv[1])
    timed, result = prepare(job, make_table(job["source"]))
    print("ready", flush=True)
    times = []
    while not times or (
        sum(times) < job.get("repeat_seconds", REPEAT_SECONDS)
        and len(times) < MOST_REPEATS
        and job["solver"] != "hpivalid"
    ):
        start = time.perf_counter()
        returned = timed()
        times.append(time.perf_counter() - start)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps(result(returned) | {"seconds": round(min(times), 5), "megabytes": megabytes}))


if __name__ == "__main__":
    main()
