"""`verify`."""

from __future__ import annotations

from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..model.errors import InputError
from ..model.results import Verification
from ..model.table import Table
from ..readers import Source
from ..readers.options import stored_settings
from ..readers.side_files.costs import CostSource, with_costs
from ..runtime.budget import Budget, Progress, clock, progress, thread_count
from ..runtime.files import PathLike
from ..verifier.folder import ANSWER, opened
from ..verifier.rejection import Rejected, require
from ..version import __version__

if TYPE_CHECKING:
    from ..verifier.schema import Certificate

ANOTHER_TABLE = "the table is not the one that was certified"
CERTIFY_AGAIN = f"{ANOTHER_TABLE}, or an earlier version misread it, so the table must be certified again"
OLD_READING = "these settings give the old reading of the table. Without {} it is read differently, so solve it again"
NEW_READING = "this is not the table as an earlier version read it, but the proof holds for it too"


def _stated(folder: Path) -> Certificate:
    from ..verifier.schema import NewerFormat, decode

    try:
        with opened(folder, ANSWER) as file:
            return decode(file.read())
    except NewerFormat as version:
        raise InputError(
            f"{folder / ANSWER}: certificate format {version} is not known to this version; upgrade mintest"
        ) from None


def _require_costs(table: Table, stated: Certificate, given: CostSource) -> None:
    costs, certified = with_costs(table, given)[1], stated.tree.costs if stated.tree else None
    assert costs is not None
    require(certified, "it was made without costs")
    for column, name in enumerate(table.columns):
        theirs, ours = Decimal((certified or {}).get(name, 0)), costs.of([column])
        require(theirs == ours, f"it was made with other costs: it gives {name} {theirs:f}, not {ours:f}")


def _check(
    source: Source, folder: Path, stated: Certificate, settings: dict[str, Any], costs: CostSource | None, threads: int
) -> dict[str, Any]:
    """The settings under which the certificate holds, and a note if they or the table are not as it states."""
    from ..evidence.coverage import Coverage
    from ..evidence.reading import reading_for
    from ..verifier.certificate import check_certificate

    earlier, stage = stated.mintest != __version__, Progress("checking the certificate")
    reading, other = reading_for(source, settings, stated.table, earlier), CERTIFY_AGAIN if earlier else ANOTHER_TABLE
    if isinstance(reading.table, InputError):
        raise Rejected(f"{other} ({reading.table})")
    if not (reading.same or earlier):
        raise Rejected(other)
    if costs is not None:
        _require_costs(reading.table, stated, costs)
    progress.info("%s", stage)
    try:
        with Budget(None) as budget:
            check_certificate(reading.table, folder, stated, threads, budget, Coverage(stage))
    except Rejected as rejection:
        raise (rejection if reading.same else Rejected(f"{other} (as it is read today, {rejection})")) from None
    added = [name for name in reading.settings if name not in settings and earlier]
    note = NEW_READING if not reading.same else OLD_READING.format(" and ".join(added)) if added else None
    return {"settings": reading.settings, "note": note}


def _proven(stated: Certificate) -> dict[str, Any]:
    """What a valid certificate shows beside its length and count."""
    costs, distance = (stated.tree.costs, stated.tree.distance) if stated.tree else (None, 1)
    return {
        "proofs": stated.kinds,
        "lower_bound": Decimal(stated.bounds[0]),
        "upper_bound": Decimal(stated.bounds[1]),
        "costs": costs and {name: Decimal(cost) for name, cost in costs.items()},
        "distance": distance if distance > 1 else None,
    }


def verify(
    table: Source, folder: PathLike, *, costs: CostSource | None = None, threads: int | None = None
) -> Verification:
    """Check a certificate. If it is valid, it is true of the table as `solve` reads it with the result's `settings`.

    With `costs`, one that was made with other costs, or with none, is rejected.
    """
    from msgspec import to_builtins

    start, folder, workers = clock(), Path(folder), thread_count(threads)
    if not (folder / ANSWER).is_file():
        raise InputError(f"{folder}: there is no {ANSWER} in it")
    found: dict[str, Any] = {"reason": None, "length": None, "count": None, "settings": {}}
    try:
        stated = _stated(folder)
        found |= {
            "length": stated.length,
            "count": stated.count,
            "settings": stored_settings(to_builtins(stated.settings)),
        }
        found |= _check(table, folder, stated, found["settings"], costs, workers) | _proven(stated)
    except Rejected as rejection:
        found["reason"] = str(rejection)
    return Verification(valid=found["reason"] is None, seconds=clock() - start, **found)
