import json
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from conftest import EXAMPLES, SAMPLES, options_of, run
from hypothesis import assume, given
from hypothesis import strategies as st

import mintest

SHEET = "name,m1,m2,m3,kind\nash,A/G,C/C,T/T,tall\nelm,A/A,C/T,T/T,tall\nfig,G/G,C/C,A/T,short\n"
VCF_HEAD = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"


def vcf(samples, *markers):
    lines = (
        f"1\t{at}\tm{at}\t{ref}\t{alt}\t.\t.\t.\tGT\t" + "\t".join(calls)
        for at, (ref, alt, *calls) in enumerate(markers, 1)
    )
    return "\n".join([VCF_HEAD + "\t".join(samples), *lines, ""])


TREES = vcf(
    ["ash", "elm", "fig"],
    ("A", "G", "0/1", "0/0", "1/1"),
    ("C", "T", "0/0", "0|1", "0/0"),
    ("T", "A", "0/0", "0/0", "0/1"),
)


@pytest.fixture
def identify(tmp_path):
    def identified(table, samples, *test, **options):
        for name, text in (("table", table), ("samples", samples)):
            (tmp_path / name).write_text(text)
        return mintest.identify(tmp_path / "table", tmp_path / "samples", *test, **options)

    return identified


def matches(result):
    return {each.name: each.matches for each in result.samples}


def rows_of(width, cells, most):
    return st.lists(st.lists(st.sampled_from(cells), min_size=width, max_size=width), min_size=1, max_size=most)


@given(
    st.sampled_from([1, 3, 70]).flatmap(lambda width: st.tuples(*[rows_of(width, [0, 1, 2, 5, None], 6)] * 2)),
    st.sampled_from([None, 1]),
)
def test_against_a_plain_comparison(tables, resolution):
    known, new = ([{f"c{at}": cell for at, cell in enumerate(row)} for row in rows] for rows in tables)
    assume(any(cell is not None for row in known for cell in row.values()))
    named = [{"id": f"s{number}"} | row for number, row in enumerate(known, 1)]
    result = mintest.identify(named, new, resolution=resolution, id_column="id")
    for sample, cells in zip(result.samples, new, strict=True):
        apart = {
            f"s{number}": [
                name
                for name in row
                if None not in (row[name], cells[name]) and abs(row[name] - cells[name]) > (resolution or 0)
            ]
            for number, row in enumerate(known, 1)
        }
        assert sample.matches == [row for row, names in apart.items() if not names]
        nearest = sorted((each for each in apart.items() if each[1]), key=lambda each: len(each[1]))[:3]
        assert [(each.row, each.mismatches) for each in sample.nearest] == nearest
        assert sample.compared == sum(cell is not None for cell in cells.values())


@given(st.integers(0, 10**6))
def test_a_panel_of_distance_three_survives_one_wrong_call(seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.integers(0, 3, (7, 12))).add_prefix("m")
    panel = mintest.solve(table, distance=3, one=True, threads=1)
    assume(not panel.short_pairs and not panel.inseparable_pairs)
    wrong, samples = rng.choice(panel.tests[0], 7).tolist(), table.copy()
    for row, column in enumerate(wrong):
        samples.loc[row, column] = (samples.loc[row, column] + rng.integers(1, 3)) % 3
    for sample, column in zip(mintest.identify(table, samples, panel.tests[0]).samples, wrong, strict=True):
        first, second, _ = sample.nearest
        assert (sample.matches, first.row, first.mismatches) == ([], sample.name, [column])
        assert len(second.mismatches) > 1


@pytest.mark.parametrize("table", [SHEET, TREES], ids=["sheet", "vcf"])
@pytest.mark.parametrize(
    "samples",
    [
        "id,m3,m1,m2\nnew,T/T,G/A,C/C\n",
        "id;m1;m2;m3;remark\nnew;GA;CC;TT;fine\n",
        "id,m1,m2,m3\nnew,R,C,T\n",
        "marker,new\nm1,A/G\nm2,C/C\nm3,T/T\n",
        "id,m1,,m2,,m3,\nnew,G,A,C,C,T,T\n",
        '[{"id": "new", "m1": "G|A", "m2": "C/C", "m3": "NoCall"}]',
        vcf(["new"], ("G", "A", "1/0"), ("T", "G,C", "2/2"), ("T", ".", "0/0")),
    ],
)
def test_a_sample_in_any_form(identify, table, samples):
    result = identify(table, samples)
    assert (matches(result), result.doubts) == ({"new": ["ash"]}, [])


@pytest.mark.parametrize(
    "samples",
    ["id,m1,m2,m3\nnew,1,0,0\n", "id,m1,m2,m3\nnew,T/C,G/G,A/A\nold,C/C,G/A,A/A\n", "id,m1,m2,m3\nnew,AB,BB,BB\n"],
)
@pytest.mark.parametrize("table", [SHEET, TREES], ids=["sheet", "vcf"])
def test_another_coding_is_doubted(identify, table, samples):
    with pytest.warns(mintest.TableWarning, match="seem to code"):
        assert "seem to code" in str(identify(table, samples))


def test_gaps_and_classes(identify):
    result = identify(SHEET, "id,m1,m2,m3\na,,,T/T\nb,,C/C,\nc,G/G,C/T,A/T\nd,,,\n")
    assert [(each.compared, each.matches, each.classes) for each in result.samples[:3]] == [
        (1, ["ash", "elm"], ["tall"]),
        (1, ["ash", "fig"], ["tall", "short"]),
        (3, [], []),
    ]
    for words in (
        "is of class tall",
        "may be any of ash, fig",
        "gaps in 2 of 3",
        "fig (short), which differs in m2",
        "only gaps",
    ):
        assert words in str(result)


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("options", [{}, {"cuts": True}], ids=["whole", "cuts"])
def test_a_sheet_of_profiles_names_the_class(tmp_path, ending, options):
    frame = pd.DataFrame(
        {"size": [1.5, 2, 7, 9, None], "coat": ["=a", "b", "=a", "b", "c"], "kind": ["x", "y", "y", "z", "007"]},
        index=["-ant", "12", "cat", "dog", "eel"],
    )
    mintest.solve(frame, class_column="kind", profiles=tmp_path / f"sheet.{ending}", **options)
    result = mintest.identify(tmp_path / f"sheet.{ending}", frame.drop(columns="kind"))
    assert all(each.name in each.matches for each in result.samples)
    assert [each.classes for each in result.samples] == [[kind] for kind in frame.kind]
    if ending == "xlsx":
        cells = [cell for row in openpyxl.load_workbook(tmp_path / "sheet.xlsx").active for cell in row]
        assert {cell.data_type for cell in cells if cell.value in ("=a", "12", "007")} == {"s"}


def test_a_sheet_from_a_vcf_serves_for_another(tmp_path):
    (tmp_path / "trees.vcf").write_text(TREES)
    mintest.solve(tmp_path / "trees.vcf", profiles=tmp_path / "sheet.csv", distance=2)
    assert matches(mintest.identify(tmp_path / "sheet.csv", tmp_path / "trees.vcf")) == {
        name: [name] for name in ("ash", "elm", "fig")
    }


@pytest.mark.parametrize("entry", json.loads((SAMPLES / "expected.json").read_text()), ids=lambda entry: entry["shows"])
def test_a_table_as_its_own_samples_is_read_as_ever(entry):
    options = {name: each for name, each in options_of(entry["args"]).items() if name not in ("distance", "one")}
    with warnings.catch_warnings(action="ignore"):
        table = mintest.read_table(SAMPLES / entry["file"], **options)
        result = mintest.identify(table, SAMPLES / entry["file"], table.columns)
    rows = np.arange(len(table.rows))
    alike = [[table.rows[at] for at in rows[~table.separates(rows, rows * 0 + row).any(axis=1)]] for row in rows]
    assert [each.matches for each in result.samples] == alike


def test_one_sample_as_a_mapping():
    table = pd.read_csv(EXAMPLES / "animals.csv", index_col=0)
    for sample in (table.iloc[2], table.iloc[2].to_dict()):
        assert table.index[2] in mintest.identify(table, sample).samples[0].matches


def test_what_cannot_be_matched(identify):
    with pytest.raises(mintest.InputError, match=r"no column is named as one of m1.*its columns are id, a, b"):
        identify(SHEET, "id,a,b\nx,1,2\n")
    with pytest.raises(mintest.InputError, match="no header, and 2 columns for 3"):
        identify("0,1,1\n1,0,1\n", "0,1\n")
    with pytest.warns(mintest.TableWarning, match="lacks columns of the test.*m2"):
        assert matches(identify(SHEET, "id,m1\nx,A/A\n", "m1,m2")) == {"x": ["elm"]}


@pytest.mark.parametrize(
    "arguments",
    [
        "solve --profiles a.ods",
        "solve --names a.xlsx",
        "solve --html a.pdf",
        "solve -o a.csv.gz",
        "audit --html a.csv",
        "best --length 2 --profiles a.json",
        "inspect --groups a.parquet",
        "export --format lp -o a.cnf",
    ],
)
def test_no_output_is_written_under_the_name_of_another_format(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    command, *rest = arguments.split()
    for done in (run(command, EXAMPLES / "animals.csv", *rest), run("random", 3, 3, "-o", "a.xlsx")):
        assert done.returncode == 2 and "is not written as" in done.stderr
    assert not list(tmp_path.iterdir())


def test_names_in_another_case_and_order(tmp_path):
    (table := tmp_path / "table.csv").write_text("id,leaf,ab,AB\nx,0,0,1\ny,1,1,0\nz,1,0,1\n")
    (samples := tmp_path / "samples.csv").write_text("LEAF,AB,ab,who\n1,1,0,new\n")
    assert [(each.name, each.compared, each.matches) for each in mintest.identify(table, samples).samples] == [
        ("new", 3, ["z"])
    ]
