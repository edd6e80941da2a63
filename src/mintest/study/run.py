"""Running or resuming a study."""

import time
from contextlib import suppress
from pathlib import Path

from ..model.errors import InputError, StoppedError
from ..model.table import Table
from ..runtime.budget import limited, progress
from ..runtime.files import PathLike
from .config import Config, read_config
from .records import Record, appending, read_records, start_study


def run_study(config: Config, folder: Path, workers: int, scheduler: str | None) -> bool:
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


def case_table(config: PathLike, identity: str) -> Table:
    """One generated case of a configuration, rebuilt alone."""
    cases = [case for case in read_config(config).cases if case.cell]
    for case in cases:
        if case.id == identity:
            return case.table()
    raise InputError(
        f"--case: {config} generates no case {identity!r}" + (f"; its ids look like {cases[0].id}" if cases else "")
    )
