"""The rows' values on a test, as a picture. Its names are HTML, so that any script shows."""

import io
from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import imsave

from ..model.table import MISSING, Table, given_rows
from .figures import as_data_address
from .profiles import spelled

COLOURS = ["#dbe7f3", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#f0e442", "#4b5563", "#8c6d31"]
GAP = "#ffffff"
NAMED_ROWS, MOST_ROWS, MOST_COLUMNS = 60, 1000, 80


def _paints(table: Table, columns: list[int]) -> tuple[list[list[str]], dict[str, str]]:
    """Each cell's colour by column, and the legend. Where values are too many for one, they take turns by column."""
    labels: list[list[str | None]] = [
        [None if code == MISSING else first[code] for code in codes]
        for codes, first in (_first_spellings(table, column) for column in columns)
    ]
    counts = Counter(label for column in labels for label in column if label is not None)
    if len(counts) <= len(COLOURS):
        legend = dict(zip(sorted(counts, reverse=table.account.covering), COLOURS, strict=False))
        return [[GAP if label is None else legend[label] for label in column] for column in labels], legend
    return [
        [GAP if code == MISSING else COLOURS[code % len(COLOURS)] for code in table.codes[:, column].tolist()]
        for column in columns
    ], {}


def _first_spellings(table: Table, column: int) -> tuple[list[int], dict[int, str]]:
    codes, texts = table.codes[:, column].tolist(), spelled(table, column)
    first = dict(zip(codes[: len(texts)][::-1], texts[::-1], strict=True))
    return codes, {0: "not covered", 1: "covered"} if table.account.covering else first


def picture_of(table: Table | None, test: Sequence[str]) -> dict[str, object] | None:
    """Rows are sorted by class and profile. A few are written out; many become thin lines."""
    if table is None or not test or not given_rows(table):
        return None
    columns = table.positions(test)[:MOST_COLUMNS]
    order = np.lexsort([*table.codes[:, columns].T[::-1], *([] if table.classes is None else [table.classes])])
    order = order[order < given_rows(table)]
    order = order[np.linspace(0, len(order) - 1, min(len(order), MOST_ROWS)).astype(int)].tolist()
    paints, legend = _paints(table, columns)
    picture: dict[str, object] = {
        "columns": table.names(columns),
        "legend": legend,
        "rows": None,
        "shown": len(order),
        "total": given_rows(table),
        "width": len(test),
        "classes": table.classes is not None and table.account.reference is None,
    }
    if len(order) <= NAMED_ROWS:
        cells = [
            list(zip(spelled(table, column), paint, strict=False))
            for column, paint in zip(columns, paints, strict=True)
        ]
        return picture | {"rows": [(table.rows[row], [column[row] for column in cells]) for row in order]}
    colours = {colour: to_rgb(colour) for colour in (*COLOURS, GAP)}
    imsave(
        png := io.BytesIO(),
        np.array([[colours[paint[row]] for paint in paints] for row in order]),
        format="png",
        metadata={"Software": "mintest"},
    )
    return picture | {"image": as_data_address(png.getvalue())}
