"""Profiles, and the pages of a solution and a curve."""

import csv
import json

import pytest
from conftest import run

import mintest

CALLS = "plant,=a,<b>,c\n=p,A/G,C/C,A/A\n<i>q,G/A,T/C,A/A\nr,G/G,--,A/A\ns,A/A,T/T,A/A\n"


@pytest.mark.parametrize("command", [["solve"], ["best", "--length", 3], ["check", "--test", "=a,<b>"]])
def test_profiles_are_spelled_as_in_the_source(tmp_path, command):
    (tmp_path / "calls.csv").write_text(CALLS)
    assert run(command[0], tmp_path / "calls.csv", *command[1:], "--profiles", tmp_path / "sheet.csv").returncode == 0
    assert list(csv.reader((tmp_path / "sheet.csv").read_text().splitlines())) == [
        ["plant", "'=a", "<b>"],
        ["'=p", "A/G", "C/C"],
        ["<i>q", "G/A", "T/C"],
        ["r", "G/G", "--"],
        ["s", "A/A", "T/T"],
    ]


def test_profiles_never_replace_the_table(tmp_path):
    (tmp_path / "calls.csv").write_text(CALLS)
    with pytest.raises(mintest.InputError, match="would be lost"):
        mintest.solve(tmp_path / "calls.csv", profiles=tmp_path / "calls.csv")


@pytest.mark.parametrize(
    "command", [["solve"], ["solve", "--tolerance", 1], ["solve", "--distance", 2], ["best", "--length", 3]]
)
def test_pages_and_stored_results(tmp_path, command):
    (tmp_path / "calls.csv").write_text(CALLS)
    done = run(command[0], tmp_path / "calls.csv", *command[1:], "--html", tmp_path / "page.html", "--json")
    page = (tmp_path / "page.html").read_text()
    assert 'id="profiles"' in page and "&lt;i&gt;q" in page and "<i>q" not in page
    (tmp_path / "result.json").write_text(done.stdout)
    stored = mintest.load_result(tmp_path / "result.json")
    assert stored.to_dict() == json.loads(done.stdout) and 'id="verdict"' in stored.to_html()


def test_a_tall_table_becomes_a_picture():
    assert "A line for each row" in mintest.solve(mintest.random(70, 12, seed=0)).to_html()
