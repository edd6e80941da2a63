"""Any result as text."""

import json

from ..model.results import (
    Check,
    ClaimsAudit,
    Curve,
    Explanation,
    Identification,
    Inspection,
    MethodAudit,
    Solution,
    StudyProgress,
    Verification,
)
from ..model.results.stored import Stored
from .audit_text import audit_lines
from .check_text import check_lines
from .curve_text import curve_lines
from .explanation_text import explanation_lines
from .identification_text import identification_lines
from .inspection_text import inspection_lines
from .question_text import doubt_lines
from .safe import for_terminal
from .solution_text import solution_lines
from .wording import counted, duration, fitting, flowing, grid, line

COST_LINES = 8


def _verification_lines(result: Verification) -> list[str]:
    settings = flowing(
        "Settings",
        [f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in result.settings.items()]
        or ["the defaults"],
        "; ",
    )
    if not result.valid:
        count = "" if result.count is None else f", {counted(result.count, 'test')}"
        claim = [line("It stated", f"length {result.length}{count}")] if result.length is not None else []
        return [f"REJECTED: {result.reason}.", *claim, *(settings if claim or result.settings else [])]
    what, kind = ("cost", "cheapest test") if result.costs else ("length", "minimal test")
    best = result.length if result.upper_bound is None else result.upper_bound
    size = f"is {best}" if result.length is not None else f"lies between {result.lower_bound} and {best}"
    listed = "" if result.count is None else f", and the list of {counted(result.count, kind)} is complete"
    costs = [f"{name} {cost}" for name, cost in (result.costs or {}).items()]
    return [
        f"VERIFIED: {f'at distance {result.distance}, ' if result.distance else ''}the minimal {what} {size}{listed}.",
        *settings,
        *(flowing("Costs", shown := fitting(costs, COST_LINES)) if costs else []),
        *[line("", "--json lists them all, and --costs FILE checks them against yours.")]
        * bool(costs and shown != costs),
        *([line("Note", result.note)] if result.note else []),
        line("Proofs", ", ".join(result.proofs)),
        line("Time", duration(result.seconds)),
    ]


def _study_lines(result: StudyProgress) -> list[str]:
    state = f"{result.recorded:,} of {counted(result.cases, 'case')} recorded; {result.unfinished:,} of them unfinished"
    lines = [f"{state}, {counted(result.disagreements, 'disagreement')}."]
    if result._first_table:
        lines += ["", *grid([list(map(for_terminal, row)) for row in result._first_table], ""), "", *result._legend]
    scores = result.heuristics.items()
    lines += [f"{name} first failed {score.first_error}" for name, score in scores if score.first_error]
    if any(score.counterexample for _, score in scores):
        lines.append("Each counterexample-NAME.csv is a small table on which that heuristic fails.")
    return [*lines, f"See summary.md and report.html in {result.folder}."]


def describe(result: Stored) -> str:
    if isinstance(result, Solution):
        lines = solution_lines(result)
    elif isinstance(result, MethodAudit | ClaimsAudit):
        lines = audit_lines(result)
    elif isinstance(result, Explanation):
        lines = explanation_lines(result) + doubt_lines(result.doubts)
    elif isinstance(result, Check):
        lines = check_lines(result)
    elif isinstance(result, Curve):
        lines = curve_lines(result)
    elif isinstance(result, Inspection):
        lines = inspection_lines(result)
    elif isinstance(result, Identification):
        lines = identification_lines(result)
    elif isinstance(result, Verification):
        lines = _verification_lines(result)
    elif isinstance(result, StudyProgress):
        lines = _study_lines(result)
    else:
        lines = [
            f"{type(result).__name__}({', '.join(f'{name}={value!r}' for name, value in result.to_dict().items())})"
        ]
    return "\n".join(for_terminal(text).rstrip() for text in lines)
