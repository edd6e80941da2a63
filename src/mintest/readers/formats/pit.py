"""PIT's mutations.xml."""

from ..grid import Grid
from ..xml import elements, has_root
from .mutants import Mutant, kill_matrix
from .source import File

NOT_RUN = ("NON_VIABLE", "NOT_STARTED", "STARTED")


def recognises(file: File) -> bool:
    return has_root(file.text, "mutations")


def _is_whole(name: str) -> bool:
    return name.count("[") <= name.count("]")


def _names(joined: str) -> list[str]:
    """PIT puts a bar between tests, and does not mark one within a test's parameters."""
    names: list[str] = []
    for piece in joined.split("|"):
        names.append(f"{names.pop()}|{piece}" if names and not _is_whole(names[-1]) else piece)
    return [name.strip() for name in (names if _is_whole(names[-1]) else joined.split("|")) if name.strip()]


def read(file: File) -> Grid:
    tests, mutants, first_only = dict[str, int](), [], False
    for mutation in elements(file.source, file.text, "mutation"):
        text = {child.tag: (child.text or "").strip() for child in mutation}
        killers = [text["killingTest"]] if text.get("killingTest") else _names(text.get("killingTests", ""))
        first_only |= bool(text.get("killingTest"))
        for name in (*killers, *_names(text.get("succeedingTests", "")), *_names(text.get("coveringTests", ""))):
            tests.setdefault(name, len(tests))
        place = f"{text.get('mutatedClass', '')}.{text.get('mutatedMethod', '')}:{text.get('lineNumber', '')}"
        name, detected = f"{place} {text.get('mutator', '').rpartition('.')[2]}", mutation.get("detected") == "true"
        mutants.append(Mutant(name, [tests[each] for each in killers], detected, mutation.get("status") not in NOT_RUN))
    return kill_matrix(file.source, "PIT", mutants, list(tests), "fullMutationMatrix=true" if first_only else None)
