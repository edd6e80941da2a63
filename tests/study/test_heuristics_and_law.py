"""The usual heuristics against their descriptions, the fitted law, and proofs in a study."""

import math
from collections import Counter
from itertools import product
from unittest import mock

import numpy as np
import pytest
from cases import small_cases
from hypothesis import given
from oracle import names

import mintest
from mintest.study.heuristics.usual import USUAL
from mintest.study.records import read_records
from mintest.study.summary import law


def chosen_by(name, case):
    table = mintest.read_table(case.cells, **case.options)
    return [int(table.columns[at][1:]) - 1 for at in USUAL[name](table)]


@pytest.mark.parametrize("name", USUAL)
@given(small_cases)
def test_each_gives_a_test(name, case):
    test = set(chosen_by(name, case))
    assert test >= set(case.include) and all(test & difference for difference in case.differences())


@given(small_cases)
def test_backward_elimination(case):
    kept = set(case.usable)
    for column in sorted(kept - set(case.include), reverse=True):
        kept -= {column} if all(difference & kept - {column} for difference in case.differences()) else set()
    assert names(chosen_by("backward", case)) == names(sorted(kept))


@given(small_cases)
def test_each_step_leaves_the_least_entropy(case):
    labels = case.classes or range(len(case.rows))

    def entropy(columns):
        rows = [
            (tuple(row[at] for at in columns), label)
            for row, label in zip(case.rows, labels, strict=True)
            if label is not None
        ]
        blocks = Counter(profile for profile, _ in rows)
        return sum(count * math.log2(blocks[profile] / count) for (profile, _), count in Counter(rows).items())

    chosen = chosen_by("entropy", case)
    for step in range(len(case.include), len(chosen)):
        useful = set().union(*(each for each in case.differences() if each.isdisjoint(chosen[:step])))
        assert entropy(chosen[: step + 1]) == pytest.approx(min(entropy([*chosen[:step], each]) for each in useful))


def test_the_fit_finds_a_planted_law():
    cases = [
        {"rows": rows, "columns": columns, "density": density}
        for rows, columns, density in product([10, 50, 400], [12, 30, 90], ["0.1", "0.5", "0.1..0.4"])
    ]
    for case in cases:
        powers = math.log2(case["rows"]) ** 2 * case["columns"] ** -0.5 * law.entropy_of(case["density"]) ** -2
        case |= {"length": math.log2(case["rows"]) + 0.25 * powers, "count": 3 * powers}
    assert str(law.fit(cases, "length")) == "log2(m) + 0.25 · log2(m)^2.00 · n^-0.50 · H^-2.00"
    assert np.allclose(law.foretold(cases, "count"), [case["count"] for case in cases])


def test_a_share_of_cases_is_checked_by_proof(tmp_path):
    grid = "[[grid]]\nrows = [8, 12, 20]\ncolumns = [12, 14, 16]\ndensity = [0.3, 0.4, 0.5]\n"
    (tmp_path / "study.toml").write_text(f"repeats = 2\n[confirm]\nshare = 0\nproof = 0.5\n{grid}")
    mintest.experiment(tmp_path / "study.toml", tmp_path / "out", workers=1)
    assert [each["proof"]["checked"] for each in read_records(tmp_path / "out") if "proof" in each] == ["all"] * 27
    assert "log2(m) + " in (tmp_path / "out" / "summary.md").read_text() and (tmp_path / "out" / "law.png").exists()


def test_local_search_builds_its_first_test_whatever_the_effort():
    with mock.patch("mintest.study.heuristics.usual.LOCAL_WORK", 1):
        assert len(USUAL["local"](mintest.random(40, 60, seed=0))) < 12
