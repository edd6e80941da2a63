"""Step 1: sort the rows as numbers whose digits are their values."""

import numpy as np

from ..hitting.rows.separation import Separator
from ..runtime.bits import Ints


def sort_rows(separator: Separator) -> Ints:
    codes = separator.table.codes[separator.origin]
    digits = np.ascontiguousarray((codes + 1).astype(f">u{codes.itemsize}"))
    return np.argsort(digits.view(f"V{digits.shape[1] * digits.itemsize}").ravel(), kind="stable")
