"""`load_result`."""

import json
import os

from ..model.errors import InputError
from ..model.results import Check, ClaimsAudit, Curve, Explanation, Identification, Inspection, MethodAudit, Solution
from ..readers.decoding import read_text
from ..readers.side_files.results import check_format


def load_result(
    path: str | os.PathLike[str],
) -> Solution | MethodAudit | ClaimsAudit | Check | Explanation | Curve | Inspection | Identification:
    """Open what `solve`, `best`, `audit`, `check`, `explain`, `inspect` or `identify` printed with `--json`."""
    source, text = read_text(os.fspath(path))
    try:
        data = json.loads(text)
        check_format(source, data)
        if "exact" in data:
            return ClaimsAudit._from_dict(data) if "claims" in data else MethodAudit._from_dict(data)
        if "samples" in data:
            return Identification._from_dict(data)
        if "corner" in data:
            return Inspection._from_dict(data)
        if "curve" in data:
            return Curve._from_dict(data)
        if "rounds" in data:
            return Explanation._from_dict(data)
        return Check._from_dict(data) if "is_test" in data else Solution._from_dict(data)
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError, RecursionError):
        raise InputError(f"{source}: not a whole result of mintest; it is damaged or cut off") from None
