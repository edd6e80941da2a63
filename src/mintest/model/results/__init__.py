"""The values that the public functions return. Each is plain data with a JSON form."""

from .audit import Audit, Claim, ClaimsAudit, Confirmation, Corrected, MethodAudit, ProofCheck, Proposal
from .curve import Curve, Point
from .explanation import Block, Estimation, Explanation, Refinement, Round
from .solution import Check, Factor, Pair, Solution, Status, Test
from .study import StudyProgress
from .verification import Verification

__all__ = [
    "Audit",
    "Block",
    "Check",
    "Claim",
    "ClaimsAudit",
    "Confirmation",
    "Corrected",
    "Curve",
    "Estimation",
    "Explanation",
    "Factor",
    "MethodAudit",
    "Pair",
    "Point",
    "ProofCheck",
    "Proposal",
    "Refinement",
    "Round",
    "Solution",
    "Status",
    "StudyProgress",
    "Test",
    "Verification",
]
