"""What a heuristic gave for one table, and the entry that this makes in a record."""

from typing import Any, NamedTuple

import numpy as np

from ...hitting.rows.separation import Separator
from ...runtime import bits
from ...runtime.budget import Budget

Entry = dict[str, Any]

OUTCOMES = {
    "exact": "minimal",
    "longer": "longer",
    "shorter": "shorter",
    "not_a_test": "not a test",
    "error": "error",
    "timeout": "time-out",
}
FAILURES = ("not_a_test", "error", "timeout")  # the outcomes with no length
TIMED_OUT = "TimeoutError: no answer in"
ERROR_LETTERS = 200


class Reply(NamedTuple):
    answer: int | list[list[int]] | None = None  # a length, or tests as positions
    seconds: float = 0.0
    error: str = ""
    line: str | None = None


def timed_out(seconds: float) -> Reply:
    return Reply(error=f"{TIMED_OUT} {seconds:g} s")


def passes(tests: list[list[int]], separator: Separator) -> list[bool]:
    separating = separator.are_tests(np.array([bits.set_of(test, separator.columns) for test in tests]), Budget(None))
    return [bool(each) and {*test} >= {*separator.table.included} for test, each in zip(tests, separating, strict=True)]


def entry_of(reply: Reply, separator: Separator, minimal: int | None) -> Entry:
    if reply.answer is None:
        return {"length": None, "error": reply.error[:ERROR_LETTERS]} | ({"line": reply.line} if reply.line else {})
    if isinstance(reply.answer, int):
        return {"length": reply.answer, "seconds": reply.seconds}
    tests = list(map(list, {*map(tuple, reply.answer)}))
    lengths = [len(test) for test, is_test in zip(tests, passes(tests, separator), strict=True) if is_test]
    return {
        "length": min(lengths, default=None),
        "claimed": len(tests),
        "valid": len(lengths),
        "minimal": sum(length == minimal for length in lengths),
        "seconds": reply.seconds,
    }


def outcome_of(entry: Entry, minimal: int) -> str:
    """One false test among several spoils the answer, or naming many sets would be a way to score."""
    if "error" in entry:
        return "timeout" if entry["error"].startswith(TIMED_OUT) else "error"
    if entry.get("valid") != entry.get("claimed"):
        return "not_a_test"
    return "exact" if entry["length"] == minimal else "longer" if entry["length"] > minimal else "shorter"
