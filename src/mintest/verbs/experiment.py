"""`experiment`."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.results import StudyProgress
from ..model.table import Table
from ..runtime.budget import progress, thread_count
from ..runtime.files import PathLike


def experiment(
    config: PathLike | Mapping[str, Any] | None,
    out: PathLike,
    *,
    heuristics: Mapping[str, Callable[[Table], Any] | str] | Iterable[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> StudyProgress:
    """Run what `out` does not hold yet of a study, and write the summary and plots there.

    `config` is a TOML file, or a mapping with its keys. `heuristics` adds functions to it, by name; with no
    configuration they get a default grid. With neither, only the summary and plots are rebuilt.
    `scheduler` is the address of a Dask scheduler.
    """
    from ..study.config import read_config
    from ..study.run import run_study

    if workers is not None and scheduler:
        raise InputError("--workers counts local processes, so it does not go with --scheduler")
    processes, interrupted = thread_count(workers), False
    if config is not None or heuristics:
        interrupted = run_study(read_config(config, heuristics), out, processes, scheduler)
    from ..study.summary import write_summary
    from ..study.summary.scores import progress_of
    from ..study.summary.view import view_of

    progress.info("%s", "writing the summary")
    write_summary(Path(out), view := view_of(Path(out)))
    return progress_of(view, str(out), interrupted)
