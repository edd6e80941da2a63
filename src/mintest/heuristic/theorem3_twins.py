"""Theorem 3: no dead-end test holds two columns that determine each other."""

from ..hitting.reducing.twins import Group, same_partition
from ..hitting.rows.separation import Separator


def free_groups(separator: Separator, mandatory: list[int]) -> list[Group]:
    """The free columns in groups of twins. Subsets take the first of each group, and the others follow by counting."""
    return same_partition(separator, sorted(set(range(separator.columns)).difference(mandatory)))
