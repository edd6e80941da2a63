"""Every value of the paper's two examples, as docs/method.md gives them."""

from itertools import combinations

import pytest
from conftest import EXAMPLE1, EXAMPLE2, EXAMPLE2_INCLUDED, EXAMPLES

import mintest

LOCAL_TESTS = ["1246", "1247", "1249", "1346", "1347", "2369", "2469", "2679", "3469"]


def integral(digits):
    return tuple(f"x{column}" for column in sorted([*map(int, digits), 5, 8, 10]))


def rows(*numbers):
    return [f"s{number}" for number in numbers]


@pytest.fixture(scope="module")
def steps():
    return mintest.explain(EXAMPLE1)


def test_sorting_and_mandatory_columns(steps):
    assert steps.sorted_rows[:9] == rows(19, 12, 22, 11, 4, 2, 16, 25, 5)
    assert (steps.near_pairs, steps.whole.pairs, sum(steps.stage_pairs)) == (94, 300, 24)
    assert steps.mandatory == {
        "x5": [("s2", "s25"), ("s6", "s21")],
        "x8": [("s5", "s25"), ("s19", "s22")],
        "x10": [("s12", "s22")],
    }


def test_blocks(steps):
    assert {"".join(block.key): block.rows for block in steps.blocks} == {
        "000": rows(11, 15, 18),
        "001": rows(2, 7, 19, 20, 21),
        "010": rows(3, 9, 12, 13, 16),
        "011": rows(22),
        "100": rows(1, 8),
        "101": rows(6, 10, 14, 23, 25),
        "111": rows(4, 5, 17, 24),
    }
    assert steps.pairs_left == 40


def test_the_whole_estimate(steps):
    assert list(steps.whole.unseparated.values()) == [150, 164, 164, 146, 146, 156, 144, 150, 144, 150]
    beta = steps.whole.betas
    assert [beta[6], beta[6] * beta[0], beta[7]] == pytest.approx([0.0068211, 0.0032741, 0.003547], abs=5e-8)
    assert steps.whole.estimates == {"product": 7, "product-next": 8, "power": 7}


def test_the_local_estimate(steps):
    assert (steps.local.rows, steps.local.pairs) == (rows(2, 3, 7, 9, 12, 13, 16, 19, 20, 21), 45)
    beta = steps.local.betas
    assert [beta[3], beta[3] * beta[0], beta[4]] == pytest.approx([0.039018, 0.017342, 0.018209], abs=5e-7)
    assert steps.local.estimates == {"product": 7, "product-next": 7, "power": 7}


def test_refinement_and_building(steps):
    (only,) = steps.rounds
    shorter = only.refinement
    assert (shorter.z1, shorter.z2, shorter.route) == (210, 126, "theorem-2")
    assert (shorter.theorem2_sets, shorter.crowded_sets, shorter.theorem1_sets) == (21, 17, 0)
    assert (only.sets, only.sets - only.tests, steps.subsets_checked) == (35, 26, 56)
    assert (steps.length, steps.tests) == (7, list(map(integral, LOCAL_TESTS)))
    by_theorem_1 = mintest.explain(EXAMPLE1, route="theorem-1").rounds[0].refinement
    assert (by_theorem_1.theorem1_sets, by_theorem_1.found_shorter) == (35, False)


def test_the_papers_nine_column_pairs_leave_five_triples_open():
    printed = ["12", "13", "16", "23", "26", "29", "46", "47", "67"]
    left = [
        "".join(triple)
        for triple in combinations("1234679", 3)
        if not any(set(pair) <= set(triple) for pair in printed)
    ]
    assert left == ["149", "179", "349", "369", "379"]
    assert not any(mintest.check(EXAMPLE1, integral(triple)).is_test for triple in left)


def test_one_more_dead_end_test():
    assert mintest.solve(EXAMPLE1, dead_end=True).tests == list(map(integral, [*LOCAL_TESTS, "23467"]))


def test_the_audit_of_example_1():
    audit = mintest.audit(EXAMPLE1)
    assert (audit.exact.length, audit.exact.count, audit.confirmed_by) == (7, 9, ["cpsat", "sat"])
    assert (audit.proposal.length_error, audit.proposal.precision, audit.proposal.recall) == (0, 1, 1)
    assert (audit.corrected.corrections, audit.corrected.subsets_checked, audit.corrected.recall) == (0, 56, 1)


def test_example_2():
    steps = mintest.explain(EXAMPLE2, include=EXAMPLE2_INCLUDED)
    assert ([block.size for block in steps.blocks], steps.pairs_left, steps.length) == ([2] * 8, 8, 8)
    assert [set(test) - set(steps.mandatory) for test in steps.tests] == [{"x1", "x9"}, {"x5", "x8"}, {"x8", "x9"}]
    audit = mintest.audit(EXAMPLE2, include=EXAMPLE2_INCLUDED, claims=EXAMPLES / "example2-claimed.txt")
    assert [claim.verdict for claim in audit.claims] == ["not-a-test", "minimal", "minimal", "minimal"]
    assert (audit.claims[0].witness, audit.precision, audit.recall, audit.missed) == (("s33", "s55"), 0.75, 1, 0)
