"""The values that the public functions return. Each is plain data with a JSON form."""

from .audit import Audit, Claim, ClaimsAudit, Confirmation, Corrected, MethodAudit, ProofCheck, Proposal
from .curve import Curve, Point
from .doubt import Doubt
from .explanation import Block, Estimation, Explanation, Refinement, Round
from .identification import Identification, Near, Sample
from .inspection import Inspection, Spelled
from .solution import Check, Factor, Pair, Solution, Status, Test
from .study import Score, StudyProgress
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
    "Doubt",
    "Estimation",
    "Explanation",
    "Factor",
    "Identification",
    "Inspection",
    "MethodAudit",
    "Near",
    "Pair",
    "Point",
    "ProofCheck",
    "Proposal",
    "Refinement",
    "Round",
    "Sample",
    "Score",
    "Solution",
    "Spelled",
    "Status",
    "StudyProgress",
    "Test",
    "Verification",
]
