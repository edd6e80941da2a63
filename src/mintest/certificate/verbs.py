"""`certify` and `verify`."""

import json
import time
from pathlib import Path
from typing import Any, Unpack

from ..budget import limited, thread_count
from ..errors import InputError
from ..files import PathLike, make_folder
from ..readers import Source, read_table
from ..readers.interpret import ReadOptions
from ..result import Solution, Verification
from ..table import Table


def certify(
    table: Source,
    out: PathLike,
    *,
    one: bool = False,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """Solve, and write to the folder `out` a proof of the length and, unless `one`, of the list's completeness.

    Raises `StoppedError`, and writes nothing, if the time runs out first.
    """
    table = read_table(table, **reading)
    folder = make_folder(out)
    from ..engines import make_engine
    from ..listing import present
    from ..preparing import prepare
    from ..solving import Question, find_answer
    from .write import write_certificate

    engine = make_engine("auto", thread_count(threads), columns=len(table.columns))
    with limited(time_limit) as budget:
        answer = find_answer(*prepare(table, budget), Question(one=one, listed=max(0, limit)), engine, budget)
        budget.check()
        solution = present(answer)
        write_certificate(answer, solution.length, solution.count, folder, budget)
    return solution


def _read_again(table: Source, settings: dict[str, Any]) -> Table:
    """The table as the certificate says it was read. If only its settings make it unreadable, it is another table."""
    from .verifier import Rejected

    if isinstance(table, Table):
        return table
    try:
        return read_table(table, **settings)
    except InputError as error:
        if isinstance(table, str | Path) and not Path(table).is_file():
            raise
        raise Rejected(f"the table is not the one that was certified ({error})") from None


def verify(table: Source, folder: PathLike) -> Verification:
    """Check a certificate against the table, which is read with the settings that the certificate stores."""
    from .verifier import ANSWER, FORMAT, Rejected, check_certificate

    start, path, answer, reason = time.perf_counter(), Path(folder) / ANSWER, dict[str, Any](), None
    if not path.is_file():
        raise InputError(f"{folder}: there is no {ANSWER} in it")
    try:
        answer = dict(json.loads(path.read_text("utf-8")))
        if answer["format"] != FORMAT:
            raise InputError(
                f"{path}: certificate format {answer['format']} is not known to this version; upgrade mintest"
            )
        check_certificate(_read_again(table, answer["settings"]), Path(folder), answer)
    except InputError:
        raise
    except Rejected as rejection:
        reason = str(rejection)
    except OSError as error:
        reason = f"{Path(error.filename).name} cannot be read: {error.strerror}"
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        reason = f"its files are damaged ({type(error).__name__}: {error})"
    length, count = (value if type(value) is int else None for value in (answer.get("length"), answer.get("count")))
    settings = answer["settings"] if isinstance(answer.get("settings"), dict) else {}
    return Verification(
        valid=reason is None,
        reason=reason,
        length=length,
        count=count,
        settings=settings,
        seconds=time.perf_counter() - start,
    )
