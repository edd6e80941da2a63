"""A file's bytes, unpacked if it is gzip, bzip2, xz or a zip of one file."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from ..model.errors import InputError
from .limits import MAX_BYTES, MAX_CELLS, MAX_LINE_BYTES, MAX_ROWS, check_bytes

STDIN = "-"
HEAD_BYTES = 1 << 16
CHUNK_BYTES = 1 << 23
TRUSTED_BYTES = 1 << 28  # a larger content is measured before it is kept
_PACKED: dict[str, tuple[bytes, Callable[[IO[bytes]], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}


def _only_member(source: str, file: IO[bytes]) -> IO[bytes] | None:
    """None for a workbook, which is a zip too."""
    if not zipfile.is_zipfile(file):
        return None
    archive = zipfile.ZipFile(file)
    names = [
        name
        for name in archive.namelist()
        if not name.endswith(("/", ".DS_Store")) and not name.startswith("__MACOSX/")
    ]
    if any(name in ("[Content_Types].xml", "mimetype", "content.xml") or name.startswith("xl/") for name in names):
        return None
    if len(names) != 1:
        raise InputError(
            f"{source}: the zip holds {len(names)} files ({', '.join(names[:5])}); unpack it, and give the table"
        )
    if archive.getinfo(names[0]).flag_bits & 1:
        raise InputError(f"{source}: the zip has a password; unpack it, and give the table")
    return archive.open(names[0])


class Content:
    """It can be read more than once, also from a pipe."""

    def __init__(self, path: str | Path) -> None:
        self.path, self.packing = None if str(path) == STDIN else Path(path), ""
        self.source = "standard input" if self.path is None else str(path)
        try:
            if self.path is None:
                self._held: bytes | None = sys.stdin.buffer.read(MAX_BYTES + 1)
            elif self.path.is_file():
                self._held = None
                check_bytes(self.source, self.path.stat().st_size)
            else:
                with open(self.path, "rb") as file:
                    self._held = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{self.source}: cannot be read: {error.strerror}") from None
        except ValueError:
            raise InputError(f"{self.source!r:.60} is not the name of a file") from None
        check_bytes(self.source, len(self._held or b""))

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        try:
            with open(self.path, "rb") if self._held is None and self.path else io.BytesIO(self._held or b"") as file:
                mark = file.read(10)
                member = _only_member(self.source, file) if mark.startswith(b"PK") else None
                self.packing = (
                    "zip"
                    if member
                    else next((name for name, (start, _) in _PACKED.items() if re.match(start, mark)), "")
                )
                if not member:
                    file.seek(0)
                yield member or (_PACKED[self.packing][1](file) if self.packing else file)
        except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError) as error:
            cause = getattr(error, "strerror", None) or f"the {self.packing or 'zip'} archive is damaged or cut off"
            raise InputError(f"{self.source}: cannot be read: {cause}") from None

    @cached_property
    def head(self) -> bytes:
        with self.opened() as file:
            return file.read(HEAD_BYTES)

    def lines(self) -> Iterator[bytes]:
        """The lines, without their ends and without holding them all."""
        size, rest, end = 0, b"", b"\n" if b"\n" in self.head or b"\r" not in self.head else b"\r"
        with self.opened() as file:
            while chunk := file.read(CHUNK_BYTES):
                size += len(chunk)
                *whole, rest = (rest + chunk).split(end) if end in chunk else (rest + chunk,)
                self._check(size, 0, len(rest))
                yield from (line.rstrip(b"\r") for line in whole)
        yield rest.rstrip(b"\r")

    def _check(self, size: int, cells: int, line: int, rows: int = 0) -> None:
        check_bytes(self.source, size)
        for count, limit, what in (
            (cells, MAX_CELLS, "cells"),
            (line, MAX_LINE_BYTES, "bytes in a line"),
            (rows, 2 * MAX_ROWS, "lines"),
        ):
            if count > limit:
                raise InputError(f"{self.source}: unpacked, it is past the limit of {limit:,} {what}")

    def _is_small(self, file: IO[bytes], kept: list[bytes]) -> bool:
        """Read to the end, keeping the chunks while they are few, and refuse what has swollen past a limit."""
        size = cells = line = rows = 0
        is_text = b"\0" not in self.head[:8] and not self.head.startswith(
            (b"\x93NUMPY", b"PAR1", b"PK", b"\xd0\xcf", b"l\x1b", b"SQLite format 3")
        )
        sequences = re.match(rb"\s*(>|#NEXUS)", self.head, re.IGNORECASE)
        delimiter = max(
            [b",", b";", b"\t", b"|", b" "], key=lambda mark: self.head.count(mark) / (4 if mark == b" " else 1)
        )
        while chunk := file.read(CHUNK_BYTES):
            size += len(chunk)
            if is_text:
                ends = chunk.count(b"\n") or chunk.count(b"\r")
                rows, line = rows + ends, 0 if ends else line + len(chunk)
                cells += len(chunk) - 2 * ends if sequences or delimiter not in self.head else chunk.count(delimiter)
            self._check(size, cells, line, rows)
            kept[:] = [*kept, chunk] if size <= TRUSTED_BYTES else []
        return size <= TRUSTED_BYTES

    def read(self) -> bytes:
        kept: list[bytes] = []
        with self.opened() as file:
            if not self.packing:
                return file.read()
            if self._is_small(file, kept):
                return b"".join(kept)
        with self.opened() as file:
            return file.read()
