"""Other files of the kinds that were misread."""

import io
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import SAMPLES
from reading import groups, separated

import mintest

PATTERN = ["+-+v", "-++-", "v--+", "++v-", "--++"]


@pytest.mark.parametrize(
    ("plus", "minus", "either"),
    [
        ("+", "-", "v"),
        ("+", "\u2212", "d"),
        ("Positive", "Negative", "Variable"),
        ("pos", "NEG", "+/-"),
        ("+", "\u2013", "±"),
        ("yes", "no", "variable"),
        ("1", "0", "V"),
        ("+ve", "-ve", "+ / -"),
        ("\uff0b", "\uff0d", "Variable."),
    ],
)
@pytest.mark.parametrize("cells", ["auto", "states"])
def test_results_that_may_go_either_way(read, plus, minus, either, cells):
    spelled = {"+": plus, "-": minus, "v": either}
    text = "taxon,t1,t2,t3,t4\n" + "".join(
        f"sp{at},{','.join(map(spelled.get, row))}\n" for at, row in enumerate(PATTERN)
    )
    with warnings.catch_warnings(action="error"):
        table = read(text, cells=cells)
    states = [[{"+": "p", "-": "m", "v": "p/m"}[cell] for cell in row] for row in PATTERN]
    assert (
        separated(table) == separated(mintest.read_table(states, cells="states")) and "as results" in table.description
    )


def test_letters_that_are_no_results(read):
    table = read("id,a,b,c\nr1,d,v,x\nr2,e,w,y\nr3,d,w,z\nr4,f,v,x\n", id_column="id")
    assert "results" not in table.description and groups(table)[0] is not None


SIZES = [[131, 137, 200, 200], [137, 131, 204, 200], [131, 131, 200, 204], [137, 137, 204, 204], [0, 0, 200, 200]]


@pytest.mark.parametrize(
    "header",
    [
        "L1,L1,L2,L2",
        "L1A,L1B,L2A,L2B",
        "L1.1,L1.2,L2.1,L2.2",
        "L1_1,L1_2,L2_1,L2_2",
        "L1,L1.1,L2,L2.1",
        "L1_a,L1_b,L2_a,L2_b",
        "L1B,L1A,L2B,L2A",
        "L1 allele 1,L1 allele 2,L2 allele 1,L2 allele 2",
        "L1...2,L1...3,L2...4,L2...5",
    ],
)
def test_two_columns_for_a_locus(read, header):
    def table(rows, **options):
        return read(
            f"id,{header}\n" + "".join(f"s{at},{','.join(map(str, row))}\n" for at, row in enumerate(rows)), **options
        )

    assert (table(SIZES).columns, groups(table(SIZES))) == (("L1", "L2"), [0, 0, 2, 3, None])
    small = [[{131: 1, 137: 2, 200: 3, 204: 4, 0: 0}[size] for size in row] for row in SIZES[:4]]
    assert groups(table(small, cells="genotypes")) == [0, 0, 2, 3]
    assert [each.option for each in mintest.solve(table(small)).doubts if each.kind == "loci"] == ["--cells genotypes"]


@pytest.mark.parametrize("half", [",131", "131,", "n/a,131", "131,#N/A"])
def test_half_a_locus_is_a_gap(read, half):
    table = read(f"id,L1A,L1B,L2A,L2B\na,131,137,200,200\nb,137,137,200,204\nc,{half},204,204\n", cells="genotypes")
    assert groups(table) == [0, 1, None]


def test_a_locus_that_is_not_joined_is_doubted(read):
    with pytest.warns(mintest.TableWarning, match="the columns of L1 were not joined"):
        read("L1A,L1B,L2A,L2B\n131,137,200,200\n131,137,200,204\n131,low,204,204\n", cells="genotypes")


def test_numbered_columns_are_no_loci(read):
    with warnings.catch_warnings(action="error"):
        assert (
            len(read("id,m_1,m_2,m_3,m_4\na,0,1,2,1\nb,1,1,0,0\nc,2,0,1,1\nd,0,0,0,1\n", cells="genotypes").columns)
            == 4
        )
        assert len(read("id,q1a,q1b,q2a,q2b\na,0,1,1,1\nb,1,1,0,0\nc,1,0,1,1\n").columns) == 4


@pytest.mark.parametrize("stray", ["n/a", "#N/A", "N/A", "broken", "7"])
def test_names_stay_names_beside_a_stray_cell(read, stray):
    table = read((SAMPLES / "misread" / "one_stray_gap.csv").read_text().replace("n/a", stray))
    assert (table.rows[1], table.codes[1, 0] == -1) == ("valve", "/" in stray)


def test_a_key_may_be_sought_among_varied_columns(read):
    assert (
        read("name,age,town,car\nAda,31,Ely,red\nBo,44,Ely,blue\nCy,31,Rye,tan\nDi,50,Deal,red\n").columns[0] == "name"
    )


def test_a_no_call_among_counts_is_doubted(read):
    text = (SAMPLES / "misread" / "array_calls.txt").read_text().partition("\n")[2].replace("probeset_id", "id")
    assert [each.kind for each in mintest.solve(read(text, transpose=True)).doubts] == ["no-call"]


BIG, TIMES = [2**60, 2**60 + 1, None, 2**60], np.array([1, 2, "NaT", 1], "datetime64[ns]")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"a": pd.Categorical(pd.array(BIG, "Int64"))}),
        pd.DataFrame({"a": pd.Categorical.from_codes([0, 1, -1, 0], BIG[:2])}),
        pd.DataFrame({"a": TIMES}),
        pl.DataFrame({"a": TIMES}),
        pl.DataFrame({"a": [1, 2, None, 1]}).cast(pl.Time),
        pa.table({"a": pa.array([1, 2, None, 1], pa.duration("ns"))}),
        pl.DataFrame({"a": [b"\x01", b" ", None, b"\x01"]}),
        pl.DataFrame({"a": [b"1", b"1.0", None, b"1"]}),
        pl.DataFrame({"a": ["\x01", "\x02", None, "\x01"]}),
    ],
)
def test_distinct_cells_of_a_frame_stay_distinct(frame):
    assert groups(mintest.read_table(frame)) == [0, 1, None, 0]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"a": pd.array([0.1, 0.2, None], "Float32")}),
        pl.DataFrame({"a": [0.1, 0.2, None]}).cast(pl.Float32),
    ],
)
def test_single_precision_is_as_it_prints(frame):
    assert not np.any(separated(mintest.read_table(frame, resolution="0.1")))


def test_exponents(read):
    assert groups(read('[{"a": 1E7}, {"a": 10000000}, {"a": 1.0e7}, {"a": 2e7}]')) == [0, 0, 0, 3]
    assert groups(read("a,b\n1.0E7,0\n10000000,1\n1E7,1\n", header=True, include="a")) == [0, 0, 2]


def test_keels_output_is_the_class():
    assert mintest.solve(SAMPLES / "misread" / "keel_inputs.dat").count == 5


def test_clustal_as_another_library_writes_it(read):
    from Bio import Align, Seq, SeqRecord

    bases = np.random.default_rng(0).choice(list("ACGT-"), (4, 130))
    alignment = Align.MultipleSeqAlignment(
        SeqRecord.SeqRecord(Seq.Seq("".join(row)), f"s{at}") for at, row in enumerate(bases)
    )
    assert np.array_equal(read(format(alignment, "clustal")).codes, read(format(alignment, "fasta")).codes)


def test_genomestudio_in_both_layouts(read):
    table = mintest.read_table(SAMPLES / "misread" / "final_report.txt")
    matrix = read("[Header]\nNum SNPs,3\n[Data]\n,alder,birch,cedar\nsnp0,--,BB,AB|0.8\nsnp1,BB,AA,AA\nsnp2,BB,AA,BA\n")
    assert (table.rows, table.columns, separated(table)) == (matrix.rows, matrix.columns, separated(matrix))
    assert groups(table) == [None, 1, 2]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("PileUp\n\n  MSF: 10  Type: N  Check: 1234 ..\n\n Name: a Len: 10\n//\na ACGTACGTAC\n", "MSF"),
        ("2 2 4 2\nloc1\nloc2\n1 0102 0303\n2 0202 0304\n", "FSTAT"),
        ("AlleleID,CloneID,CallRate,a,b\n1|F|0,1,0.9,0,2\n", "DArT"),
        ("*CHARACTER LIST\n#1. leaves/\n 1. flat/\n", "DELTA"),
    ],
)
def test_formats_that_are_refused_by_name(read, content, name):
    with pytest.raises(mintest.InputError, match=f"this is an? {name}.*convert it"):
        read(content)


def test_no_message_quotes_a_library(read):
    pl.DataFrame({"a": [1, 2]}).write_parquet(parquet := io.BytesIO())
    np.save(array := io.BytesIO(), np.eye(3))
    for content in (
        parquet.getvalue()[:-9],
        array.getvalue()[:-9],
        (SAMPLES / "plain.xlsx").read_bytes()[:900],
        (SAMPLES / "table.csv.gz").read_bytes()[:-9],
    ):
        with pytest.raises(mintest.InputError) as refusal:
            read(content)
        assert "(" not in str(refusal.value) and "damaged" in str(refusal.value)
