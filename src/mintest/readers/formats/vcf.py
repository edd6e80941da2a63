"""The Variant Call Format, up to version 4.5. Only GT counts, and the file streams past."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..doubting import doubt
from ..grid import Grid
from .markers import calls_grid, check_markers, marker_name
from .source import File

FIXED = 9  # fields before the samples
FEW_SAMPLES = 64  # below this, arrays cost more than they save
_START = re.compile(rb"(\xef\xbb\xbf)?\s*(##fileformat=VCF|(##.*\r?\n)*#CHROM\s+POS\s)")
_CALL = re.compile(rb"[/|]?(\d{1,9}|\.)([/|](\d{1,9}|\.))*")
_ENDS_A_CALL = np.isin(np.arange(256), list(b"\t:"))


class _Calls(dict[bytes, int]):
    """Numbers the distinct calls. One of three bytes, as nearly all are, is also found in `short`."""

    def __init__(self) -> None:
        super().__init__({b"": 0})
        self.short, self.highest = np.zeros(1 << 24, np.uint16), [0]

    def __missing__(self, call: bytes) -> int:
        if not _CALL.fullmatch(call) or len(self) == 1 << 16:
            raise ValueError(f"{call.decode(errors='replace')!r:.40} is not a genotype such as 0/1")
        number = self[call] = len(self)
        self.highest.append(max(map(int, re.findall(rb"\d+", call)), default=0))
        if len(call) == 3:
            self.short[int.from_bytes(call, "little")] = number
        return number

    def of(self, samples: bytes, count: int) -> NDArray[np.uint16]:
        """GT comes first in each sample's field."""
        if count >= FEW_SAMPLES:
            data = np.frombuffer(samples + b"\t\t\t\t", np.uint8)
            starts = np.concatenate([[0], np.flatnonzero(data[:-4] == ord("\t")) + 1])
            words = np.ndarray(len(data) - 3, "<u4", data, strides=(1,))[starts]
            numbers = self.short[words & 0xFFFFFF] * _ENDS_A_CALL[words >> 24]
            if numbers.all():
                return numbers
        return np.array([self[field.partition(b":")[0]] for field in samples.split(b"\t")], np.uint16)


def recognises(file: File) -> bool:
    head = file.content.head
    return bool(_START.match(head.replace(b"\0", b"").removeprefix(b"\xff\xfe").removeprefix(b"\xfe\xff")))


def _lines(file: File) -> Iterator[bytes]:
    if b"\0" in file.content.head or file.options.get("encoding") or file.options.get("skip_rows"):
        return iter(file.text.encode().split(b"\n"))
    return file.content.lines()


def _text(field: bytes) -> str:
    try:
        return field.decode()
    except UnicodeDecodeError:
        return field.decode("cp1252", "replace")


def read(file: File) -> Grid:
    calls, samples, markers, rows, filtered, uncalled = _Calls(), None, list[str](), [], 0, 0
    alleles: list[str] = []
    for number, line in enumerate(_lines(file), 1):
        line = line.removeprefix(b"\xef\xbb\xbf").strip()
        if line.startswith(b"#CHROM"):
            named = list(map(_text, (line.split(b"\t") if b"\t" in line else line.split())[FIXED:]))
            if samples not in (None, named):
                raise file.error(number, "a second #CHROM line has other samples; join VCF files with bcftools")
            if not (samples := named):
                raise file.error(number, "the VCF lists sites but no samples, so there is nothing to tell apart")
        if not line or line.startswith(b"#"):
            continue
        if samples is None:
            raise file.error(number, "the VCF has no #CHROM line before its first record")
        fields = (line if b"\t" in line else b"\t".join(line.split())).split(b"\t", FIXED)
        found = fields[-1].count(b"\t") + 1 if len(fields) > FIXED else 0
        if found != len(samples):
            raise file.error(number, f"{found:,} samples, but the #CHROM line names {len(samples):,}")
        if b"GT" not in (keys := fields[8].split(b":")):
            uncalled += 1
            continue
        if keys[0] != b"GT":
            raise file.error(number, "GT must be the first key of FORMAT")
        try:
            row = calls.of(fields[FIXED], len(samples))
        except ValueError as error:
            raise file.error(number, str(error)) from None
        alternatives = fields[4].count(b",") + (fields[4] != b".")
        if max(calls.highest) > alternatives and np.take(calls.highest, row).max() > alternatives:
            raise file.error(number, f"a genotype names an allele past the {alternatives} in ALT")
        rows.append(row.astype(np.uint8) if len(calls) < 256 else row)
        markers.append(marker_name(_text(fields[2]), _text(fields[0]), _text(fields[1])))
        alleles.append(sys.intern(_text(fields[3] + b"," + fields[4])))
        filtered += fields[6] not in (b"PASS", b".")
        check_markers(file.source, len(samples), len(markers))
    if uncalled and not markers:
        raise InputError(f"{file.source}: the VCF has no GT field; call the genotypes first")
    if filtered:
        doubt(
            "filter",
            f"{file.source}: {filtered:,} of its markers have failed a FILTER, and were read all the same",
            "--exclude-file",
        )
    note = "VCF" + f" ({uncalled:,} records without GT left out)" * bool(uncalled)
    texts = [call.decode() for call in calls]
    grid = calls_grid(file.source, note, np.array(rows), texts, markers, samples or [], Alphabet(calls=True))
    return replace(grid, alleles=alleles)
