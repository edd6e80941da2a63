"""`experiment`: run or resume a study, and write its summary."""

import time
from contextlib import suppress
from pathlib import Path

from ..budget import limited, progress, thread_count
from ..errors import InputError, StoppedError
from ..files import PathLike, make_folder
from ..result import StudyProgress
from ..table import Table
from .config import Config, read_config
from .records import Record, appending, read_records, read_study, start_study


def _run(config: Config, folder: Path, workers: int, scheduler: str | None) -> bool:
    """Run the cases that have no record. Returns whether Ctrl-C ended that."""
    from .runner import run_cases

    start_study(folder, config)
    done = {record["id"] for record in read_records(folder)}
    if all(case.id in done for case in config.cases):
        return False
    with appending(folder) as append, limited(None) as budget, suppress(StoppedError):
        done = {record["id"] for record in read_records(folder)}  # again, now that no other run can add to them
        # Seeds are hashes, so this order mixes the cells, and a run that is cut short is still a fair sample.
        todo, before, start = (
            sorted((case for case in config.cases if case.id not in done), key=lambda case: case.seed),
            len(done),
            time.monotonic(),
        )

        def save(record: Record) -> None:
            append(record)
            done.add(record["id"])
            minutes = (time.monotonic() - start) / (len(done) - before) * (len(config.cases) - len(done)) / 60
            progress.info("%s", f"{len(done):,} of {len(config.cases):,} cases, about {minutes:.1f} min to go")

        progress.info("%s", f"{before:,} of {len(config.cases):,} cases")
        run_cases(config, todo, workers, scheduler, save, budget)
    return budget.interrupted


def experiment(
    config: PathLike | None, out: PathLike, *, workers: int | None = None, scheduler: str | None = None
) -> StudyProgress:
    """Run the cases of a TOML configuration that `out` does not hold yet, and write the summary and plots there.

    With no configuration, only the summary and plots are rebuilt. `scheduler` is the address of a Dask scheduler.
    """
    if workers is not None and scheduler:
        raise InputError("--workers counts local processes, so it does not go with --scheduler")
    processes, folder, interrupted = thread_count(workers), Path(out), False
    if config is not None:
        interrupted = _run(read_config(config), make_folder(out), processes, scheduler)
    from .summary import write_summary

    progress.info("%s", "writing the summary")
    study, records = read_study(folder), read_records(folder)
    write_summary(folder, study, records)
    return StudyProgress(
        folder=str(out),
        cases=study["cases"],
        recorded=len(records),
        unfinished=sum(record["status"] != "complete" for record in records),
        disagreements=sum(record["status"] == "disagreement" for record in records),
        interrupted=interrupted,
    )


def case_table(config: PathLike, identity: str) -> Table:
    """One generated case of a configuration, rebuilt alone."""
    cases = [case for case in read_config(config).cases if case.cell]
    for case in cases:
        if case.id == identity:
            return case.table()
    raise InputError(
        f"--case: {config} generates no case {identity!r}" + (f"; its ids look like {cases[0].id}" if cases else "")
    )
