"""Writing files whole or not at all."""

import os
import secrets
import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..model.errors import InputError

PathLike = str | os.PathLike[str]

# The endings that promise a format. Any other, such as .txt, promises none.
_FORMATS = (
    ".csv .tsv .xlsx .xls .xlsm .xlsb .ods .json .jsonl .ndjson .html .htm .xml .yaml .yml .toml .parquet .feather .npy"
    " .npz .pkl .h5 .sqlite .db .rds .pdf .png .jpg .svg .doc .docx .odt .gz .bz2 .xz .zst .zip .tar .vcf .bed .ped"
    " .fasta .nex .arff .mtx .cnf .wcnf .lp .mps .hgr"
)


def _inherit_access(target: Path, draft: Path) -> None:
    """Before anything is written, so that a private file's new content is never open to others."""
    with suppress(FileNotFoundError):
        old = target.stat()
        if hasattr(os, "chown"):
            for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
                with suppress(OSError):  # not everyone may give a file away
                    os.chown(draft, owner, group)
        with suppress(PermissionError):  # some file systems have no modes
            draft.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def writing(path: PathLike, binary: bool = False) -> Iterator[IO[Any]]:
    """A file that replaces `path` once the block ends without an error. Devices and pipes are written directly."""
    special = Path(path).exists() and not Path(path).is_file()
    target = Path(path) if special else Path(path).resolve()
    draft = target if special else target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(draft, "wb") if binary else open(draft, "w", encoding="utf-8", newline="") as file:
            if not special:
                _inherit_access(target, draft)
            yield file
            if not special:
                file.flush()
                os.fsync(file.fileno())
        if not special:
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        if not special and draft.exists():
            draft.unlink()


def write_text(path: PathLike, text: str) -> None:
    with writing(path) as file:
        file.write(text)


def make_folder(path: PathLike) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
    return Path(path)


def with_part(given: PathLike) -> tuple[str, str | None]:
    """A file, and what follows it after a colon, such as a sheet."""
    name = os.fspath(given)
    cuts = (at for at, letter in enumerate(name) if letter == ":" and os.path.isfile(name[:at]))
    at = None if os.path.exists(name) else next(cuts, None)
    return (name, None) if at is None else (name[:at], name[at + 1 :])


def check_destination(path: PathLike | None, endings: Sequence[str], *inputs: object) -> None:
    """Refuse, before any long work, a file that cannot be written or that would replace an input.

    `endings` are those that are true of what will be written.
    """
    if path is None:
        return
    target = Path(path)
    if (ending := target.suffix.lower()) in _FORMATS.split() and ending not in endings:
        raise InputError(f"{path}: this output is not written as {ending}; name the file {' or '.join(endings[:3])}")
    if target.is_dir() or not target.resolve().parent.is_dir():
        raise InputError(
            f"{path}: cannot be written: {'it is a folder' if target.is_dir() else 'its folder does not exist'}"
        )
    files = [with_part(given)[0] for given in inputs if isinstance(given, str | os.PathLike)]
    if target.is_file() and any(os.path.exists(given) and target.samefile(given) for given in files):
        raise InputError(f"{path} is an input of this command, and would be lost")
