"""Minimal tests of tables: the shortest sets of columns that tell all rows apart, found exactly."""

import sys
from typing import TYPE_CHECKING, Any

from . import report as report
from .model.errors import DisagreementError, InputError, MintestError, StoppedError, TableWarning
from .model.results import (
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
from .model.table import Table
from .verbs.audit import audit
from .verbs.best import best
from .verbs.certify import certify
from .verbs.check import check
from .verbs.experiment import experiment
from .verbs.explain import explain
from .verbs.export import export
from .verbs.identify import identify
from .verbs.inspect import inspect
from .verbs.load_result import load_result
from .verbs.random import random
from .verbs.read_table import read_table
from .verbs.solve import solve
from .verbs.verify import verify
from .version import __version__

if TYPE_CHECKING:
    from .verbs.selector import MinimalTestSelector as MinimalTestSelector

__all__ = [
    "Check",
    "ClaimsAudit",
    "Curve",
    "DisagreementError",
    "Explanation",
    "Identification",
    "InputError",
    "Inspection",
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
    "best",
    "certify",
    "check",
    "experiment",
    "explain",
    "export",
    "identify",
    "inspect",
    "load_result",
    "random",
    "read_table",
    "solve",
    "verify",
]


# A pickle names the module of its class, and those of version 0.1.0 lay here.
for _then, _now in {"errors": "", "selector": "", "table": "", "result": ".model.results"}.items():
    sys.modules[f"{__name__}.{_then}"] = sys.modules[__name__ + _now]


def __getattr__(name: str) -> Any:
    if name != "MinimalTestSelector":
        raise AttributeError(f"module 'mintest' has no attribute {name!r}")
    try:
        from .verbs.selector import MinimalTestSelector
    except ImportError as error:
        raise ImportError(
            'MinimalTestSelector needs scikit-learn: install mintest with its extra, as in pip install ".[sklearn]"'
        ) from error
    return MinimalTestSelector
