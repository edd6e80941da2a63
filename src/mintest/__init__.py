"""Minimal tests of tables: the shortest sets of columns that tell all rows apart, found exactly."""

from typing import TYPE_CHECKING, Any

from .api import audit, check, explain, solve
from .errors import DisagreementError, InputError, MintestError, StoppedError, TableWarning
from .random_tables import random
from .readers import read_table
from .readers.side_files import load_result
from .result import Check, ClaimsAudit, Explanation, MethodAudit, Solution, Verification
from .table import Table
from .version import __version__
