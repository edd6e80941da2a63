"""Test suites: coverage.py's data file, PIT's and Stryker's reports, and timings as costs."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
from decimal import Decimal

import coverage
import openpyxl
import pytest
from conftest import EXAMPLE1, EXAMPLES, SAMPLES, options_of, run

import mintest

TIMINGS = SAMPLES / "timings"


def shown(table):
    return {row: {*table.names(cells.nonzero()[0])} for row, cells in zip(table.rows[:-1], table.codes, strict=False)}


def recorded(path, runs):
    """Written by coverage.py itself."""
    data = coverage.CoverageData(str(path))
    for context, files in runs.items():
        data.set_context(context)
        (data.add_arcs if isinstance(next(iter(files.values()))[0], tuple) else data.add_lines)(files)
    data.write()
    return path


@pytest.mark.parametrize("branches", [[], ["--cov-branch"]])
def test_the_kept_tests_give_the_same_coverage(tmp_path, monkeypatch, branches):
    monkeypatch.chdir(shutil.copytree(EXAMPLES / "suite", tmp_path / "tests" / "suite"))

    def covered(*more):
        flags = ["--cov=.", "--cov-context=test", "--junitxml=junit.xml", "-pno:hypothesispytest", *branches, *more]
        subprocess.run([sys.executable, "-m", "pytest", *flags], check=True, capture_output=True)
        return mintest.read_table(".coverage")

    before = covered()
    assert run("solve", ".coverage", "--costs", "junit.xml", "--one", "--names", "keep.txt").returncode == 0
    assert "The claimed test holds" in run("audit", ".coverage", "--claims", "keep.txt", "--costs", "junit.xml").stdout
    after = covered("@keep.txt")
    assert after.rows == before.rows and all(row.startswith("parcels/") for row in after.rows[:-1])
    assert len(after.columns) <= 6 and len(before.columns) == 12 and not any("van" in name for name in after.columns)


def test_contexts_phases_and_files(tmp_path):
    runs = {
        "": {"/home/tests/p/lib.py": [1]},
        "ci": {"/home/tests/p/lib.py": [2]},
        "ci|check_it.py::test_a[x|y]|setup": {"/home/tests/p/lib.py": [8], "/home/tests/p/check_it.py": [3]},
        "ci|check_it.py::test_a[x|y]|run": {"/home/tests/p/lib.py": [8, 700], "/home/tests/p/test/helper.py": [1]},
        "ci|lib.py::lib.double|run": {"/home/tests/p/lib.py": [7, 8]},
    }
    path = recorded(tmp_path / "data", runs)
    (packed := tmp_path / "data.gz").write_bytes(gzip.compress(content := path.read_bytes()))
    own, doctest = "check_it.py::test_a[x|y]", "lib.py::lib.double"
    expected = {"lib.py:7": {doctest}, "lib.py:8": {own, doctest}, "lib.py:700": {own}}
    assert shown(mintest.read_table(path)) == shown(mintest.read_table(packed)) == expected
    assert mintest.inspect(path).set_aside == {"files of tests": ["check_it.py", "test/helper.py"]}
    assert path.read_bytes() == content and {*tmp_path.iterdir()} == {path, packed}


def test_arcs_and_coverages_own_contexts(tmp_path):
    runs = {"t.Case.test_a": {"lib.py": [(-1, 2), (2, 3)], "t.py": [(1, 2)]}, "t.test_b": {"lib.py": [(2, 3), (2, -1)]}}
    assert shown(mintest.read_table(recorded(tmp_path / "data", runs))) == {
        "lib.py:-1->2": {"t.Case.test_a"},
        "lib.py:2->-1": {"t.test_b"},
        "lib.py:2->3": {"t.Case.test_a", "t.test_b"},
    }


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ("update context set context = ''", "--cov-context=test"),
        ("update coverage_schema set version = 8", "schema 8"),
        ("update line_bits set numbits = 99999999999", "damaged"),
        ("update file set path = null", "damaged"),
        ("update file set path = 'tests/lib.py'", "outside the files of tests"),
        ("drop table meta; create view meta as select 1 as key, 1 as value", "SQLite database"),
    ],
)
def test_data_files_that_are_refused(tmp_path, change, says):
    sqlite3.connect(path := recorded(tmp_path / "data", {"t.py::a|run": {"lib.py": [1]}})).executescript(change).close()
    with pytest.raises(mintest.InputError, match=says):
        mintest.read_table(path)


def pit(*mutations):
    return "<?xml version='1.0'?>\n<mutations partial='true'>{}</mutations>".format(
        "".join(
            f"<mutation detected='{str(status != 'SURVIVED').lower()}' status='{status}'>"
            "<mutatedClass>p.A</mutatedClass><mutatedMethod>f</mutatedMethod>"
            f"<lineNumber>3</lineNumber><mutator>org.Math</mutator>{tests}</mutation>"
            for status, tests in mutations
        )
    )


def test_pit(read, tmp_path):
    old, new = "p.T.a[x|y](p.T)", "p.U.[engine:junit-jupiter]/[class:p.U]/[method:b(int)]"
    full = f"<killingTests>{old}|{new}</killingTests><succeedingTests>p.T.c(p.T)</succeedingTests>"
    table = read(pit(("KILLED", full), ("SURVIVED", "<killingTests/>"), ("NON_VIABLE", ""), ("TIMED_OUT", "")))
    assert shown(table) == {"p.A.f:3 Math": {old, new}, "p.A.f:3 Math (2)": set(), "p.A.f:3 Math (3)": set()}
    cases = [("p.T", "a[x|y]", "1,200.5"), ("p.U", "b(int)", "2"), ("p.T", "c", "1")]
    report = "".join('<testcase classname="{}" name="{}" time="{}"/>'.format(*case) for case in cases)
    (tmp_path / "junit.xml").write_text(f"<testsuite>{report}</testsuite>")
    result = mintest.solve(table, costs=tmp_path / "junit.xml")
    assert (result.tests, result.total_cost, result.doubts[0].kind) == ([(new,)], Decimal("1203.5"), "no-killer")
    with pytest.warns(mintest.TableWarning, match="fullMutationMatrix"):
        read(pit(("KILLED", f"<killingTest>{old}</killingTest>")))
    for text, says in ((pit(("KILLED", full))[:-20], "cut off"), ("<!DOCTYPE x []><mutations/>", "DOCTYPE")):
        with pytest.raises(mintest.InputError, match=says):
            read(text)


def test_stryker(read):
    def report(killers, **more):
        place = {"mutatorName": "Flip", "location": {"start": {"line": 4, "column": 1}}, "coveredBy": ["0", "1"]}
        mutants = [{"id": "1", "status": "Killed", "killedBy": killers}, {"id": "2", "status": "CompileError"}]
        tests = {path: {"tests": [{"id": str(at), "name": "adds"}]} for at, path in enumerate(["a.js", "b.js"])}
        files = {"sum.js": {"mutants": [each | place for each in mutants]}}
        return read(json.dumps({"files": files, "schemaVersion": "1.0", "testFiles": tests, **more}))

    assert shown(full := report(["0", "1"])) == {"sum.js:4 Flip #1": {"a.js::adds", "b.js::adds"}}
    assert not mintest.inspect(full).doubts and not mintest.inspect(report(["0"], config={"disableBail": True})).doubts
    assert "disableBail" in mintest.inspect(report(["0"])).doubts[0].text
    with pytest.raises(mintest.InputError, match="killedBy"):
        report("0")


@pytest.mark.parametrize(
    "entry", json.loads((TIMINGS / "expected.json").read_text()), ids=lambda each: each["args"][-1]
)
def test_timings(entry, monkeypatch, tmp_path):
    monkeypatch.chdir(TIMINGS)
    result = mintest.certify(entry["file"], tmp_path, **options_of(entry["args"]))
    assert float(result.cost) == pytest.approx(entry["cost"], rel=1e-7)
    assert bool(result.doubts) == ("with a doubt" in entry["why"])
    assert mintest.verify(entry["file"], tmp_path, costs=entry["args"][-1]).upper_bound == result.cost


def test_a_sheet_or_a_column_of_costs(tmp_path):
    rows = [["test", "euros", "minutes"], *([f"x{at}", 1, 2] for at in range(1, 11))]
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("new")):
        for row in rows:
            sheet.append(row if sheet.title == "new" else row[:2])
    book.save(path := tmp_path / "costs.xlsx")
    for given, says in ((path, "costs.xlsx:SHEET"), (f"{path}:new", "euros or minutes")):
        with pytest.raises(mintest.InputError, match=says):
            mintest.solve(EXAMPLE1, costs=given)
    assert [mintest.solve(EXAMPLE1, costs=f"{path}:{part}").cost for part in ("Sheet", "new:minutes")] == [7, 14]
    with pytest.raises(mintest.InputError, match="would be lost"):
        mintest.solve(EXAMPLE1, costs=f"{path}:Sheet", profiles=path)


def test_a_name_on_each_line_is_one_test_unless_one_is_a_test_alone(tmp_path):
    (path := tmp_path / "claims").write_text("x1\nx2\n")
    assert [claim.test for claim in mintest.audit([[0, 0], [0, 1], [1, 1]], claims=path).claims] == [("x1", "x2")]
    assert [claim.verdict for claim in mintest.audit([[0, 0], [0, 1]], claims=path).claims] == ["not-a-test", "minimal"]
    assert mintest.check([[0, 0], [0, 1], [1, 1]], test_file=path).is_dead_end
