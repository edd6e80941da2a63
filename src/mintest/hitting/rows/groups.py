"""The groups of rows that no column separates."""

from ...runtime.budget import Budget
from ..reducing.sparse import first_linked
from .separation import Separator

MOST_PAIRS = 1 << 25


def inseparable_groups(separator: Separator, budget: Budget) -> list[list[int]] | None:
    """Rows of the table that inseparable pairs link; with gaps, two of a group may still differ. None if too many."""
    if (count := separator.inseparable(budget).among_distinct) > MOST_PAIRS:
        return None
    pairs = separator.inseparable_pairs(max(1, count), budget)[0]
    labels, inside = (
        first_linked(pairs[:, 0], pairs[:, 1], separator.rows),
        (separator.repeats > 1) & (separator.table.classes is None),
    )
    inside[pairs] = True
    groups: dict[int, list[int]] = {}
    rows, kinds = separator.copies_of(inside)
    for row, label in zip(rows.tolist(), labels[kinds].tolist(), strict=True):
        groups.setdefault(label, []).append(row)
    return list(groups.values())
