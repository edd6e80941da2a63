"""Each test's time in a JUnit report, under the name that the table has for it."""

import re
from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal

from ...model.costs import EXACT, parse_cost
from ...model.errors import InputError
from ..xml import elements

_JUNIT4 = re.compile(r"(.+)\([\w.$]+\)")  # as PIT names a test: Class.method(Class)
_JUNIT5 = re.compile(r"\[(class|nested-class|method|test-template|test-factory|test-template-invocation):([^\]]*)\]")


def _dotted(name: str) -> str:
    """A test's name as a report spells it: its class, a dot and its own name."""
    address, bracket, parameters = name.partition("[")
    path, *inner = address.split("::")
    if inner:
        return (
            ".".join([re.sub(r"\.py$", "", path).replace("/", ".").replace("\\", "."), *inner]) + bracket + parameters
        )
    if parts := _JUNIT5.findall(name):
        joins = {"class": "{}", "nested-class": "${}", "test-template-invocation": "[{}]"}
        return "".join(joins.get(kind, ".{}").format(text.lstrip("#").partition("(")[0]) for kind, text in parts)
    return found[1] if (found := _JUNIT4.fullmatch(name)) else name


def _without_signature(name: str) -> str:
    return re.sub(r"^([^\[(\s]*)[({][\w.$, \[\]]*[)}](?=\[\d+\]$|$)", r"\1", name)


def _endings(dotted: str) -> list[str]:
    """With ever fewer packages in front, down to a class and a name."""
    address, bracket, parameters = dotted.partition("[")
    parts = address.split(".")
    return [".".join(parts[start:]) + bracket + parameters for start in range(max(1, len(parts) - 1))]


class _Names:
    """One side may have a prefix that the other lacks, as when pytest's root differs. That must leave no choice."""

    def __init__(self, known: Collection[str]) -> None:
        self._whole, self._by_ending = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
        for name in known:
            for spelling in (name, _dotted(name)):
                self._whole[spelling].add(name)
            for ending in _endings(_dotted(name)):
                self._by_ending[ending].add(name)

    def find(self, group: str, name: str) -> tuple[int, str] | None:
        """The column, after how loose the match is. A table may hold all parameters of a test as one."""
        dotted = f"{group}.{_without_signature(name)}" if group else name
        tried = [self._whole.get(each) for each in (f"{group}.{name}", dotted, f"{group} {name}", name)]
        for each in (dotted, dotted.partition("[")[0]):
            tried += [self._by_ending.get(each), next(filter(None, map(self._whole.get, _endings(each))), None)]
        return next(((rank, min(found)) for rank, found in enumerate(tried) if found and len(found) == 1), None)


def read_junit(source: str, text: str, known: Collection[str]) -> dict[str, Decimal]:
    """Runs of one test add up. A test that the table lacks keeps the report's name."""
    names, matches = _Names(known), defaultdict[str, list[tuple[int, str, Decimal]]](list)
    for case in elements(source, text, "testcase"):
        group, name, time = (case.get(key, "").strip() for key in ("classname", "name", "time"))
        if time:
            spelled = time.replace(",", "" if "." in time else ".")  # Surefire writes 1,234.5
            rank, column = names.find(group, name) or (0, f"{group}.{name}".lstrip("."))
            matches[column].append((rank, group, parse_cost(spelled, f"{source}, {name}")))
    if not matches:
        raise InputError(f"{source}: the report has no testcase with a time")
    times = {}
    for column, runs in matches.items():
        closest = [(group, time) for rank, group, time in runs if rank == min(runs)[0]]
        if len(groups := sorted({group for group, _ in closest})) > 1:
            raise InputError(f"{source}: the column {column} may be a test of {groups[0]} or of {groups[1]}")
        times[column] = Decimal(0)
        for _, time in closest:
            times[column] = EXACT.add(times[column], time)
    return times
