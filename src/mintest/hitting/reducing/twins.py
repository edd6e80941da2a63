"""Columns that can stand in for each other."""

import numpy as np

from ...model.lists import Lists
from ...model.table import MISSING
from ...runtime import bits
from ...runtime.bits import Ints, Words
from ..rows.separation import Separator

Group = tuple[int, ...]


def same_partition(separator: Separator, columns: list[int]) -> list[Group]:
    """Group the columns that split the rows alike, such as equal and complementary ones. Constant ones are dropped."""
    if separator.listed is not None:
        return [tuple(columns[at] for at in group) for group in same_lists(separator.listed.select(columns))]
    groups: dict[bytes, list[int]] = {}
    codes = np.asfortranarray(separator.table.codes[separator.origin]).T
    backwards = np.arange(codes.shape[1], dtype=np.int32)[::-1]
    binary = ((separator.values <= 2) & ~separator.blurred).tolist()
    unlike_first, varies = codes ^ codes[:, :1], (codes != codes[:, :1]).any(axis=1).tolist()
    for column in columns:
        if binary[column]:
            if varies[column]:
                groups.setdefault(unlike_first[column].tobytes(), []).append(column)
            continue
        if separator.overlapping[column]:
            groups[b"column %d" % column + bytes(codes.shape[1] * codes.itemsize)] = [column]
            continue
        values = np.ascontiguousarray(codes[column])
        first_row = np.full(separator.values[column] + 1, len(values), np.int32)
        first_row[values[::-1]] = backwards
        if np.count_nonzero(first_row[:-1] < len(values)) > 1:
            renamed = np.argsort(np.argsort(first_row[:-1])).astype(codes.dtype)
            groups.setdefault(np.append(renamed, codes.dtype.type(MISSING))[values].tobytes(), []).append(column)
    return [tuple(group) for group in groups.values()]


def _by_kind(kinds: Ints, columns: Ints) -> list[Group]:
    groups: dict[int, list[int]] = {}
    for column, kind in zip(columns.tolist(), kinds[columns].tolist(), strict=True):
        groups.setdefault(kind, []).append(column)
    return [tuple(group) for group in groups.values()]


def same_lists(differences: Lists) -> list[Group]:
    """Group the columns that lie in the same differences. Those in none are dropped."""
    return _by_kind(differences.transposed.distinct()[1], np.flatnonzero(differences.transposed.sizes))


def same_differences(differences: Words, columns: int) -> list[Group]:
    """The same for dense ones."""
    incidence = bits.pack(np.ascontiguousarray(bits.unpack(differences, columns).T))
    return _by_kind(bits.distinct(incidence)[1], np.flatnonzero(incidence.any(axis=1)))
