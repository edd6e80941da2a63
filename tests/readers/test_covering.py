"""Under --cover, a negative covers nothing, however it is spelled."""

import warnings
from itertools import product

import numpy as np
import pytest

import mintest

SHOWS = np.random.default_rng(0).random((12, 6)) < 0.4
SPELLINGS = [
    *product(
        [["yes"], ["+"], ["1"], ["TRUE"], ["pos"], ["+", "++", "+++"]],
        [["no", "-"], ["-"], ["\u2212", "0"], ["Neg"], ["absent"]],
    ),
    (["Y"], ["N"]),
    (["y", "Y"], ["n", "N", "?"]),
    (["T"], ["F"]),
    (["Y", "+"], ["N", "-", "+/-"]),
    (["+", "++", "+++"], ["-", "nd", "+/-"]),
]


@pytest.mark.parametrize(("positives", "negatives"), SPELLINGS, ids=lambda each: " ".join(each))
def test_spellings(read, positives, negatives):
    chance = np.random.default_rng(1)
    lines = [
        ",".join([f"row{at}", *(chance.choice(positives if each else negatives) for each in row)])
        for at, row in enumerate(SHOWS)
    ]
    with warnings.catch_warnings(record=True, action="always") as warned:
        table = read("\n".join(["id,t1,t2,t3,t4,t5,t6", *lines]), cover=True, id_column="id")
    assert np.array_equal(table.codes[:-1], SHOWS) and not [
        each for each in warned if "look like gaps" in str(each.message)
    ]


def test_n_among_other_letters_is_a_code():
    table = mintest.read_table([["N", "0"], ["Q", "W"], ["0", "Y"]], cover=True, header=False)
    assert table.codes[:-1].tolist() == [[1, 0], [1, 1], [0, 1]]
