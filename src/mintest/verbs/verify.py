"""`verify`."""

import json
import warnings
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.results import Verification
from ..model.table import Table
from ..readers import Source, load_table
from ..readers.unpacking import STDIN
from ..runtime.budget import Progress, clock, progress, thread_count
from ..runtime.files import PathLike
from ..verifier.certificate import ANSWER, FORMAT, check_certificate, digest
from ..verifier.rejection import Rejected

OLD_READING = "this holds under the old reading of the table. This version reads it differently, so solve it again"


def _read_again(table: Source, stated: dict[str, Any]) -> tuple[Table, str | None]:
    """The table as the certificate says it was read, and a note if that is no longer how it would be.

    If only the settings make it unreadable, it is another table.
    """
    if isinstance(table, Iterator) or (isinstance(table, str) and table == STDIN):
        return load_table(
            table, stated["settings"], as_at_first=stated["format"] == 1
        ), None  # it can be read only once
    source = table._path if isinstance(table, Table) else table
    try:
        now = table if isinstance(table, Table) else load_table(table, stated["settings"])
    except InputError as error:
        if isinstance(table, str | Path) and not Path(table).is_file():
            raise
        now, refusal = None, Rejected(f"the table is not the one that was certified ({error})")
    if stated["format"] == 1 and source is not None and (now is None or digest(now) != stated["table"]):
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            then = load_table(source, stated["settings"], as_at_first=True)
            if digest(then) == stated["table"] and (
                not isinstance(table, Table) or digest(load_table(source, stated["settings"])) == digest(table)
            ):
                return then, OLD_READING
    if now is None:
        raise refusal
    return now, None


def _proven(stated: dict[str, Any], proofs: list[str]) -> dict[str, Any]:
    """What a valid certificate shows beside its length and count."""
    tree: dict[str, Any] = stated["tree"] if "tree" in proofs else {"costs": None, "distance": 1}
    lower, upper = map(Decimal, stated["bounds"] if "tree" in proofs else [stated["length"]] * 2)
    costs = tree["costs"] and {name: Decimal(cost) for name, cost in dict(tree["costs"]).items()}
    distance = tree["distance"] if tree["distance"] > 1 else None
    return {"proofs": proofs, "lower_bound": lower, "upper_bound": upper, "costs": costs, "distance": distance}


def verify(table: Source, folder: PathLike, *, threads: int | None = None) -> Verification:
    """Check a certificate against the table, which is read with the settings that the certificate stores."""
    start, path, workers = clock(), Path(folder) / ANSWER, thread_count(threads)
    if not path.is_file():
        raise InputError(f"{folder}: there is no {ANSWER} in it")
    stated, proven, reason, stage = dict[str, Any](), dict[str, Any](), None, Progress("checking the certificate")
    progress.info("%s", stage)
    try:
        stated = dict(json.loads(path.read_text("utf-8")))
        if stated["format"] not in range(1, FORMAT + 1):
            raise InputError(
                f"{path}: certificate format {stated['format']} is not known to this version; upgrade mintest"
            )
        read, note = _read_again(table, stated)
        proven = _proven(stated, check_certificate(read, Path(folder), stated, workers, stage)) | {"note": note}
    except InputError:
        raise
    except Rejected as rejection:
        reason = str(rejection)
    except OSError as error:
        reason = f"{Path(error.filename).name} cannot be read: {error.strerror}"
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError) as error:
        reason = f"its files are damaged ({type(error).__name__}: {error})"
    length, count = (value if type(value) is int else None for value in (stated.get("length"), stated.get("count")))
    settings = stated["settings"] if isinstance(stated.get("settings"), dict) else {}
    return Verification(
        valid=reason is None,
        reason=reason,
        length=length,
        count=count,
        settings=settings,
        seconds=clock() - start,
        **proven,
    )
