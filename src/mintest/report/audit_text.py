"""An audit as text."""

from collections import Counter

from ..model.results import Audit, Claim, ClaimsAudit, Confirmation, Corrected, MethodAudit, Proposal, Solution
from . import solution_text
from .question_text import fault
from .wording import (
    counted,
    duration,
    fitting,
    flowing,
    grid,
    line,
    listed,
    percent,
    readable,
    rough_duration,
    rough_number,
    work_done,
)

MOST_CLAIMS = 50


def claim_reason(claim: Claim, exact: Solution) -> str:
    """The verdict on a claim, with its witness."""
    excess, by_cost = "", exact.cost is not None
    if claim.excess:
        excess = (
            f"costs {claim.excess} more than needed"
            if by_cost
            else f"{counted(int(claim.excess), 'column')} longer than needed"
        )
    if claim.verdict == "not-a-test":
        if isinstance(claim.witness, str):
            return f"not a test: it lacks the included column {claim.witness}"
        return f"not a test: {fault(exact, claim.witness or ())}"
    if claim.verdict == "redundant":
        return f"a valid test, but redundant: {claim.witness} can be removed" + (f"; {excess}" if excess else "")
    if claim.verdict == "dead-end":
        unknown = "a better one exists" if claim.refuted else "whether it is minimal is not proven"
        return f"a valid dead-end test, but {excess or unknown}"
    return "cheapest" if by_cost else "minimal"


def verdict(audit: Audit) -> str:
    """The audit in one sentence."""
    if isinstance(audit, ClaimsAudit):
        refuted, total = sum(claim.refuted for claim in audit.claims), len(audit.claims)
        if refuted == total == 1:
            return f"The claim is refuted: it is {claim_reason(audit.claims[0], audit.exact)}."
        if refuted:
            return f"{refuted:,} of {total:,} claimed tests {'is' if refuted == 1 else 'are'} refuted."
        if audit.precision is None:
            return "No claimed test is refuted, but their minimality is not proven."
        return ("The claimed test holds" if total == 1 else f"All {total:,} claimed tests hold") + (
            f"; {readable(audit.missed)} more exist." if audit.missed else "."
        )
    assert isinstance(audit, MethodAudit)
    proposal = audit.proposal
    if proposal is None:
        return "The paper's method had no estimate when its time ran out."
    whose = "The paper's" if proposal.reading.removesuffix("-local") in proposal.estimates else "The"
    estimate = f"{whose} estimate, {proposal.estimate},"
    if proposal.length_error is None and proposal.recall == 0:
        side = "high" if proposal.estimate > audit.exact.length else "low"
        bounds = f"{audit.exact.lower_bound} and {audit.exact.length}"
        return f"{estimate} is too {side}: the minimal length lies between {bounds}."
    if proposal.length_error is None:
        return f"{estimate} cannot be judged: the minimal length is not proven."
    if not proposal.length_error:
        return f"{estimate} is exact."
    side = "high" if proposal.length_error > 0 else "low"
    return f"{estimate} is {abs(proposal.length_error)} too {side}: the minimal length is {audit.exact.length}."


def proof_phrase(audit: Audit) -> str | None:
    """None for an audit that was stored before there were proofs."""
    if audit.proof is None:
        return None
    if audit.proof.checked == "nothing":
        return "NOT CHECKED, " + ("there is no answer yet" if audit.exact.status == "stopped" else "it needs more time")
    if audit.proof.checked == "length" and audit.exact.counted_by:
        return (
            f"{_optimum(audit)}, checked by the verifier ({duration(audit.proof.seconds)}); no proof covers the count"
        )
    if audit.proof.checked == "length":
        return f"{_optimum(audit)} only, the list is NOT CHECKED ({duration(audit.proof.seconds)})"
    return f"{_everything(audit)}, checked by the verifier ({duration(audit.proof.seconds)})"


def counting_phrase(audit: Audit) -> str | None:
    """Who stands behind a count that no proof covers."""
    exact = audit.exact
    if exact.count is None or audit.proof is None or audit.proof.checked == "all":
        return None
    who = "our counter, without a list" if exact.counted_by else "search" if exact.engine == "cores" else exact.engine
    return f"{who}; " + (f"confirmed by {' and '.join(audit.confirmed_by)}" if audit.confirmed_by else "NOT CONFIRMED")


def _optimum(audit: Audit) -> str:
    return "the length" if audit.exact.cost is None else "the cost"


def _everything(audit: Audit) -> str:
    return _optimum(audit) + " and every test" * (audit.exact.count is not None)


def _confirmation(audit: Audit, each: Confirmation) -> str:
    need = each.seconds_needed and f"it would need about {rough_duration(each.seconds_needed)}"
    if each.confirmed == "all":
        return f"{_everything(audit)} ({duration(each.seconds)})"
    if each.confirmed == "count":
        return f"{_optimum(audit)} and the count ({duration(each.seconds)})"
    if each.confirmed == "length":
        return f"{_optimum(audit)} only ({duration(each.seconds)})" + (f"; for the list {need}" if need else "")
    state = f"stopped after {duration(each.seconds)}" if each.seconds else "not run"
    return f"{state}; {need}" if need else state


def confirmation_phrases(audit: Audit) -> list[str]:
    phrases = [f"{each.engine}: {_confirmation(audit, each)}" for each in audit.confirmations] or [
        "no solver was asked"
    ]
    checked = audit.confirmed_by or (audit.proof and audit.proof.checked == "all")
    return phrases if checked else [f"UNCONFIRMED; {phrases[0]}", *phrases[1:]]


def _number(value: int | None) -> str:
    return "n/a" if value is None else f"{value:,}" if value < 10**15 else f"~{rough_number(value)}"


def _proposal_row(proposal: Proposal) -> list[str]:
    """A ~ marks an estimate, and a + a count that was cut short."""
    tests = _number(proposal.count) + "+" * (proposal.status != "complete")
    tests = tests if proposal.estimated_count is None else f"~{rough_number(proposal.estimated_count)}"
    false = tests if proposal.false else _number(proposal.false)
    rates = percent(proposal.precision), percent(proposal.recall)
    return [
        "proposal",
        str(proposal.estimate),
        tests,
        false,
        _number(proposal.missed),
        *rates,
        "deduced" if proposal.deduced else "run",
    ]


def _corrected_row(done: Corrected, exact: Solution) -> list[str]:
    if done.length is None and exact.status != "stopped":  # run to its end, the method is exact
        return ["corrected", str(exact.length), _number(exact.count), "0", "0", "100%", "100%", "deduced"]
    counts = map(_number, (done.length, done.count, done.false, done.missed))
    return [
        "corrected",
        *counts,
        percent(done.precision),
        percent(done.recall),
        "run" if done.length is not None else "",
    ]


def method_table(audit: MethodAudit) -> list[list[str]]:
    """The proposal and the corrected result, side by side."""
    heading = ["", "length", "tests", "false", "missed", "precision", "recall", "how"]
    return [
        heading,
        *([_proposal_row(audit.proposal)] if audit.proposal else []),
        _corrected_row(audit.corrected, audit.exact),
    ]


def method_work(audit: MethodAudit) -> str:
    done = audit.corrected
    need = f"it would need at least {rough_number(done.subsets_needed)} subsets" if done.subsets_needed else ""
    if need and not done.subsets_checked:
        return f"the correction was not run: {need}" + (
            f", about {rough_duration(done.seconds_needed)}" if done.seconds_needed else ""
        )
    unfinished = done.status == "stopped" or (done.count is None and audit.exact.count is not None)
    return work_done(done) + "; STOPPED before its end" * unfinished + f": {need}" * bool(need)


def estimates(proposal: Proposal) -> list[str]:
    local = proposal.local_estimates
    readings = [
        f"{name} {value}" + (f" (local {local[name]})" if local else "") for name, value in proposal.estimates.items()
    ]
    return readings + [f"calibrated {proposal.calibrated}"] * (proposal.calibrated is not None)


def _method(audit: MethodAudit) -> list[str]:
    lines = [*grid(method_table(audit)), ""]
    if proposal := audit.proposal:
        lines += flowing(
            "Estimates", estimates(proposal) + [f"started from {proposal.reading}"] * (proposal.reading != "product")
        )
    lines.append(line("Work", method_work(audit)))
    for claim in proposal.false_examples[:2] if proposal else []:
        lines += [
            *flowing("False", fitting(claim.test, 5) or [listed(())]),
            line("", claim_reason(claim, audit.exact)),
        ]
    return lines


def _claims(audit: ClaimsAudit) -> list[str]:
    numbered = list(enumerate(audit.claims, 1))
    if len(numbered) > MOST_CLAIMS:
        numbered.sort(key=lambda item: not item[1].refuted)
    lines = []
    for number, claim in numbered[:MOST_CLAIMS]:
        lines += [*flowing(f"Claim {number}", fitting(claim.test, 5)), line("", claim_reason(claim, audit.exact))]
    if len(numbered) > MOST_CLAIMS:
        lines += flowing(
            "All claims",
            (f"{count:,} {name}" for name, count in Counter(claim.verdict for claim in audit.claims).items()),
        )
    missed = "not counted" if audit.missed is None else counted(audit.missed, solution_text.kind_of(audit.exact))
    return [
        *lines,
        "",
        line("Precision", percent(audit.precision)),
        line("Recall", percent(audit.recall)),
        line("Missed", missed),
    ]


def audit_lines(audit: MethodAudit | ClaimsAudit) -> list[str]:
    confirmed = [line("" if at else "Confirmed by", phrase) for at, phrase in enumerate(confirmation_phrases(audit))]
    judged = _claims(audit) if isinstance(audit, ClaimsAudit) else _method(audit)
    return [
        verdict(audit),
        "",
        *solution_text.summary(audit.exact),
        *(line("Proof", phrase) for phrase in [proof_phrase(audit)] if phrase),
        *(line("Counted by", phrase) for phrase in [counting_phrase(audit)] if phrase),
        *confirmed,
        "",
        *judged,
        *solution_text.tests(audit.exact),
    ]
