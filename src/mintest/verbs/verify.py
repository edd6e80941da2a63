"""`verify`."""

import json
import time
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.results import Verification
from ..model.table import Table
from ..readers import Source
from ..runtime.files import PathLike
from ..verifier.rejection import Rejected
from .read_table import read_table


def _read_again(table: Source, settings: dict[str, Any]) -> Table:
    """The table as the certificate says it was read. If only its settings make it unreadable, it is another table."""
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
    from ..verifier.drat import ANSWER, FORMAT, check_certificate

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
