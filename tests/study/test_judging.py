"""A researcher's heuristics: every case counts, whatever they return or do."""

import csv
import json
import math
import sys
import time
from itertools import product

import psutil
import pytest
from conftest import EXAMPLES, run
from oracle import Case
from studies import outcomes

import mintest
from mintest.study.statistics import sign_test

pytestmark = pytest.mark.usefixtures("no_plots")

KINDS = ["exact", "longer", "shorter", "not_a_test", "error", "timeout"]
SMALL = {"repeats": 4, "confirm": {"share": 0}, "counterexamples": False, "grid": {"rows": 9, "columns": 8}}
MINE = """
import os, pathlib, time
import helper

def every(table): return table.columns
def first(table): return helper.start(table)
def broken(table):
    return table.values
def slow(table):
    while True:
        try: time.sleep(60)
        except BaseException: pass
def dies(table): os._exit(7)
def noted(table):
    print("noise")
    with open(pathlib.Path(__file__).with_name("calls"), "a") as file: file.write(".")
    return table.columns
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "helper.py").write_text("def start(table): return [0]")
    (tmp_path / "study.toml").write_text("repeats = 4\ncounterexamples = false\n[[grid]]\nrows = 9\ncolumns = 8\n")


def counts(result):
    """By heuristic, the outcomes that occurred. They must add up."""
    scores = (result if isinstance(result, dict) else result.to_dict())["heuristics"]
    assert all(sum(score[kind] for kind in KINDS) == score["cases"] for score in scores.values())
    return {name: {kind: score[kind] for kind in KINDS if score[kind]} for name, score in scores.items()}


def program(name, code, form="csv", *arguments):
    return {"name": name, "run": [sys.executable, "-c", code, *arguments], "input": form}


def test_every_outcome_is_counted_and_the_first_error_is_placed(tmp_path):
    (tmp_path / "study.toml").write_text((tmp_path / "study.toml").read_text() + "[limits]\nheuristic = 0.3\n")
    flags = [f"--heuristic=mine.py:{name}" for name in ("noted", "first", "broken", "slow", "dies")]
    done = run("experiment", "study.toml", *flags, "--out", "out", "--json")
    found = counts(json.loads(done.stdout))
    assert [found[flag.partition("=")[2]] for flag in flags] == [
        {kind: 4} for kind in ("longer", "not_a_test", "error", "timeout", "error")
    ]
    assert "on 9x8-p0.5/1, at mine.py, line 8: AttributeError" in done.stderr and "exit status 7" in done.stderr
    text = run("experiment", "--out", "out").stdout
    assert "line 8" in text and text.index("mine.py:first") < text.index("greedy") and "product" not in text
    row = next(csv.DictReader((tmp_path / "out" / "summary.csv").read_text().splitlines()))
    assert (row["mine.py:first_exact"], row["mine.py:first_not_a_test"]) == ("0", "1")
    summary = (tmp_path / "out" / "summary.md").read_text()
    assert "calibrated-found" not in summary and summary.index("beside greedy") < summary.index("## Cases")


def test_a_share_is_of_all_cases_in_each_table(tmp_path):
    def sometimes(table):
        return mintest.solve(table).tests[0] if table.description.endswith("/1") else []

    result = mintest.experiment(SMALL, "out", heuristics={"sometimes": sometimes})
    assert counts(result)["sometimes"] == {"exact": 1, "not_a_test": 3}
    summary = (tmp_path / "out" / "summary.md").read_text()
    assert "| sometimes | 1 = 25.0% " in summary and "| 0.5 | 4 | 25%; 0.00; not a test: 3 |" in summary
    greedy = [each["heuristics"]["greedy"]["length"] == each["length"] for each in outcomes(tmp_path / "out").values()]
    assert f" {1 - greedy[0]}/{int(greedy[0])}/3 " in str(result)


def test_the_forms_of_an_answer():
    def best(table):
        return mintest.solve(table).tests[0]

    forms = {
        "names": best,
        "positions": lambda table: iter(table.positions(best(table))),
        "text": lambda table: ",".join(best(table)),
        "mask": lambda table: [name in best(table) for name in table.columns],
        "solution": mintest.solve,
        "length": lambda table: float(len(best(table))),
    }
    wrong = {
        "short": lambda table: len(best(table)) - 1,
        "mixed": lambda table: [best(table), best(table)[1:]],
        "nothing": lambda table: None,
        "flag": lambda table: True,
        "beyond": lambda table: [8],
    }
    found = counts(mintest.experiment(SMALL, "out", heuristics=forms | wrong))
    assert all(found[name] == {"exact": 4} for name in forms)
    assert [found[name] for name in wrong] == [{kind: 4} for kind in ("shorter", "not_a_test", *["error"] * 3)]


def test_only_what_changed_runs_again(tmp_path):
    (tmp_path / "other.py").write_text("import helper\ndef guess(table): return helper.start(table)")
    names = ["mine.py:noted", "other.py:guess"]
    (tmp_path / "mine.py").write_text(MINE.replace("import helper", ""))
    mintest.experiment("study.toml", "out", heuristics=names[:1])
    before = [json.loads(line) for line in sorted((tmp_path / "out" / "records.jsonl").read_text().splitlines())]
    assert counts(mintest.experiment("study.toml", "out", heuristics=names))[names[1]] == {"not_a_test": 4}
    (tmp_path / "helper.py").write_text("def start(table): return table.columns")
    assert counts(mintest.experiment("study.toml", "out", heuristics=names))[names[1]] == {"longer": 4}
    after = [json.loads(line) for line in sorted((tmp_path / "out" / "records.jsonl").read_text().splitlines())]
    for record in after:
        del record["heuristics"][names[1]], record["sources"][names[1]]
    assert after == before and (tmp_path / "calls").read_text() == "...."


def test_a_changed_function_of_a_notebook_runs_again():
    for length, outcome in ((1, "shorter"), (99, "longer")):
        result = mintest.experiment(SMALL, "out", heuristics={"mine": lambda table, length=length: length})
        assert counts(result)["mine"] == {outcome: 4}


BRUTE = """
import itertools, sys
lines = (open(sys.argv[2]) if sys.argv[2:] else sys.stdin).read().splitlines()
if sys.argv[1] == "hypergraph":
    edges = [set(line.split()) for line in lines if line[0] not in "cp"]
else:
    rows = [line.replace(",", " ").split() for line in lines]
    names, rows = (rows[0], [row[1:] for row in rows[1:]]) if sys.argv[1] == "csv" else (range(1, 9), rows)
    edges = [{str(n) for n, a, b in zip(names, *pair) if a != b} for pair in itertools.combinations(rows, 2)]
sets = (each for size in range(9) for each in itertools.combinations(set().union(*edges), size))
test = next(each for each in sets if all(edge.intersection(each) for edge in edges))
print(*((len(test), *test) if not sys.argv[2:] else test), sep=" " if sys.argv[2:] else "\\n")
"""


def test_programs_in_each_form():
    forms = [program(form, BRUTE, form, form, "{table}") for form in ("csv", "matrix", "hypergraph")]
    forms.append(program("pace", BRUTE, "hypergraph", "hypergraph"))
    wrong = [
        program("length", "print(99)"),
        program("fails", "raise KeyError('oops')"),
        program("chatters", "print('\\x1b[2J; touch harm')"),
        program("floods", "while True: print('x1' * 9999)"),
    ]
    result = mintest.experiment(SMALL | {"command": forms + wrong}, "out")
    found = counts(result)
    assert all(found[each["name"]] == {"exact": 4} for each in forms)
    assert [found[each["name"]] for each in wrong] == [{"longer": 4}, *[{"error": 4}] * 3]
    assert all(text in str(result) for text in ("exit status 1: KeyError: 'oops'", "printed more than", "line 1"))
    assert "\x1b" not in str(result)


SPAWNS = """
import subprocess, sys, time
for alone in (False, True):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(99)"], start_new_session=alone)
    print(child.pid, file=open("children", "a"))
time.sleep(99)
"""


def test_the_time_limit_ends_children_too(tmp_path):
    config = SMALL | {"repeats": 1, "limits": {"heuristic": 1.5}, "command": program("program", SPAWNS)}
    found = counts(mintest.experiment(config, "out", heuristics={"function": lambda table: exec(SPAWNS, {})}))
    assert found["program"] == found["function"] == {"timeout": 1}
    children = list(map(int, (tmp_path / "children").read_text().split()))
    time.sleep(0.2)
    assert len(children) == 4
    assert not [each for each in psutil.process_iter() if each.pid in children and each.status() != "zombie"]


def test_a_changed_program_runs_again(tmp_path):
    for length, outcome in ((1, "shorter"), (9, "longer")):
        (tmp_path / "solver.py").write_text(f"print({length})")
        config = SMALL | {"command": {"name": "solver", "run": [sys.executable, "solver.py"]}}
        assert counts(mintest.experiment(config, "out"))["solver"] == {outcome: 4}


def minimal_length(path, classes=False):
    rows = [row[1:] for row in csv.reader(path.read_text().splitlines())][1:]
    case = Case([row[:-1] for row in rows], classes=[row[-1] for row in rows]) if classes else Case(rows)
    return case.cheapest_tests()[0]


def test_counterexamples_are_small_and_true_and_go_once_mended(tmp_path):
    config = {"repeats": 6, "confirm": {"share": 0}, "grid": {"rows": 40, "columns": 20}}
    scores = mintest.experiment(config, "out", heuristics=["mine.py:first"]).heuristics
    files = {name: tmp_path / "out" / scores[name].counterexample for name in ("mine.py:first", "greedy", "product")}
    assert all(mintest.read_table(path).codes.size <= 55 for path in files.values())
    assert not mintest.check(files["mine.py:first"], mintest.read_table(files["mine.py:first"]).columns[:1]).is_test
    assert mintest.explain(files["product"]).estimate != minimal_length(files["product"])
    again = mintest.experiment({"file": files["greedy"]}, "again").heuristics["greedy"]
    assert again.longer == 1 and "a minimal test" in (tmp_path / "out" / "report.html").read_text()
    (tmp_path / "helper.py").write_text("import mintest\ndef start(table): return mintest.solve(table)")
    mended = mintest.experiment(config, "out", heuristics=["mine.py:first"]).heuristics["mine.py:first"]
    assert (mended.exact, mended.counterexample, files["mine.py:first"].exists()) == (6, None, False)


def test_a_counterexample_keeps_the_classes(tmp_path):
    file = {"path": EXAMPLES / "animals.csv", "id_column": "animal", "class_column": "kind"}
    score = mintest.experiment({"file": file}, "out", heuristics="mine.py:every").heuristics["mine.py:every"]
    table = mintest.read_table(path := tmp_path / "out" / score.counterexample, class_column="class")
    assert (table.codes.shape, minimal_length(path, classes=True)) == ((2, 2), 1)


def test_a_case_with_no_proven_length_still_shows_failures(tmp_path):
    config = {"limits": {"exact": 0.2}, "grid": {"rows": 300, "columns": 64}}
    score = mintest.experiment(config, "out", heuristics=["mine.py:broken"]).heuristics["mine.py:broken"]
    assert (score.cases, score.unproven) == (0, 1) and "AttributeError" in score.first_error
    assert "| mine.py:broken | 0 | 0 | 0 | 0 | 1 | 0 |" in (tmp_path / "out" / "summary.md").read_text()


@pytest.mark.parametrize(
    ("config", "heuristics", "message"),
    [
        (None, ["absent.py:f"], "there is no file"),
        (None, ["mine.py:absent"], "no attribute 'absent'"),
        (None, ["mine.py"], "nor FILE.py:FUNCTION"),
        (None, {"greedy": len}, "one of our heuristics"),
        (None, [len], "names with functions"),
        (None, {"f": lambda table, held=(each for each in ()): 1}, "cannot be sent"),
        ({"command": {"name": "a", "run": "./solver {table}"}}, None, "no shell is used"),
        ({"command": program("a", "", "xml")}, None, "input must be"),
        ({"command": [program("a", ""), program("a", "1")]}, None, "two heuristics"),
        (
            {"command": program("a", "", "matrix"), "file": {"path": EXAMPLES / "animals.csv", "class_column": "kind"}},
            None,
            "it has classes",
        ),
    ],
)
def test_what_cannot_run_is_refused_before_any_work(tmp_path, config, heuristics, message):
    with pytest.raises(mintest.InputError, match=message):
        mintest.experiment(config, "out", heuristics=heuristics)
    assert not (tmp_path / "out").exists()


def test_the_sign_test_against_all_splits():
    for wins, losses in product(range(7), repeat=2):
        splits = [sum(signs) for signs in product((1, -1), repeat=wins + losses)]
        assert sign_test(wins, losses) == pytest.approx(
            sum(abs(each) >= abs(wins - losses) for each in splits) / len(splits)
        )
    assert sign_test(10_100, 9_900) == pytest.approx(math.erfc(99.5 / math.sqrt(10_000)), rel=1e-3)
