import numpy as np
import pandas as pd
import pytest
from sklearn.pipeline import make_pipeline
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils.estimator_checks import parametrize_with_checks

from mintest import MinimalTestSelector


@parametrize_with_checks([MinimalTestSelector()])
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
