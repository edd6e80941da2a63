"""`experiment`."""

from pathlib import Path

from ..model.errors import InputError
from ..model.results import StudyProgress
from ..runtime.budget import progress, thread_count
from ..runtime.files import PathLike, make_folder
from ..study.config import read_config
from ..study.records import read_records, read_study
from ..study.run import run_study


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
        interrupted = run_study(read_config(config), make_folder(out), processes, scheduler)
    from ..study.summary import write_summary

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
