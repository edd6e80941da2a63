"""A selector's features as a table: every column is one, and the doubts name no option of the command."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..model.results import Doubt
from ..model.table import Table, with_account
from .doubting import noting_doubts
from .formats.objects import read_columns, read_object
from .interpret import interpret
from .options import ReadOptions, check_options

_ADVICE = {
    "continuous": "If it is measured, give cuts=True or a resolution",
    "alone": "If it is measured, give cuts=True or a resolution; if it holds names, drop it",
    "names": "If it holds names, drop it",
    "odd": "If it is no feature, drop it",
}


def _in_own_words(doubt: Doubt) -> Doubt:
    advice = _ADVICE.get(doubt.kind, "If that means a gap, make it NaN" * (doubt.option == "--missing"))
    text = doubt.text.rpartition(". If ")[0] if doubt.option else doubt.text
    return replace(doubt, text=f"{text}. {advice}" if advice else text, option=None)


def read_features(features: Any, names: list[str], classes: Any, options: ReadOptions) -> Table:
    """From a frame or an array."""
    check_options(options)
    if isinstance(features, np.ndarray):
        grid = read_columns("the features", dict(zip(names, features.T.tolist(), strict=True)))
    else:
        grid = read_object(features.reset_index(drop=True) if hasattr(features, "iloc") else features, {})
    cells, texts, label = grid.cells[1:], grid.texts, max(names, key=len) + " class"
    if classes is not None:
        numbers = np.unique(classes, return_inverse=True)[1]
        cells, names = np.column_stack([cells, len(texts) + numbers]), [*names, label]
        texts, options = [*texts, *map(str, range(numbers.max() + 1))], options | {"class_column": label}
    with noting_doubts(quietly=True) as doubts:
        bare = replace(grid, source="the features", cells=cells, texts=texts, names=names, row_names=False, bare=True)
        table = interpret(bare, options)
    return with_account(table, doubts=tuple(map(_in_own_words, doubts)))
