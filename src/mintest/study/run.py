"""Running or resuming a study."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..model.errors import InputError, StoppedError
from ..model.table import Table
from ..runtime.budget import limited, progress
from ..runtime.files import PathLike, make_folder
from ..runtime.hosts import HostDied
from .config import Config, read_config
from .counterexamples import find_counterexample, searches_due
from .heuristics.asking import Asker, Heuristic
from .measure import Job, measure
from .records import Record, appending, is_current, locked, new_record, read_records, start_study, write_study
from .runner import Runner, running_on

DEATH_IN_FORMAT_1 = "its worker died each time"  # there a heuristic could cause that


def _jobs(config: Config, study: Record, records: list[Record]) -> list[Job]:
    """Seeds are hashes, so their order mixes the cells, and a run that is cut short is still a fair sample."""
    known = {record["id"]: record for record in records if record.get("error") != DEATH_IN_FORMAT_1}
    jobs = []
    for case in sorted(config.cases, key=lambda case: case.seed):
        record = known.get(case.id)
        due = [each for each in config.heuristics if record is None or not is_current(study, record, each.name)]
        if record is None or (due and "length" in record):
            jobs.append(Job(case, due, record))
    return jobs


def _run_cases(config: Config, jobs: list[Job], runner: Runner, append: Callable[[Record], None]) -> None:
    settings = {key: value for key, value in config.settings.items() if key not in ("cells", "files")}
    before, start = len(config.cases) - len(jobs), time.monotonic()
    progress.info("%s", f"{before:,} of {len(config.cases):,} cases")
    for done, (job, future) in enumerate(runner.finished(partial(measure, settings), jobs), 1):
        if (error := future.exception()) is None:
            append(future.result())
        elif job.record is None:
            append(new_record(job.case) | {"error": f"{type(error).__name__}: {error}"[:200]})
        minutes = (time.monotonic() - start) / done * (len(jobs) - done) / 60
        progress.info("%s", f"{before + done:,} of {len(config.cases):,} cases, about {minutes:.1f} min to go")


def _check_loading(heuristics: list[Heuristic]) -> None:
    asker = Asker("loading")
    try:
        for heuristic in heuristics:
            asker.ask(heuristic, None)
    finally:
        asker.close()


def run_study(config: Config, out: PathLike, workers: int, scheduler: str | None) -> bool:
    """Run what has no record, or none of today's heuristics. Returns whether Ctrl-C ended that."""
    _check_loading([heuristic for heuristic in config.heuristics if heuristic.source])
    folder, seconds = make_folder(out), config.settings["limits"]["heuristic"] or math.inf
    with locked(folder), limited(None) as budget, suppress(StoppedError):
        study, records = start_study(folder, config), read_records(folder)
        jobs = _jobs(config, study, records)
        if jobs or searches_due(config, study, records):
            with running_on(workers, scheduler, seconds, budget) as runner:
                if jobs:
                    with appending(folder) as append:
                        _run_cases(config, jobs, runner, append)
                progress.info("%s", "looking for small counterexamples")
                for search, future in runner.finished(
                    find_counterexample, searches_due(config, study, read_records(folder))
                ):
                    with suppress(HostDied, MemoryError):  # the scores stand without it
                        study["counterexamples"][search.heuristic.name] = future.result()
                        write_study(folder, study)
    return budget.interrupted


def case_table(config: str | Path | None, identity: str) -> Table:
    """One generated case of a configuration or of the default grid, rebuilt alone."""
    cases = [case for case in read_config(config, default_grid=True).cases if case.cell]
    for case in cases:
        if case.id == identity:
            return case.table()
    like = f"; its ids look like {cases[0].id}" if cases else ""
    raise InputError(f"--case: {config or 'the default grid'} generates no case {identity!r}{like}")
