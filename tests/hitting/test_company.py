"""The sort that spares the walk must keep every row that agrees with another."""

from collections import Counter

import numpy as np
import pytest
from conftest import taking

import mintest
from mintest.hitting.rows.company import rows_in_company
from mintest.hitting.rows.separation import Separator
from mintest.runtime import bits


@pytest.mark.parametrize(("columns", "values", "chosen"), [(20, 2, 11), (64, 3, 7), (150, 5, 5), (700, 2, 12)])
def test_it_keeps_the_repeated_rows_and_drops_others(columns, values, chosen):
    random = np.random.default_rng(columns)
    separator = Separator(mintest.read_table(random.integers(0, values, (900, columns))))
    picked = [columns - 1, *random.choice(min(columns - 1, 192), chosen - 1, replace=False)]
    subrows = list(map(tuple, separator.table.codes[separator.origin][:, picked].tolist()))
    counts = Counter(subrows)
    with taking("tall"):
        kept = rows_in_company(separator.planes.values, bits.set_of(picked, columns))
    assert 0 < len(kept) < len(subrows)
    assert kept.tolist() == [row for row, subrow in enumerate(subrows) if counts[subrow] > 1]


def test_a_column_with_a_gap_sets_no_row_apart():
    table = (np.arange(5000)[:, None] >> np.arange(13) & 1).astype(float)
    table[4097, 0] = np.nan
    assert mintest.check(table, [f"x{column}" for column in range(1, 14)]).inseparable == [("s4097", "s4098")]
