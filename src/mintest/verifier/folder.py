"""The files of a certificate. They are someone else's, so only plain files within its folder are opened."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from .rejection import Rejected, require

ANSWER, TREE, FORMULA, PROOF = "certificate.json", "proof.tree", "formula.cnf", "proof.drat"
MOST_BYTES = {ANSWER: 1 << 30, FORMULA: 1 << 31, PROOF: 1 << 31}  # these are read whole; a tree proof streams


@contextmanager
def opened(folder: Path, name: str) -> Iterator[IO[bytes]]:
    path = folder / name
    try:
        inside = not path.is_symlink() or (path.exists() and path.resolve().parent == folder.resolve())
        require(inside, f"{name} is a link that leaves the folder; put the file itself there")
        require(path.is_file() or not path.exists(), f"{name} is not a plain file")
        size = path.stat().st_size
        require(size <= MOST_BYTES.get(name, size), f"{name} is larger than the format allows")
        with open(path, "rb") as file:
            yield file
    except OSError as error:
        raise Rejected(f"{name} cannot be read: {error.strerror}") from None
