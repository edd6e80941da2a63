"""Helpers for the tests of the readers."""

from itertools import combinations

import numpy as np


def separated(table):
    """For each pair of rows, which columns tell the two apart."""
    return table.separates(*np.array(list(combinations(range(len(table.rows)), 2))).T).tolist()


def groups(table, column=0):
    """For each row, the first row that the column does not tell from it; None for a gap."""
    codes = table.codes[:, column].tolist()
    return [None if code < 0 else codes.index(code) for code in codes]
