"""Minimal tests of tables: the shortest sets of columns that tell all rows apart, found exactly."""

from typing import TYPE_CHECKING, Any

from .api import audit, check, explain, solve
from .certificate.verbs import certify, verify
from .errors import DisagreementError, InputError, MintestError, StoppedError, TableWarning
from .exporting import export
from .random_tables import random
from .readers import read_table
from .readers.side_files import load_result
from .result import Check, ClaimsAudit, Explanation, MethodAudit, Solution, StudyProgress, Verification
from .study.verb import experiment
from .table import Table
from .version import __version__

if TYPE_CHECKING:
    from .selector import MinimalTestSelector as MinimalTestSelector

__all__ = [
    "Check",
    "ClaimsAudit",
    "DisagreementError",
    "Explanation",
    "InputError",
    "MethodAudit",
    "MintestError",
    "Solution",
    "StoppedError",
    "StudyProgress",
    "Table",
    "TableWarning",
    "Verification",
    "__version__",
    "audit",
    "certify",
    "check",
    "experiment",
    "explain",
    "export",
    "load_result",
    "random",
    "read_table",
    "solve",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name != "MinimalTestSelector":
        raise AttributeError(f"module 'mintest' has no attribute {name!r}")
    try:
        from .selector import MinimalTestSelector
    except ImportError as error:
        raise ImportError(
            'MinimalTestSelector needs scikit-learn: install mintest with its extra, as in pip install ".[sklearn]"'
        ) from error
    return MinimalTestSelector
