"""A file as the formats see it."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from ...model.errors import InputError
from ..decoding import decode, lines_of, read_text
from ..options import ReadOptions
from ..unpacking import Content

FIRST_LINES = 200


@dataclass
class File:
    content: Content
    options: ReadOptions

    @property
    def source(self) -> str:
        return self.content.source

    @cached_property
    def text(self) -> str:
        """The lines that `--skip-rows` passes over are left empty, so that the others keep their numbers."""
        text = decode(self.source, self.content.read(), self.options.get("encoding"))
        *skipped, rest = text.split("\n", rows) if (rows := self.options.get("skip_rows")) else [text]
        return "\n" * len(skipped) + (rest if len(skipped) == (rows or 0) else "")

    @cached_property
    def first_lines(self) -> list[str]:
        """Those that are not blank; at least one, which may be."""
        return list(islice(filter(None, map(str.strip, lines_of(self.text))), FIRST_LINES)) or [""]

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.source}, line {line}: {message}")

    def beside(self, suffix: str) -> tuple[str, str] | None:
        """The name and text of the file with this suffix that goes with this one."""
        if self.content.path is not None:
            stem = re.sub(r"(\.[a-z]+)?(\.(gz|bz2|xz|zip))?$", "", str(self.content.path), count=1, flags=re.IGNORECASE)
            for ending in ("", ".gz", ".bz2", ".xz", ".zip"):
                for path in filter(Path.is_file, (Path(stem + name + ending) for name in (suffix, suffix.upper()))):
                    return read_text(path)
        return None
