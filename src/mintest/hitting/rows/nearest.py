"""For new rows, the known rows that no column separates from them, and the nearest of the others."""

from collections.abc import Iterator

import numpy as np

from ...model.table import Table
from ...runtime.bits import Flags, Ints
from ...runtime.compiled import kernel
from ...runtime.compiled.words import popcount
from .planes import PLANES, Planes, difference_word, pack_rows

NEAREST, SLICE_WORK = 3, 1 << 22


@kernel("void(Planes, i8, b1[:,::1], i8[:,::1], i8[:,::1])", "identifying", Planes=PLANES)
def _compare(planes: Planes, first: int, matching: Flags, nearest: Ints, distances: Ints) -> None:
    """Each sample's `nearest` stay sorted by their `distances`; of equally near rows the earlier comes first."""
    for sample in range(len(matching)):
        for row in range(matching.shape[1]):
            distance = 0
            for word in range(planes.values.shape[2]):
                distance += popcount(difference_word(planes, first + sample, row, word))
            matching[sample, row] = distance == 0
            if 0 < distance < distances[sample, NEAREST - 1]:
                at = NEAREST - 1
                while at and distances[sample, at - 1] > distance:
                    nearest[sample, at], distances[sample, at] = nearest[sample, at - 1], distances[sample, at - 1]
                    at -= 1
                nearest[sample, at], distances[sample, at] = row, distance


def neighbours(table: Table, known: int) -> Iterator[tuple[Ints, list[tuple[int, Ints]]]]:
    """For each row after the first `known`: those of them that match, and the nearest with their differing columns."""
    planes, width = pack_rows(table, max(1, int(table.codes.max()).bit_length())), len(table.columns)
    for first in range(known, len(table.rows), step := 1 + SLICE_WORK // (known * planes.values.shape[2] + width)):
        count = min(step, len(table.rows) - first)
        matching, nearest = np.zeros((count, known), bool), np.full((count, NEAREST), -1, np.int64)
        _compare(planes, first, matching, nearest, np.full((count, NEAREST), width + 1, np.int64))
        apart = table.separates(first + np.arange(count).repeat(NEAREST), nearest.ravel()).reshape(
            count, NEAREST, width
        )
        for matches, rows, columns in zip(matching, nearest.tolist(), apart, strict=True):
            near = [(row, np.flatnonzero(each)) for row, each in zip(rows, columns, strict=True) if row >= 0]
            yield np.flatnonzero(matches), near
