"""Minimal tests as a feature selector for scikit-learn."""

import re
import warnings
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import _safe_indexing
from sklearn.utils.validation import check_array, check_consistent_length, check_is_fitted, validate_data

from ..model.errors import InputError, TableWarning
from ..model.question import Question
from ..model.results import Curve, Solution, Test
from ..model.table import Table, thresholds_of
from ..readers.cells.values import clean
from ..readers.features import read_features
from ..readers.layout.names import kept_apart
from ..runtime.bits import Flags
from .best import best
from .solve import solve


def _is_frame(given: object) -> bool:
    return hasattr(given, "columns") and hasattr(given, "shape")


class MinimalTestSelector(SelectorMixin, BaseEstimator):
    """Keep the fewest features that tell apart all samples of different classes, or all samples if `y` is None.

    Every distinct value is a category, and NaN separates nothing. For measurements give `cuts=True`: the fewest
    thresholds are then chosen, their features are kept whole, and `thresholds_` lists them by feature. Or give a
    `resolution`, for all features or by name: numbers then differ only if they are further apart.
    `costs` gives one positive cost for each feature, in order or by name. After `fit`, `solution_` is the `Solution`.
    `distance` and `tolerance` are those of `solve`. With `max_features`, the features are the best so many, or fewer
    if those are a test; `curve_` is then the `Curve`, and `solution_` is None.
    With `cuts`, costs and `max_features` count each threshold.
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
        cuts: bool = False,
        resolution: Any = None,
    ) -> None:
        self.engine = engine
        self.costs = costs
        self.time_limit = time_limit
        self.threads = threads
        self.distance = distance
        self.tolerance = tolerance
        self.max_features = max_features
        self.cuts = cuts
        self.resolution = resolution

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier version lacks the later parameters."""
        super().__setstate__(vars(MinimalTestSelector()) | state)

    def _validated(self, X: Any, y: Any) -> tuple[Any, Any]:
        """A frame keeps the type of each column, which one array could not."""
        if not _is_frame(X):
            checked = validate_data(self, X, y, dtype=None, ensure_all_finite="allow-nan")
            return (checked, None) if y is None else checked
        y = None if y is None else validate_data(self, y=y)
        validate_data(self, X, skip_check_array=True)
        check_consistent_length(X, y)
        return X, y

    def fit(self, X: Any, y: Any = None) -> Self:
        features, classes = self._validated(X, y)
        names = list(map(str, getattr(self, "feature_names_in_", [f"x{at}" for at in range(self.n_features_in_)])))
        # The reader tidies names, so only positions are relied on.
        header = kept_apart([clean(name) or f"feature {at}" for at, name in enumerate(names)])
        column_of, resolution = dict(zip(names, header, strict=True)), self.resolution
        if hasattr(resolution, "items"):
            resolution = {column_of.get(str(name), str(name)): each for name, each in resolution.items()}
        try:
            table = read_features(features, header, classes, {"cuts": self.cuts, "resolution": resolution})
            for each in table.account.doubts:
                warnings.warn(each.text, TableWarning, 2)
            chosen, proven = self._choose(table, self._costs_of(table, column_of))
        except InputError as error:
            raise InputError(re.sub(r"--(cuts|resolution|costs|distance|tolerance)", r"\1", str(error))) from None
        if not proven:
            text = "the time limit ended the search: the features are not proven the best"
            warnings.warn(text, ConvergenceWarning, 2)
        cut = thresholds_of(table, table.positions(chosen)) or {}
        self.support_ = np.array([column in (cut or chosen) for column in header])
        self.thresholds_ = {
            name: list(map(float, cut[column])) for name, column in column_of.items() if cut.get(column)
        }
        return self

    def transform(self, X: Any) -> Any:
        """The kept features. Those of a frame whose types fit no one array become an array of objects."""
        try:
            return super().transform(X)
        except (TypeError, ValueError):
            if not _is_frame(X):
                raise
        validate_data(self, X, skip_check_array=True, reset=False)
        kept = _safe_indexing(X, self.get_support(), axis=1)
        try:
            return check_array(kept, dtype=None, ensure_all_finite=False)
        except (TypeError, ValueError):
            return np.asarray(kept, object)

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

    def _costs_of(self, table: Table, column_of: dict[str, str]) -> dict[str, Any] | None:
        if self.costs is None:
            return None
        if hasattr(self.costs, "items"):
            costs = {column_of.get(str(name), str(name)): cost for name, cost in self.costs.items()}
        elif len(listed := list(self.costs)) == len(column_of):
            costs = dict(zip(column_of.values(), listed, strict=True))
        else:
            raise InputError(f"costs: {len(listed)} are given for {len(column_of)} features")
        cut = {table.columns[at]: feature for at, (feature, _) in table.account.cuts.items() if feature in costs}
        whole = {name: costs[name] for name in costs.keys() - cut.values()}
        return whole | {name: costs[feature] for name, feature in cut.items()}

    def _get_support_mask(self) -> Flags:
        check_is_fitted(self)
        return self.support_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.categorical = tags.input_tags.string = True
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags
