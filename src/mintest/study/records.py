"""An experiment's folder: its settings in study.json, and one line for each finished case in records.jsonl."""

import gzip
import hashlib
import json
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..engines import has_cpsat
from ..model.errors import InputError
from ..runtime.files import write_text
from ..runtime.machine import describe_machine
from ..version import __version__
from .cases import Case
from .config import Config
from .heuristics.usual import ESTIMATORS

Record = dict[str, Any]

FORMAT = 2
STUDY, RECORDS, PACKED_RECORDS = "study.json", "records.jsonl", "records.jsonl.gz"


def new_record(case: Case) -> Record:
    """The record of a case that has no answer yet."""
    record: Record = {"format": FORMAT, "mintest": __version__, "id": case.id, "group": case.group, "status": "failed"}
    if case.cell:
        planted = bool(case.cell.mandatory or case.cell.twins)
        record |= {
            "rows": case.cell.rows,
            "columns": case.cell.columns,
            "density": case.cell.density_label,
            "planted": planted,
        }
    return record


def _checked(data: object, place: str, keys: set[str]) -> Record:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{place}: not written by mintest")
    if data["format"] not in range(1, FORMAT + 1):
        raise InputError(f"{place}: experiment format {data['format']} is not known to this version; upgrade mintest")
    if not keys <= data.keys():
        raise InputError(f"{place}: damaged, it lacks {min(keys - data.keys())!r}")
    return data


def read_study(folder: Path) -> Record:
    try:
        study = _checked(json.loads((folder / STUDY).read_bytes()), str(folder / STUDY), {"settings", "cases"})
        return {**study, "sources": study.get("sources", {}), "counterexamples": study.get("counterexamples", {})}
    except OSError:
        raise InputError(f"{folder}: there is no readable {STUDY}, so it is not an experiment's folder") from None
    except (json.JSONDecodeError, UnicodeError) as error:
        raise InputError(f"{folder / STUDY}: damaged ({error})") from None


def write_study(folder: Path, study: Record) -> None:
    write_text(folder / STUDY, json.dumps(study | {"format": FORMAT}, indent=1) + "\n")


def counterexample_files(study: Record) -> dict[str, str]:
    """By heuristic, a name that any file system takes, and tells from the others."""
    files = {}
    names = [*study["settings"]["heuristics"], *ESTIMATORS]
    stems = [re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")[-60:] for name in names]
    for name, stem in zip(names, stems, strict=True):
        if "table" in study["counterexamples"].get(name, {}):
            mark = f"-{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}" * (stems.count(stem) > 1)
            files[name] = f"counterexample-{stem}{mark}.csv"
    return files


def start_study(folder: Path, config: Config) -> Record:
    """Mark the folder as this configuration's, or refuse it if it is another's. Only the heuristics may change."""
    if not any((folder / name).exists() for name in (STUDY, RECORDS, PACKED_RECORDS)):
        packages = {name: version(name) for name in ("numpy", "numba", *["ortools"] * has_cpsat(), "python-sat")}
        origin = {"format": FORMAT, "mintest": __version__, "packages": packages, "machine": describe_machine()}
        write_study(folder, origin | {"cases": len(config.cases), "settings": config.settings})
    stored = read_study(folder)
    if changed := [
        key for key, value in config.settings.items() if key != "heuristics" and stored["settings"].get(key) != value
    ]:
        raise InputError(
            f"{folder} was run with another configuration (it differs in {', '.join(changed)});"
            " give that one, or a new --out"
        )
    sources = {heuristic.name: heuristic.source for heuristic in config.heuristics if heuristic.source}
    kept = {name: each for name, each in stored["counterexamples"].items() if each["source"] == sources.get(name, "")}
    study = stored | {"settings": config.settings, "sources": sources, "counterexamples": kept}
    if study != stored:
        write_study(folder, study)
        for outdated in {*counterexample_files(stored).values()} - {*counterexample_files(study).values()}:
            (folder / outdated).unlink(missing_ok=True)
    return study


def is_current(study: Record, record: Record, name: str) -> bool:
    """Whether the record has this heuristic's entry, from its present source."""
    return name in record.get("heuristics", {}) and record.get("sources", {}).get(name) == study["sources"].get(name)


def current(study: Record, records: list[Record]) -> list[Record]:
    """The records without the entries of heuristics that have since been changed or left out."""
    names = study["settings"]["heuristics"]
    return [
        record | {"heuristics": {name: record["heuristics"][name] for name in names if is_current(study, record, name)}}
        for record in records
    ]


def read_records(folder: Path) -> list[Record]:
    """The latest record of each case, by id. A last line with no end was torn by a crash, and does not count."""
    records: dict[str, Record] = {}
    for path in filter(Path.exists, (folder / PACKED_RECORDS, folder / RECORDS)):
        try:
            content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{path}: cannot be read ({error})") from None
        for number, line in enumerate(content.split(b"\n")[:-1], 1):
            try:
                data = json.loads(line) if line.strip() else None
            except ValueError:
                raise InputError(
                    f"{path}, line {number}: damaged; delete that line, and its case will run again"
                ) from None
            if data is not None:
                records[_checked(data, f"{path}, line {number}", {"id", "group", "status"})["id"]] = data
    return [records[identity] for identity in sorted(records)]


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    return float(f"{value:.3g}") if isinstance(value, float) else value


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One run at a time, where the system can lock a folder."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                try:
                    fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError(f"{folder}: another run of this experiment is still going") from None
        yield


def _drop_replaced(path: Path) -> None:
    lines = [line for line in path.read_bytes().split(b"\n")[:-1] if line.strip()]
    if len(latest := {json.loads(line)["id"]: line for line in lines}) < len(lines):
        write_text(path, b"".join(line + b"\n" for line in latest.values()).decode())


@contextmanager
def appending(folder: Path) -> Iterator[Callable[[Record], None]]:
    """A function that appends a record at once. The records that those replace go at the end."""
    try:
        with open(folder / RECORDS, "a+b", buffering=0) as file:
            file.seek(0)
            file.truncate(file.read().rfind(b"\n") + 1)

            def append(record: Record) -> None:
                file.write(json.dumps(_rounded(record), separators=(",", ":")).encode() + b"\n")

            yield append
        _drop_replaced(folder / RECORDS)
    except OSError as error:
        raise InputError(f"{folder / RECORDS}: cannot be written: {error.strerror}") from None
