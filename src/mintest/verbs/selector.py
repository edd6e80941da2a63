"""Minimal tests as a feature selector for scikit-learn."""

import warnings
from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from ..model.errors import InputError
from ..readers.cells.values import clean
from ..readers.formats.objects import read_columns
from ..readers.interpret import interpret
from ..readers.layout.names import kept_apart
from ..runtime.bits import Flags
from .solve import solve


class MinimalTestSelector(SelectorMixin, BaseEstimator):
    """Keep the fewest features that tell apart all samples of different classes, or all samples if `y` is None.

    Every distinct value is a category, so bin continuous features first. NaN separates nothing.
    `costs` gives one positive cost for each feature, in order or by name. After `fit`, `solution_` is the `Solution`.
    If `time_limit` ends the search, the best test found is kept, with a `ConvergenceWarning`.
    """

    def __init__(
        self, *, engine: str = "auto", costs: Any = None, time_limit: float | None = None, threads: int | None = None
    ) -> None:
        self.engine = engine
        self.costs = costs
        self.time_limit = time_limit
        self.threads = threads

    def fit(self, X: Any, y: Any = None) -> Self:
        checked = validate_data(self, X, y, dtype=None, ensure_all_finite="allow-nan")
        features, classes = (checked, None) if y is None else checked
        names = [
            str(name) for name in getattr(self, "feature_names_in_", [f"x{at}" for at in range(self.n_features_in_)])
        ]
        # The reader tidies names, and takes a first column with none for row names. So only positions are relied on.
        header = kept_apart([clean(name) or f"feature {at}" for at, name in enumerate(names)])
        label = max(header, key=len) + " class"
        columns = {name: features[:, at].tolist() for at, name in enumerate(header)}
        if classes is not None:
            columns[label] = np.unique(classes, return_inverse=True)[1].tolist()
        grid = replace(read_columns("the features", columns), row_names=False)
        table = interpret(grid, {"class_column": None if y is None else label})
        costs = self._costs_by_column(names, table.columns)
        self.solution_ = solve(
            table, one=True, engine=self.engine, costs=costs, time_limit=self.time_limit, threads=self.threads
        )
        if self.solution_.status == "stopped":
            warnings.warn(
                "the time limit ended the search: the features form a test, not proven minimal", ConvergenceWarning, 2
            )
        self.support_ = np.zeros(len(names), bool)
        self.support_[table.positions(self.solution_.tests[0])] = True
        return self

    def _costs_by_column(self, names: list[str], columns: tuple[str, ...]) -> dict[str, Any] | None:
        if self.costs is None:
            return None
        column_of = dict(zip(names, columns, strict=True))
        if hasattr(self.costs, "items"):
            return {column_of.get(str(name), str(name)): cost for name, cost in self.costs.items()}
        if len(costs := list(self.costs)) != len(columns):
            raise InputError(f"costs: {len(costs)} are given for {len(columns)} features")
        return dict(zip(columns, costs, strict=True))

    def _get_support_mask(self) -> Flags:
        check_is_fitted(self)
        return self.support_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.categorical = tags.input_tags.string = True
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags
