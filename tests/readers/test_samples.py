"""Small files of each field, with their right answers."""

import json
import warnings

import pytest
from conftest import SAMPLES, options_of

import mintest

EXPECTED = json.loads((SAMPLES / "expected.json").read_text())
MISREAD = json.loads((SAMPLES / "misread" / "expected.json").read_text())


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: entry["shows"])
def test_sample(entry):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = mintest.solve(SAMPLES / entry["file"], **options_of(entry["args"])).to_dict()
    stated = {key: entry[key] for key in ("length", "count", "inseparable_pairs") if key in entry}
    assert {key: result[key] for key in stated} == stated
    assert entry.get("says", "") in " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("entry", MISREAD, ids=lambda entry: entry["file"])
def test_a_file_that_is_easily_misread(entry):
    """It has the right answer, or its format is named as it is read or refused."""
    path, options = SAMPLES / "misread" / entry["file"], options_of(entry["args"])
    if "says" not in entry:
        result = mintest.solve(path, **options)
        assert (result.length, result.count) == (entry["length"], entry["count"])
        return
    try:
        told = mintest.read_table(path, **options).description
    except mintest.InputError as error:
        told = str(error)
    assert entry["says"] in told.replace(str(path), "")
