"""Small files of each field, with their right answers."""

import json
import warnings

import pytest
from conftest import SAMPLES, options_of

import mintest

EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: entry["shows"])
def test_sample(entry):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = mintest.solve(SAMPLES / entry["file"], **options_of(entry["args"])).to_dict()
    stated = {key: entry[key] for key in ("length", "count", "inseparable_pairs") if key in entry}
    assert {key: result[key] for key in stated} == stated
    assert entry.get("says", "") in " ".join(str(warning.message) for warning in caught)
