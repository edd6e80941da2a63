"""An audit as text."""

from collections import Counter

from ..model.results import Audit, Claim, ClaimsAudit, MethodAudit
from . import solution_text
from .wording import counted, duration, flowing, grid, line, listed, pair, percent, work_done

MOST_CLAIMS = 50


def claim_reason(claim: Claim, by_cost: bool = False) -> str:
    """The verdict on a claim, with its witness."""
    excess = ""
    if claim.excess:
        excess = (
            f"costs {claim.excess} more than needed"
            if by_cost
            else f"{counted(int(claim.excess), 'column')} longer than needed"
        )
    if claim.verdict == "not-a-test":
        if isinstance(claim.witness, str):
            return f"not a test: it lacks the included column {claim.witness}"
        return f"not a test: rows {pair(claim.witness or ())} are not told apart"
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
            return f"The claim is refuted: it is {claim_reason(audit.claims[0], audit.exact.cost is not None)}."
        if refuted:
            return f"{refuted:,} of {total:,} claimed tests {'is' if refuted == 1 else 'are'} refuted."
        if audit.precision is None:
            return "No claimed test is refuted, but their minimality is not proven."
        return ("The claimed test holds" if total == 1 else f"All {total:,} claimed tests hold") + (
            f"; {audit.missed:,} more exist." if audit.missed else "."
        )
    assert isinstance(audit, MethodAudit)
    proposal = audit.proposal
    if proposal is None:
        return "The paper's method had no estimate when its time ran out."
    whose = "The paper's" if proposal.reading.removesuffix("-local") in proposal.estimates else "The"
    estimate = f"{whose} estimate, {proposal.estimate},"
    if proposal.length_error is None:
        return f"{estimate} cannot be judged: the minimal length is not proven."
    if not proposal.length_error:
        return f"{estimate} is exact."
    side = "high" if proposal.length_error > 0 else "low"
    return f"{estimate} is {abs(proposal.length_error)} too {side}: the minimal length is {audit.exact.length}."


def confirmation_phrases(audit: Audit) -> list[str]:
    everything = "the length" if audit.exact.count is None else "the length and every test"
    wording = {
        "all": everything,
        "length": "the length only, the list is UNCONFIRMED",
        "nothing": "UNCONFIRMED, it did not finish",
    }
    return [f"{each.engine}: {wording[each.confirmed]} ({duration(each.seconds)})" for each in audit.confirmations] or [
        "UNCONFIRMED, no solver was asked"
    ]


def _number(value: int | None, exact: bool = True) -> str:
    return "n/a" if value is None else f"{value:,}" + "+" * (not exact)


def method_table(audit: MethodAudit) -> list[list[str]]:
    """The proposal and the corrected result, side by side. A + marks a count that was cut short."""
    corrected, rows = audit.corrected, [["", "length", "tests", "false", "missed", "precision", "recall"]]
    if proposal := audit.proposal:
        whole = proposal.status == "complete"
        counts = [
            _number(proposal.count, whole),
            _number(proposal.false, whole or not proposal.length_error),
            _number(proposal.missed),
        ]
        rows.append(
            ["proposal", str(proposal.estimate), *counts, percent(proposal.precision), percent(proposal.recall)]
        )
    counts = [_number(value) for value in (corrected.length, corrected.count, corrected.false, corrected.missed)]
    return [*rows, ["corrected", *counts, percent(corrected.precision), percent(corrected.recall)]]


def method_work(audit: MethodAudit) -> str:
    done = audit.corrected
    unfinished = done.status == "stopped" or (done.count is None and audit.exact.count is not None)
    return work_done(done) + "; STOPPED before its end" * unfinished


def _method(audit: MethodAudit) -> list[str]:
    lines = [*grid(method_table(audit)), ""]
    if proposal := audit.proposal:
        local = proposal.local_estimates
        readings = [
            f"{name} {value}" + (f" (local {local[name]})" if local else "")
            for name, value in proposal.estimates.items()
        ]
        lines += flowing("Estimates", readings + [f"started from {proposal.reading}"] * (proposal.reading != "product"))
    lines.append(line("Work", method_work(audit)))
    for claim in proposal.false_examples[:2] if proposal else []:
        lines += [line("False", listed(claim.test)), line("", claim_reason(claim))]
    return lines


def _claims(audit: ClaimsAudit) -> list[str]:
    numbered = list(enumerate(audit.claims, 1))
    if len(numbered) > MOST_CLAIMS:
        numbered.sort(key=lambda item: not item[1].refuted)
    lines = []
    for number, claim in numbered[:MOST_CLAIMS]:
        lines += [*flowing(f"Claim {number}", claim.test), line("", claim_reason(claim, audit.exact.cost is not None))]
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
        *confirmed,
        "",
        *judged,
        *solution_text.tests(audit.exact),
    ]
