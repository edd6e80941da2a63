"""`identify`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import Unpack

from ..model.errors import InputError, TableWarning
from ..model.results import Identification, Near, Sample
from ..model.table import MISSING
from ..readers import Source, load_table
from ..readers.options import ReadOptions
from ..readers.side_files.names import named_test
from ..runtime.files import PathLike


def identify(
    table: Source,
    samples: Source,
    test: str | PathLike | Iterable[str] | None = None,
    *,
    test_file: PathLike | None = None,
    **reading: Unpack[ReadOptions],
) -> Identification:
    """For each of the `samples`, the rows of the table that match it, and the nearest others.

    Columns are matched by name: those of the test, or else all that both have. `samples` is anything that
    `read_table` reads, or one sample as a mapping of names to cells. It is read by the table's rules.
    """
    from ..hitting.rows.nearest import neighbours
    from ..readers.samples.pairing import pair_up

    table = load_table(table, reading, quietly=True)
    named = named_test(table.columns, test, test_file)
    if named == []:
        raise InputError("the test names no column")
    chosen = list(table.names(sorted({table.positions([name], place)[0] for name, place in named or ()})))
    both, known, classes, notes, doubts = pair_up(table, samples, chosen or None)
    for each in doubts:
        warnings.warn(each.text, TableWarning, 2)
    compared, found = (both.codes[known:] != MISSING).sum(axis=1).tolist(), []
    for name, count, (matches, nearest) in zip(both.rows[known:], compared, neighbours(both, known), strict=True):
        rows = matches.tolist()
        near = [
            Near(
                row=both.rows[row],
                mismatches=list(both.names(apart.tolist())),
                class_name=classes[row] if classes else None,
            )
            for row, apart in nearest
        ]
        labels = None if classes is None else list(dict.fromkeys(filter(None, map(classes.__getitem__, rows))))
        found.append(
            Sample(name=name, compared=count, matches=[both.rows[row] for row in rows], classes=labels, nearest=near)
        )
    return Identification(test=list(both.columns), samples=found, notes=notes, doubts=doubts)
