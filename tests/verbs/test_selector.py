import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.datasets import load_wine
from sklearn.pipeline import make_pipeline
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils.estimator_checks import parametrize_with_checks

from mintest import MinimalTestSelector, TableWarning


@parametrize_with_checks([MinimalTestSelector(), MinimalTestSelector(cuts=True, time_limit=0.05)])
def test_estimator_checks(estimator, check):
    check(estimator)


def test_in_a_pipeline_with_names_and_costs():
    features = pd.DataFrame(np.random.default_rng(0).integers(0, 2, (200, 8)), columns=list("abcdefgh"))
    features["copy of b"] = features.b
    classes = np.where(features.b ^ features.f, "odd", "even")
    pipeline = make_pipeline(MinimalTestSelector(), DecisionTreeClassifier()).fit(features, classes)
    assert (pipeline[0].get_feature_names_out().tolist(), pipeline.score(features, classes)) == (["b", "f"], 1)
    cheaper = MinimalTestSelector(costs=[2] * 8 + [1]).fit(features, classes)
    assert cheaper.get_feature_names_out().tolist() == ["f", "copy of b"]


@pytest.mark.parametrize("names", [["", "a", "b"], ["a", "", "x2"], [" a", "a", "a "], ["", "feature 0", " "]])
@pytest.mark.parametrize("needed", range(3))
def test_odd_names_do_not_move_the_choice(names, needed):
    features = pd.DataFrame(np.random.default_rng(0).integers(0, 2, (40, 3)), columns=names)
    selector = MinimalTestSelector(costs=dict.fromkeys(names, 1)).fit(features, features.iloc[:, needed])
    assert selector.get_feature_names_out().tolist() == [names[needed]]


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({}, [0, 1]),
        ({"tolerance": 2}, [0]),
        ({"distance": 2}, [0, 1, 2]),
        ({"max_features": 1}, [0]),
        ({"max_features": 3, "tolerance": 2}, [0]),
    ],
)
def test_the_other_questions(options, kept):
    features, classes = [[0, 0, 0], [0, 0, 1], [1, 0, 1], [1, 0, 1], [1, 0, 1], [0, 1, 1]], [0, 0, 1, 1, 1, 1]
    assert MinimalTestSelector(**options).fit(features, classes).get_support(indices=True).tolist() == kept


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frame_of_mixed_types(library):
    features = pd.DataFrame(
        {
            "coat": pd.Categorical(["fur", "fur", "scale", "scale"]),
            "flies": [True, False, True, False],
            "legs": pd.array([4, 4, None, 4], "Int64"),
        },
        index=list("wxyz"),
    )
    features = features if library is pd else pl.from_pandas(features)
    selector = MinimalTestSelector().fit(features, ["a", "b", "c", "d"])
    assert selector.get_feature_names_out().tolist() == ["coat", "flies"]
    assert selector.transform(features)[:, 0].tolist() == ["fur", "fur", "scale", "scale"]
    assert list(selector.set_output(transform="pandas" if library is pd else "polars").transform(features).columns) == [
        "coat",
        "flies",
    ]


def test_cuts_and_resolution_pass_over_noise():
    features, classes = load_wine(return_X_y=True, as_frame=True)
    features["noise"] = np.random.default_rng(0).random(len(features))
    with pytest.warns(TableWarning, match="cuts=True") as warned:
        assert MinimalTestSelector().fit(features, classes).get_feature_names_out().tolist() == ["noise"]
    assert not any("--" in str(each.message) for each in warned)
    selector = MinimalTestSelector(cuts=True).fit(features, classes)
    assert list(selector.thresholds_) == selector.get_feature_names_out().tolist()
    sides = [features[name] > cut for name, cuts in selector.thresholds_.items() for cut in cuts]
    assert classes.groupby(sides).nunique().max() == 1 and len(sides) == selector.solution_.length
    assert not MinimalTestSelector(resolution={"noise": 1}).fit(features, classes).support_[-1]


def test_cuts_take_the_costs_of_their_features():
    features, classes = [[1, 10], [2, 20], [3, 30]], [0, 0, 1]
    assert MinimalTestSelector(cuts=True, costs=[2, 1]).fit(features, classes).thresholds_ == {"x1": [25]}
