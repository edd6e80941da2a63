"""PLINK's binary format: two bits to a call, with the markers in a .bim file and the samples in a .fam."""

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet, Call, meant
from ..grid import Grid
from .markers import check_markers
from .plink import fields_of, marker_names, plink_grid, usable
from .source import File

BY_SAMPLE, BY_MARKER = b"\x6c\x1b\x00", b"\x6c\x1b\x01"


def recognises(file: File) -> bool:
    return file.content.head.startswith((BY_SAMPLE, BY_MARKER))


def _calls(one: str, other: str) -> list[tuple[str, Call | None]]:
    """For the bits 00 to 11. Only 01 is a gap, whatever the alleles are called."""
    other += "'" * (one == other)
    return [
        (f"{one}/{one}", (one,)),
        ("0/0", None),
        (f"{one}/{other}", tuple(sorted((one, other)))),
        (f"{other}/{other}", (other,)),
    ]


def read(file: File) -> Grid:
    if not recognises(file):
        raise InputError(f"{file.source}: it does not begin as a PLINK .bed file does")
    bim, fam = file.beside(".bim"), file.beside(".fam")
    if bim is None or fam is None:
        raise InputError(f"{file.source}: a PLINK .bed file needs its .bim and .fam beside it, under the same name")
    markers, samples = fields_of(*bim, 6, ".bim"), fields_of(*fam, 6, ".fam")
    check_markers(file.source, len(samples), len(markers))
    by_marker = file.content.head.startswith(BY_MARKER)
    lines, length = (len(markers), len(samples)) if by_marker else (len(samples), len(markers))
    size = 3 + lines * -(-length // 4)
    with file.content.opened() as stream:
        data = stream.read(size + 1)
    if len(data) != size:
        raise InputError(
            f"{file.source}: its size does not fit the {len(markers):,} markers and {len(samples):,} samples of its "
            ".bim and .fam"
        )
    pairs_of_bits = (np.arange(256)[:, None] >> np.arange(0, 8, 2) & 3).astype(np.uint8)
    calls = pairs_of_bits[np.frombuffer(data, np.uint8, offset=3)].reshape(lines, 4 * -(-length // 4))[:, :length]
    numbers, kept = dict[tuple[str, Call | None], int]({("", None): 0}), usable(markers)
    spelled = [[numbers.setdefault(call, len(numbers)) for call in _calls(*markers[at][-2:])] for at in kept]
    kind, calls = np.min_scalar_type(len(numbers)), calls if by_marker else calls.T
    cells = np.array([np.array(four, kind)[calls[at]] for four, at in zip(spelled, kept, strict=True)])
    texts: list[str] = [meant(*call) for call in numbers]
    names, alphabet = marker_names([markers[at] for at in kept]), Alphabet(zero_is_gap=True, calls=True)
    return plink_grid(file.source, "PLINK .bed", cells, texts, names, samples, alphabet)
