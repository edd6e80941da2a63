"""The JSON report of Stryker and its kin: mutation-testing-report-schema, versions 1 and 2."""

import re
from collections import Counter

from ..grid import Grid
from ..layout.names import kept_apart
from .mutants import Mutant, kill_matrix
from .source import File

_KEYS = r'"mutants"\s*:\s*\[', r'"files"\s*:\s*\{'


def recognises(file: File) -> bool:
    return file.first_lines[0].startswith("{") and all(re.search(key, file.text) for key in _KEYS)


def read(file: File) -> Grid:
    from .stryker_schema import decode

    report = decode(file.source, file.text)
    defined = [(path, test) for path, each in report.testFiles.items() for test in each.tests]
    uses = Counter(test.name for _, test in defined)
    names = {test.id: test.name if uses[test.name] == 1 else f"{path}::{test.name}" for path, test in defined}
    listed = [(path, mutant) for path, each in report.files.items() for mutant in each.mutants]
    for _, mutant in listed:  # a report may give its tests no names
        names |= {
            test: str(test) for test in (*(mutant.killedBy or ()), *(mutant.coveredBy or ())) if test not in names
        }
    places = {test: at for at, test in enumerate(names)}
    mutants = [
        Mutant(
            f"{path}:{each.location.start.line} {each.mutatorName} #{each.id}",
            [places[test] for test in each.killedBy or ()],
            each.status in ("Killed", "Timeout"),
            each.status not in ("CompileError", "RuntimeError", "Ignored", "Pending"),
        )
        for path, each in listed
    ]
    killed = [mutant for _, mutant in listed if mutant.killedBy]
    # Tests that run side by side may kill together, although the run then bails out.
    stated = report.config.get("disableBail")
    lone = all(len(each.killedBy or ()) == 1 for each in killed) and any(
        len(each.coveredBy or ()) != 1 for each in killed
    )
    setting = "disableBail (in Stryker.NET, --disable-bail)" if stated is False or (lone and not stated) else None
    return kill_matrix(file.source, "Stryker", mutants, kept_apart(list(names.values())), setting)
