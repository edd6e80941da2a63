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
from ..model.question import Question
from ..model.results import Curve, Solution, Test
from ..model.table import Table
from ..readers.cells.values import clean
from ..readers.formats.objects import read_columns
from ..readers.interpret import interpret
from ..readers.layout.names import kept_apart
from ..runtime.bits import Flags
from .best import best
from .solve import solve


class MinimalTestSelector(SelectorMixin, BaseEstimator):
    """Keep the fewest features that tell apart all samples of different classes, or all samples if `y` is None.

    Every distinct value is a category, so bin continuous features first. NaN separates nothing.
    `costs` gives one positive cost for each feature, in order or by name. After `fit`, `solution_` is the `Solution`.
    `distance` and `tolerance` are those of `solve`. With `max_features`, the features are the best so many, or fewer
    if those are a test; `curve_` is then the `Curve`, and `solution_` is None.
    If `time_limit` ends the search, the best test found is kept, with a `ConvergenceWarning`.
    """

    def __init__(
        self,
        *,
        engine: str = "auto",
        costs: Any = None,
        time_limit: float | None = None,
        threads: int | None = None,
        distance: int = 1,
        tolerance: int | str = 0,
        max_features: int | None = None,
    ) -> None:
        self.engine = engine
        self.costs = costs
        self.time_limit = time_limit
        self.threads = threads
        self.distance = distance
        self.tolerance = tolerance
        self.max_features = max_features

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier version lacks the later parameters."""
        super().__setstate__(vars(MinimalTestSelector()) | state)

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
        chosen, proven = self._choose(table, self._costs_by_column(names, table.columns))
        if not proven:
            warnings.warn(
                "the time limit ended the search: the features are not proven the best", ConvergenceWarning, 2
            )
        self.support_ = np.zeros(len(names), bool)
        self.support_[table.positions(chosen)] = True
        return self

    def _choose(self, table: Table, costs: dict[str, Any] | None) -> tuple[Test, bool]:
        self.solution_: Solution | None = None
        self.curve_: Curve | None = None
        limits: dict[str, Any] = {"time_limit": self.time_limit, "threads": self.threads}
        if self.max_features is None:
            self.solution_ = solve(
                table,
                one=True,
                engine=self.engine,
                costs=costs,
                distance=self.distance,
                tolerance=self.tolerance,
                **limits,
            )
            return self.solution_.tests[0], self.solution_.status != "stopped"
        if costs is not None or self.distance != 1 or self.engine not in ("auto", "search"):
            raise InputError("max_features does not go with costs, a distance or another engine than the search")
        question, self.curve_ = Question(tolerance=self.tolerance), best(table, self.max_features, **limits)
        enough = question.tolerated(self.curve_.pairs)
        point = next((point for point in self.curve_.curve if point.unseparated_pairs <= enough), self.curve_.curve[-1])
        return point.test, not self.curve_.partial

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
