"""An experiment's folder: its settings in study.json, and one line for each finished case in records.jsonl."""

import gzip
import json
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..runtime.files import write_text
from ..runtime.machine import describe_machine
from ..version import __version__
from .config import Case, Config

Record = dict[str, Any]

FORMAT = 1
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
    if data["format"] != FORMAT:
        raise InputError(f"{place}: experiment format {data['format']} is not known to this version; upgrade mintest")
    if not keys <= data.keys():
        raise InputError(f"{place}: damaged, it lacks {min(keys - data.keys())!r}")
    return data


def read_study(folder: Path) -> Record:
    try:
        return _checked(json.loads((folder / STUDY).read_bytes()), str(folder / STUDY), {"settings", "cases"})
    except OSError:
        raise InputError(f"{folder}: there is no readable {STUDY}, so it is not an experiment's folder") from None
    except (json.JSONDecodeError, UnicodeError) as error:
        raise InputError(f"{folder / STUDY}: damaged ({error})") from None


def start_study(folder: Path, config: Config) -> None:
    """Mark the folder as this configuration's, or refuse it if it is another's."""
    if not any((folder / name).exists() for name in (STUDY, RECORDS, PACKED_RECORDS)):
        packages = {name: version(name) for name in ("numpy", "numba", "ortools", "python-sat")}
        study = {
            "format": FORMAT,
            "mintest": __version__,
            "packages": packages,
            "machine": describe_machine(),
            "cases": len(config.cases),
        }
        write_text(folder / STUDY, json.dumps(study | {"settings": config.settings}, indent=1) + "\n")
    stored = read_study(folder)["settings"]
    if changed := [key for key, value in config.settings.items() if stored.get(key) != value]:
        raise InputError(
            f"{folder} was run with another configuration (it differs in {', '.join(changed)}); give a new --out"
        )


def read_records(folder: Path) -> list[Record]:
    """All records, by id. A last line with no end was torn by a crash, and does not count."""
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
                records.setdefault(_checked(data, f"{path}, line {number}", {"id", "group", "status"})["id"], data)
    return [records[identity] for identity in sorted(records)]


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    return float(f"{value:.3g}") if isinstance(value, float) else value


@contextmanager
def appending(folder: Path) -> Iterator[Callable[[Record], None]]:
    """A function that appends a record at once. Only one run at a time may have it."""
    try:
        with open(folder / RECORDS, "a+b", buffering=0) as file:
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            file.seek(0)
            file.truncate(file.read().rfind(b"\n") + 1)

            def append(record: Record) -> None:
                file.write(json.dumps(_rounded(record), separators=(",", ":")).encode() + b"\n")

            yield append
    except BlockingIOError:
        raise InputError(f"{folder}: another run of this experiment is still going") from None
    except OSError as error:
        raise InputError(f"{folder / RECORDS}: cannot be written: {error.strerror}") from None
