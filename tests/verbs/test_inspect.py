"""The reading is shown, and its doubts travel with every answer."""

import json
from itertools import combinations

import pytest
from cases import small_cases
from conftest import EXAMPLE1, EXAMPLES, run
from hypothesis import given

import mintest

STRAY = "id,a,b,c,d\n" + "".join(
    f"r{at},{row}\n" for at, row in enumerate(["0,0,0,0", "oops,0,1,1", "1,0,0,1", "0,1,1,0", "1,1,0,0", "1,1,1,1"], 1)
)


def test_the_screen_and_the_json(tmp_path):
    arguments = (
        "inspect",
        EXAMPLES / "animals.csv",
        "--id-column",
        "animal",
        "--class-column",
        "kind",
        "--exclude",
        "legs",
    )
    done = run(*arguments)
    assert (done.returncode, done.stderr) == (0, "") and len(done.stdout.splitlines()) <= 24
    assert "legs (excluded); animal (the row names); kind (the classes)" in done.stdout
    (tmp_path / "stored").write_text(run(*arguments, "--json").stdout)
    stored = mintest.load_result(tmp_path / "stored")
    assert f"{stored}\n" == done.stdout and stored.gaps.count + sum(each.count for each in stored.values) == 9 * 6


def test_spellings_of_one_value_and_of_gaps(read):
    result = mintest.inspect(read("id,a,b\nx,1,NA\ny,1.0,0\nz,,1\n"))
    assert [(each.value, each.count, each.spellings) for each in result.values] == [
        ("1", 3, ["1", "1.0"]),
        ("0", 1, ["0"]),
    ]
    assert (result.gaps.count, result.gaps.spellings, result.corner[2]) == (2, ["", "NA"], ["y", "1", "0"])


@given(small_cases)
def test_groups_against_the_oracle(case):
    linked = {row: {row} for row in range(len(case.rows))}
    for one, other in (pair for pair in case.required_pairs() if not case.difference(*pair)):
        linked |= dict.fromkeys(linked[one] | linked[other], linked[one] | linked[other])
    expected = sorted({tuple(sorted(group)) for group in linked.values() if len(group) > 1})
    result = mintest.inspect(case.cells, **case.options)
    assert result.groups == [[f"s{row + 1}" for row in group] for group in expected]
    assert (
        result.inseparable_pairs == case.inseparable() <= sum(len(list(combinations(group, 2))) for group in expected)
    )


def test_groups_as_a_file(read, tmp_path):
    mintest.inspect(read("id,a,b\n=x,0,1\ny,1,1\nz,0,1\n"), groups=tmp_path / "groups.csv")
    assert (tmp_path / "groups.csv").read_text() == "group,row\n1,'=x\n1,z\n"
    with pytest.raises(mintest.InputError, match="would be lost"):
        mintest.inspect(tmp_path / "table", groups=tmp_path / "table")


def test_doubts_travel_with_every_result(read):
    table = read(STRAY)
    solution, audit, curve = mintest.solve(table), mintest.audit(table, confirm="none"), mintest.best(table, 2)
    for result in (solution, audit, curve, mintest.check(table, "a,b"), mintest.explain(table), mintest.inspect(table)):
        (doubt,) = json.loads(json.dumps(result.to_dict()))["doubts"]
        assert (doubt["kind"], doubt["option"]) == ("stray", "--missing") and "'oops' (row r2," in str(result)
    assert all("oops" in result.to_html() for result in (solution, audit, curve))
    assert "the reading has 1 doubt" in str(solution).splitlines()[0]


def test_a_test_that_rests_on_a_doubt(read):
    assert mintest.check(read(STRAY), "a,b,c,d").doubts[0].decisive is None
    assert mintest.check(read(STRAY.replace("0,1,1,0", "0,1,1,1")), "a,b").doubts[0].decisive is None  # it is no test
    resting = mintest.check(read(STRAY), "a,b,d")
    assert resting.is_test and resting.doubts[0].decisive and "THE TEST SHOWN RESTS ON THIS" in str(resting)
    named = mintest.solve(read("age,name,town\n31,Ada,Ely\n31,Bo,Ely\n50,Cy,Rye\n"))
    assert named.tests == [("name",)] and "and the test rests on one" in str(named) and "RESTS" in named.to_html()


def test_a_clean_table_has_none():
    solution = mintest.solve(EXAMPLE1)
    assert solution.to_dict()["doubts"] == [] and "doubt" not in str(solution).lower()
