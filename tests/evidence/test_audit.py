"""Verdicts, confirmation and disagreement."""

import json
from unittest import mock

import pytest
from cases import cases, small_cases
from conftest import EXAMPLE1, EXAMPLES, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import named, names

import mintest
from mintest import DisagreementError, InputError
from mintest.engines.scheduler import ScheduledEngine
from mintest.engines.solvers.cube_engine import CubeEngine
from mintest.evidence import tree_proof
from mintest.model.errors import StoppedError
from mintest.model.results import ProofCheck

MINIMAL, LONGER = "x1,x2,x4,x5,x6,x8,x10", "x2,x3,x4,x5,x6,x7,x8,x10"


@settings(max_examples=40)
@given(case=small_cases, random=st.randoms())
def test_verdicts_against_the_oracle(case, random):
    dead_ends, (_, minimal) = case.dead_end_tests(), case.cheapest_tests()
    drawn = [tuple(sorted(random.sample(case.usable, random.randint(0, len(case.usable))))) for _ in range(4)]
    claims = [*drawn, minimal[0], dead_ends[-1]]
    audit = mintest.audit(case.cells, claims=named(claims), confirm="sat", **case.options)
    for claim, judged in zip(claims, audit.claims, strict=True):
        is_test = any(set(test) <= set(claim) for test in dead_ends)
        assert judged.verdict == (
            "minimal"
            if claim in minimal
            else "dead-end"
            if claim in dead_ends
            else "redundant"
            if is_test
            else "not-a-test"
        )
        assert judged.refuted == (claim not in minimal)
    right = set(claims) & set(minimal)
    assert (audit.precision, audit.recall, audit.missed) == (
        len(right) / len(set(claims)),
        len(right) / len(minimal),
        len(minimal) - len(right),
    )


@pytest.mark.parametrize(
    ("start", "error", "count", "precision", "corrections"),
    [(6, -1, 0, None, 1), (7, 0, 9, 1, 0), (8, 1, 16, 0, 1), (12, 5, 0, None, 5)],
)
def test_the_proposal_before_and_after_correction(start, error, count, precision, corrections):
    audit = mintest.audit(EXAMPLE1, estimate=start, confirm="none")
    proposal, corrected = audit.proposal, audit.corrected
    assert (proposal.length_error, proposal.count, proposal.precision, proposal.recall) == (
        error,
        count,
        precision,
        float(not error),
    )
    assert (proposal.false, proposal.missed) == ((count, 9) if error else (0, 0))
    assert (corrected.length, corrected.count, corrected.recall, corrected.corrections) == (7, 9, 1, corrections)
    assert (audit.confirmed_by, audit.proof.checked, proposal.deduced, proposal.calibrated) == (
        [],
        "all",
        bool(error),
        7,
    )


@pytest.mark.parametrize(
    "content",
    [
        f"# mine\n{MINIMAL}\n\n{LONGER}\n",
        f"{MINIMAL}\r\n{LONGER}".replace(",", " "),
        f"{{{MINIMAL}}}\n{{{LONGER}}}".replace(",", "; "),
        json.dumps({"format": 1, "tests": [MINIMAL.split(","), LONGER.split(",")]}),
        json.dumps([MINIMAL.split(","), LONGER.split(",")]),
        f"{json.dumps(MINIMAL.split(','))}\n{json.dumps(LONGER.split(','))}\n",
    ],
)
def test_forms_of_claims(tmp_path, content):
    (tmp_path / "claims").write_text(content)
    audit = mintest.audit(EXAMPLE1, claims=tmp_path / "claims", confirm="none")
    assert [(claim.verdict, claim.excess) for claim in audit.claims] == [("minimal", 0), ("dead-end", 1)]


def test_claims_of_dead_end_and_of_cheapest_tests():
    audit = mintest.audit(EXAMPLE1, claims=[MINIMAL, LONGER], dead_end=True)
    assert (audit.refuted, audit.recall, audit.missed, audit.confirmed_by) == (False, 0.2, 8, ["cpsat", "sat"])
    costs = dict.fromkeys(names(range(10)), "0.1") | {"x1": 5, "x9": 5}
    audit = mintest.audit(EXAMPLE1, claims=[MINIMAL, LONGER], costs=costs)
    assert [(claim.verdict, str(claim.excess)) for claim in audit.claims] == [("dead-end", "4.8"), ("minimal", "0.0")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x1,1\nx2,-1\n", "line 2: a cost must be a positive"),
        ("x1,1\n", "no cost is given for x2"),
        ("x1,1\ny,1\n", "no cost is given for x2.*no column is named 'y'"),
    ],
)
def test_bad_costs(tmp_path, content, message):
    (tmp_path / "costs").write_text(content)
    with pytest.raises(InputError, match=message):
        mintest.solve(EXAMPLE1, costs=tmp_path / "costs")


def test_an_engine_does_not_confirm_itself():
    assert mintest.audit(EXAMPLE1, engine="sat", confirm="sat").confirmed_by == ["cpsat"]


def test_what_cannot_finish_is_forecast_and_not_run():
    with (
        mock.patch("mintest.evidence.confirmation.SMALL_WORK", 0),
        mock.patch(
            "mintest.engines.solvers.cube_engine.CubeEngine.forecast", return_value=1.0
        ),  # a second for each operation
    ):
        audit = mintest.audit(mintest.random(100, 24, seed=1))
    assert (audit.exact.status, audit.proof.checked, audit.confirmed_by) == ("complete", "all", [])
    assert [(each.seconds, each.seconds_needed > 1000) for each in audit.confirmations] == [(0, True)] * 2
    assert "it would need about" in str(audit) and "UNCONFIRMED" not in str(audit)


def test_a_hopeless_method_is_not_started():
    audit = mintest.audit(mintest.random(60, 60, density=0.06, seed=1), confirm="none")
    assert (audit.corrected.status, audit.corrected.subsets_checked, audit.proposal.deduced) == ("stopped", 0, True)
    assert audit.corrected.seconds_needed is None  # its sweeps skip nearly all subsets, so samples say little
    assert audit.corrected.subsets_needed > 10**11 and "the correction was not run: it would need at least" in str(
        audit
    )


def test_a_chosen_solver_runs_whatever_the_forecast():
    unchecked = ProofCheck(checked="nothing", seconds=0.0)  # checking the proof can take all of so short a limit
    with mock.patch("mintest.evidence.stages.check_by_proof", return_value=unchecked):
        audit = mintest.audit(mintest.random(100, 50, seed=1), claims=["x1"], confirm="sat", time_limit=1.5)
    assert audit.confirmed_by == [] and audit.confirmations[0].seconds > 0 and "sat: stopped after" in str(audit)


def test_an_answer_that_nobody_checked_says_so():
    audit = mintest.audit(mintest.random(300, 120, seed=1), claims=["x1"], time_limit=0.3)
    assert audit.proof.checked == "nothing" and "UNCONFIRMED" in str(audit) and "NOT CHECKED" in str(audit)


@pytest.mark.parametrize("path", ["usual", "tall"])
@settings(max_examples=25)
@given(case=cases, excess=st.integers(1, 3))
def test_a_proposal_that_is_too_long_is_counted(path, case, excess):
    """Its tests are those of that length with no constant column and no two that split the rows alike."""
    length = case.cheapest_tests()[0] + excess
    with taking(path):
        audit = mintest.audit(case.cells, estimate=length, confirm="none", **case.options)
    steps = mintest.explain(case.cells, **case.options)
    flags = case.sets_where(case.pairs_left() == 0)[1]
    labelled = [row for number, row in enumerate(case.rows) if not case.classes or case.classes[number] is not None]
    constant = [
        column
        for column in case.usable
        if len({row[column] for row in labelled} - {None}) < 2 and column not in case.include
    ]
    proposed = (flags.sum(axis=1) == length) & ~flags[:, constant].any(axis=1)
    for group in steps.twins:
        proposed &= flags[:, [int(name[1:]) - 1 for name in group]].sum(axis=1) < 2
    assert (audit.proposal.count, audit.proposal.status) == (proposed.sum(), "complete")
    assert bool(audit.proposal.false_examples) == proposed.any()
    assert all(claim.verdict == "redundant" and len(claim.test) == length for claim in audit.proposal.false_examples)


def test_a_count_that_is_estimated_says_so_and_is_near():
    table = EXAMPLES / "random-50x20-p50.txt"
    exact = mintest.audit(table, estimate=10, confirm="none").proposal
    with mock.patch.multiple("mintest.engines.search.sampling", EXACT_WORK=0, SLICE_WORK=4000, POPULATION=30):
        audit = mintest.audit(table, estimate=10, confirm="none")
    assert (exact.status, exact.estimated_count, audit.proposal.status) == ("complete", None, "stopped")
    assert audit.proposal.estimated_count == pytest.approx(exact.count, rel=0.4) and " ~" in str(audit)


def forgetful(engine):
    """The engine lists only the best known test, which `solve` alone cannot tell from the truth."""
    honest = engine.cheapest

    def cheapest(self, bounds, budget):
        list(honest(self, bounds, budget))
        yield bounds.best[None]

    return mock.patch.object(engine, "cheapest", cheapest)


@pytest.mark.parametrize(
    ("engine", "confirm", "message"),
    [(CubeEngine, "sat", "disagree on the tests"), (ScheduledEngine, "none", "proof of search's answer does not hold")],
)
def test_a_lost_test_is_a_disagreement(engine, confirm, message):
    with (
        forgetful(engine),
        pytest.raises(DisagreementError, match=message),
    ):
        mintest.audit(EXAMPLE1, confirm=confirm)


def test_the_method_contradicts_a_wrong_count_too():
    with (
        forgetful(ScheduledEngine),
        mock.patch("mintest.evidence.stages.check_by_proof"),
        pytest.raises(DisagreementError, match="method counts 9"),
    ):
        mintest.audit(EXAMPLE1, confirm="none")


def test_the_length_stays_checked_when_the_list_runs_out_of_time():
    checked = tree_proof._check

    def length_only(answer, exact, listed, *rest):
        if listed:
            raise StoppedError("the time ran out")
        checked(answer, exact, listed, *rest)

    with mock.patch.multiple(tree_proof, CLOSE_CALL=1e12, _check=length_only):
        assert mintest.audit(mintest.random(20, 12, seed=0), confirm="none", time_limit=60).proof.checked == "length"
