"""An audit as one self-contained page."""

from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..model.results import Audit, ClaimsAudit, MethodAudit, Proposal, Solution
from ..model.table import MISSING, Table
from . import audit_text
from .figures import BLUE, GREEN, GREY, ORANGE, as_data_address, as_png, new_figure, tidy
from .pages import render
from .solution_page import MOST_COLUMNS, answer_values, shown_columns

MOST_ROWS = 60
MOST_BLOCK_ROWS = 12
MOST_CLAIMS = 100


@dataclass(frozen=True)
class _Block:
    size: int
    rows: list[tuple[str, list[str]]]


def _matrix(table: Table, exact: Solution) -> dict[str, object]:
    """The rows in blocks by the mandatory columns, which come first. A large table is cut down."""
    mandatory = table.positions(exact.mandatory)
    others = [
        column for column in table.positions(shown_columns(list(table.columns), exact)) if column not in mandatory
    ]
    columns = (mandatory + others)[:MOST_COLUMNS]
    codes = table.cells.of_columns(columns)
    _, block_of, sizes = np.unique(codes[:, : len(mandatory)], axis=0, return_inverse=True, return_counts=True)
    small = len(table.rows) <= MOST_ROWS
    blocks: list[_Block] = []
    for block in range(len(sizes)) if small else np.argsort(-sizes, kind="stable"):
        if sum(len(shown.rows) for shown in blocks) >= MOST_ROWS:
            break
        rows = np.flatnonzero(block_of.ravel() == block)[
            : MOST_ROWS if small else max(MOST_BLOCK_ROWS, MOST_ROWS // 2 // len(sizes))
        ]
        rows = rows[np.lexsort(codes[rows].T[::-1])]
        blocks.append(
            _Block(
                int(sizes[block]),
                [(table.rows[row], [table.cells.text(row, column) for column in columns]) for row in rows],
            )
        )
    return {
        "columns": table.names(columns),
        "blocks": blocks,
        "block_count": len(sizes),
        "gaps": bool((codes[:, : len(mandatory)] == MISSING).any()),
        "rows": len(table.rows),
        "width": len(table.columns),
    }


def _beta_curve(proposal: Proposal, exact: Solution) -> str:
    figure = new_figure(7, 3.2)
    axes, floor = figure.subplots(), 1 / proposal.pairs
    axes.semilogy(
        range(1, len(proposal.betas) + 1),
        np.maximum(proposal.betas, floor * 1e-6),
        "o-" if len(proposal.betas) <= 80 else "-",
        color=BLUE,
        markersize=4,
        label=r"$\beta_t$",
    )
    axes.axhline(floor, color=GREY, linestyle=":", label=f"threshold 1/P = 1/{proposal.pairs:,}")
    length = "minimal length" if exact.status != "stopped" else "best length found"
    axes.axvline(exact.length, color=GREEN, linewidth=5, alpha=0.45, label=f"{length} {exact.length}")
    axes.axvline(proposal.estimate, color=ORANGE, linestyle="--", label=f"estimate {proposal.estimate}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    tidy(axes, "number of columns, t", "expected share of pairs together")
    figure.legend(loc="outside right upper", frameon=False)
    return as_data_address(as_png(figure))


def _checked(audit: Audit) -> str:
    if audit.exact.counted_by and audit.confirmed_by and audit.proof and audit.proof.checked == "length":
        return f"The verifier checked the optimum, and {' and '.join(audit.confirmed_by)} confirmed the count."
    by_proof = ["the verifier, from a proof"] * bool(audit.proof and audit.proof.checked == "all")
    return (
        f"Checked by {', and by '.join(who)}."
        if (who := by_proof + [" and ".join(audit.confirmed_by)] * bool(audit.confirmed_by))
        else "NOT fully checked."
    )


def audit_page(audit: Audit) -> str:
    exact, table = audit.exact, audit._table
    method = audit if isinstance(audit, MethodAudit) else None
    proposal = method.proposal if method else None
    claims = audit.claims if isinstance(audit, ClaimsAudit) else proposal.false_examples if proposal else []
    if isinstance(audit, ClaimsAudit):
        tone, missed = "bad" if audit.refuted else "good" if audit.precision else "open", audit.missed_examples
    else:
        tone, missed = (
            "good" if proposal and proposal.length_error == 0 else "open",
            proposal.missed_examples if proposal else [],
        )
    return render(
        "audit.html",
        audit=audit,
        verdict=audit_text.verdict(audit),
        tone=tone,
        confirmations=audit_text.confirmation_phrases(audit),
        method_table=audit_text.method_table(method) if method else None,
        method_work=audit_text.method_work(method) if method else None,
        proposal=proposal,
        curve=_beta_curve(proposal, exact) if proposal and proposal.betas else None,
        matrix=_matrix(table, exact) if table and 0 < len(exact.mandatory) < MOST_COLUMNS else None,
        proof=audit_text.proof_phrase(audit),
        counting=audit_text.counting_phrase(audit),
        checked=_checked(audit),
        claims=[
            (claim, audit_text.claim_reason(claim, exact))
            for claim in sorted(claims, key=lambda claim: not claim.refuted)[:MOST_CLAIMS]
        ],
        claim_count=len(claims),
        missed=missed,
        **answer_values(exact, table),
    )
