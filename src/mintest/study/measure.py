"""Everything that is measured on one case. docs/experiments.md describes the record."""

import math
import time
import warnings
from contextlib import suppress
from typing import Any, NamedTuple

from ..engines import make_engine
from ..evidence.confirmation import confirm
from ..evidence.tree_proof import check_by_proof
from ..evidence.verdicts import check_agreement
from ..exact.answer import find_answer
from ..exact.listing import present
from ..heuristic.calibrated import estimates_of
from ..heuristic.method import run_method
from ..heuristic.step3_blocks import local_problem, required_pairs
from ..heuristic.step5_refine import look_for_shorter, route_costs
from ..heuristic.subsets import Work
from ..heuristic.theorem1_pairs import tests_of_size
from ..heuristic.trace import Settings, Trace
from ..hitting.reducing.working_set import WorkingSet
from ..hitting.rows.prepare import prepare
from ..hitting.rows.separation import Inseparable, Separator
from ..model.errors import DisagreementError, InputError, StoppedError, TableWarning
from ..model.question import Question
from ..model.results import Solution
from ..model.table import Table, given_rows
from ..runtime.budget import Budget
from .cases import Case
from .heuristics.asking import Asker, Heuristic
from .heuristics.replies import entry_of
from .records import FORMAT, Record, new_record


class Job(NamedTuple):
    case: Case
    heuristics: list[Heuristic]
    record: Record | None  # if its exact answer is known


def _budget(limits: dict[str, float], stage: str) -> Budget:
    return Budget(limits[stage] or None)


def _most_subsets(limits: dict[str, float]) -> float:
    return limits["subsets"] or math.inf


def _estimates(separator: Separator, steps: Trace, limits: dict[str, float]) -> dict[str, int]:
    estimates = steps.estimates | {f"{name}-local": value for name, value in steps.local_estimates.items()}
    with suppress(StoppedError):
        ours = estimates_of(separator, _budget(limits, "exact"))
        estimates |= dict.fromkeys(("calibrated", "calibrated-found"), ours.calibrated)  # both are released names
        estimates["calibrated-formula"] = ours.formula
    return estimates


def _pairs(steps: Trace) -> dict[str, int] | None:
    if steps.whole is None or steps.mandatory is None or steps.blocks is None:
        return None
    left = required_pairs(steps.separator.labels, steps.blocks)
    return {
        "all": steps.whole.pairs,
        "near": steps.mandatory.near_pairs,
        "compared": sum(steps.mandatory.compared),
        "left": left,
    }


def _corrected(
    separator: Separator, inseparable: Inseparable, start: int, exact: Solution, limits: dict[str, float]
) -> Record:
    trace = run_method(
        separator, inseparable, Settings(start, most_subsets=_most_subsets(limits)), _budget(limits, "method")
    )
    check_agreement(trace, exact, _budget(limits, "method"))
    return {
        "finished": trace.finished,
        "subsets": trace.work.subsets,
        "corrections": trace.corrections,
        "seconds": trace.seconds,
    }


def _routes(steps: Trace, mandatory: list[int], size: int, limits: dict[str, float]) -> Record | None:
    """Step 5 at the true length, by each route."""
    z1, z2 = route_costs(len(steps.free), size) if size else (0, None)
    if z2 is None or math.comb(len(steps.free) + 1, size - 1) > _most_subsets(limits):
        return None
    routes: Record = {"chosen": "theorem-2" if z2 < z1 else "theorem-1"}
    budget = _budget(limits, "method")
    try:
        part = local_problem(steps.separator, mandatory, steps.free, budget)
        for route in ("theorem-1", "theorem-2"):
            work, local, start = Work(budget), WorkingSet(part, len(part.differences)), time.perf_counter()
            look_for_shorter(steps.separator, local, size, route, work)
            routes[route] = {"subsets": work.subsets, "seconds": time.perf_counter() - start}
    except StoppedError:
        return None
    return routes


def _plain(separator: Separator, length: int, limits: dict[str, float]) -> Record:
    """Plain enumeration with the method's inner loop: all sets of 1, 2, ... columns, with none of its savings."""
    included = list(separator.table.included)
    free = [(column,) for column in range(separator.columns) if column not in included]
    sizes = range(1, length - len(included) + 1)
    record: Record = {"subsets": sum(math.comb(len(free), size) for size in sizes), "seconds": None}
    if record["subsets"] <= _most_subsets(limits):
        with suppress(StoppedError):
            work, start = Work(_budget(limits, "method")), time.perf_counter()
            part = local_problem(separator, included, [*free], work.budget)
            for size in sizes:
                sum(map(len, tests_of_size(WorkingSet(part, len(part.differences)), size, work)))
            record["seconds"] = time.perf_counter() - start
    return record


def _measure(case: Case, table: Table, settings: dict[str, Any], record: Record) -> None:
    limits, engine = settings["limits"], make_engine("auto", 1)
    separator, inseparable = prepare(table, Budget(None))
    answer = find_answer(separator, inseparable, Question(listed=1), engine, _budget(limits, "exact"))
    exact = present(answer, Budget(None))
    steps = run_method(separator, inseparable, Settings(most_subsets=0), _budget(limits, "exact"))
    record |= {
        "rows": given_rows(table),
        "columns": len(table.columns),
        "status": exact.status,
        "length": exact.length,
        "lower_bound": exact.lower_bound,
        "count": exact.count,
        "mandatory": len(exact.mandatory) if answer.problem else None,
        "seconds": answer.seconds,
        "pairs": _pairs(steps),
        "estimates": _estimates(separator, steps, limits),
    }
    if exact.status == "stopped":
        return
    if case.proved:
        record["proof"] = check_by_proof(answer, exact, 1, _budget(limits, "exact")).to_dict()
    if case.confirmed:
        with _budget(limits, "confirm") as budget:
            confirmations = confirm(answer, settings["confirm"]["by"], 1, budget)
        record["confirmations"] = {
            each.engine: {"confirmed": each.confirmed, "seconds": each.seconds} for each in confirmations
        }
    record["plain"], record["method"] = _plain(separator, exact.length, limits), {}
    if steps.mandatory is None:
        return
    size = exact.length - len(steps.mandatory.columns)
    record["routes"] = _routes(steps, steps.mandatory.columns, size, limits)
    # Building the tests alone takes this many subsets, so a run that the limit would stop is not started.
    hopeless = math.comb(len(steps.free), size) > _most_subsets(limits)
    for name in map(str, settings["starts"]):
        start = int(name) if name.isdecimal() else record["estimates"].get(name)
        record["method"][name] = (
            {"finished": False}
            if hopeless or start is None
            else _corrected(separator, inseparable, start, exact, limits)
        )


def _with_heuristics(record: Record, job: Job, table: Table, asker: Asker) -> Record:
    separator, entries, sources = Separator(table), {**record.get("heuristics", {})}, {**record.get("sources", {})}
    for heuristic in job.heuristics:
        entry = entry_of(asker.ask(heuristic, table, job.case.seed), separator, record["length"])
        if entry.get("valid") and entry["length"] < record["lower_bound"]:
            raise DisagreementError(f"{heuristic.name} found a test of {entry['length']}, below the proven bound")
        entries[heuristic.name] = entry
        sources |= {heuristic.name: heuristic.source} if heuristic.source else {}
    return record | {"format": FORMAT, "heuristics": entries} | ({"sources": sources} if sources else {})


def measure(settings: dict[str, Any], asker: Asker, job: Job) -> Record:
    """An InputError from here ends the run: a file has gone, or a heuristic cannot be loaded."""
    record = job.record or new_record(job.case)
    with warnings.catch_warnings(action="ignore", category=TableWarning):
        try:
            try:
                table = job.case.table()
                if job.record is None:
                    _measure(job.case, table, settings, record)
            except (InputError, MemoryError) as error:
                if job.record:
                    raise
                return new_record(job.case) | {"error": f"{type(error).__name__}: {error}"}
            return _with_heuristics(record, job, table, asker)
        except DisagreementError as error:
            return new_record(job.case) | {"status": "disagreement", "error": str(error)}
