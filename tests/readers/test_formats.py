"""Each field's formats give the table that their owners mean."""

import bz2
import gzip
import io
import json
import lzma
import random
import re
import zipfile
from unittest import mock

import numpy as np
import pytest
from fields import Genotypes
from reading import groups, separated

import mintest
from mintest import InputError, TableWarning

PANEL = Genotypes()
FILES = PANEL.genotype_files() | PANEL.alignment_files()
VCF = "##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"


def zipped(content, names=("table",)):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, content)
    return buffer.getvalue()


def bgzipped(content):
    from Bio import bgzf

    buffer = io.BytesIO()
    writer = bgzf.BgzfWriter(fileobj=buffer)
    for line in content.splitlines(keepends=True):
        writer.write(line)
        writer.flush()
    return buffer.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped, bgzipped]


def vcf(*calls, alternatives="C,G"):
    return (
        VCF
        + "\t".join(f"s{at}" for at in range(len(calls)))
        + f"\n2\t77\t.\tA\t{alternatives}\t.\t.\t.\tGT\t"
        + "\t".join(calls)
    )


@pytest.mark.parametrize("form", PANEL.genotype_files())
@pytest.mark.parametrize("panel", [PANEL, Genotypes(1, samples=70, markers=30)], ids=["few", "many"])
def test_genotypes_are_unordered_and_no_calls_are_gaps(read, form, panel):
    content = panel.genotype_files()[form]
    table = read(content)
    assert (separated(table), list(table.rows)) == (panel.separated(), panel.samples)
    assert form == "ped" or [name.removesuffix("_A") for name in table.columns] == panel.markers
    assert separated(read(content, cells="states")) == panel.separated(set.isdisjoint)


@pytest.mark.parametrize("form", PANEL.alignment_files())
def test_an_ambiguous_base_differs_only_from_those_that_it_excludes(read, form):
    table = read(FILES[form])
    assert (separated(table), list(table.rows)) == (PANEL.separated(set.isdisjoint), PANEL.samples)


@pytest.mark.parametrize("form", FILES)
def test_packing_and_line_ends_change_nothing(read, form):
    plain, content = separated(read(FILES[form])), FILES[form].encode()
    for changed in [
        *(pack(content) for pack in PACKERS),
        content.replace(b"\n", b"\r\n"),
        b"\xef\xbb\xbf" + content,
        FILES[form].encode("utf-16"),
    ]:
        assert separated(read(changed)) == plain


@pytest.mark.parametrize("form", ["two columns", "GenAlEx"])
def test_allele_sizes_saved_as_floats(read, form):
    assert separated(read(re.sub(r"(?<=,)(1[234]\d|0)(?=,1|,0|\n)", r"\1.0", FILES[form]))) == PANEL.separated()


@pytest.mark.parametrize("form", ["HapMap", "JSON", "JSON Lines", "Orange"])
@pytest.mark.parametrize("frame", ["# Exported in May\n{}", "```\n{}\n```\n"])
def test_lines_around_the_table(read, form, frame):
    assert separated(read(frame.format(FILES[form]))) == PANEL.separated()


def test_vcf_calls(read):
    table = read(vcf("0/1", "1|0", "0/2", "./1", ".", "0", "0/0", "0/0/1", "1/0/0", "0/1/1", "0/0/1/1"))
    assert (table.columns, groups(table)) == (("2:77",), [0, 0, 2, None, None, 5, 5, 7, 7, 9, 0])


@pytest.mark.parametrize("by_sample", [False, True])
def test_bed_as_another_library_writes_it(tmp_path, by_sample):
    import bed_reader

    counts = np.array([[np.nan if call is None else sum(call) for call in row] for row in PANEL.calls])
    names = {"iid": PANEL.samples, "sid": PANEL.markers, "allele_1": ["A"] * 14, "allele_2": ["G"] * 14}
    if by_sample:
        with bed_reader.create_bed(tmp_path / "panel.bed", 9, 14, properties=names, major="individual") as bed:
            for row in counts:
                bed.write(row)
    else:
        bed_reader.to_bed(tmp_path / "panel.bed", counts, properties=names)
    table = mintest.read_table(tmp_path / "panel.bed")
    assert (separated(table), list(table.rows), list(table.columns)) == (
        PANEL.separated(),
        PANEL.samples,
        PANEL.markers,
    )
    (tmp_path / "panel.fam").write_text((tmp_path / "panel.fam").read_text() * 2)
    with pytest.raises(InputError, match="size does not fit"):
        mintest.read_table(tmp_path / "panel.bed")


def test_a_map_names_the_markers_of_a_ped(tmp_path):
    (tmp_path / "panel.ped").write_text(PANEL.ped())
    (tmp_path / "panel.map").write_text("".join(f"1 {name} 0 {at + 1}\n" for at, name in enumerate(PANEL.markers)))
    assert list(mintest.read_table(tmp_path / "panel.ped").columns) == PANEL.markers


@pytest.mark.parametrize("form", ["fasta", "phylip", "phylip-sequential", "phylip-relaxed", "nexus"])
def test_alignments_as_another_library_writes_them(read, form):
    from Bio import Align, Seq, SeqRecord

    panel = Genotypes(2, markers=1100)
    records = [
        SeqRecord.SeqRecord(Seq.Seq(bases), name, description="", annotations={"molecule_type": "DNA"})
        for name, bases in zip(panel.samples, panel.sequences(), strict=True)
    ]
    table = read(format(Align.MultipleSeqAlignment(records), form))
    assert (separated(table), list(table.rows)) == (panel.separated(set.isdisjoint), panel.samples)


def test_nexus_labels_quotes_and_polymorphic_cells(read):
    table = read("""#NEXUS
        BEGIN DATA; DIMENSIONS NTAX=3 NCHAR=3; FORMAT SYMBOLS="012" MISSING=X GAP=- MATCHCHAR=.;
        CHARSTATELABELS 1 'wing shape' / round long, 2 tail, 3 tail;
        MATRIX 'Aus bus' 0(01)2 [a comment]
        'O''Neil' 1{12}X
        Cus .2- ; END;""")
    assert (table.columns, list(table.rows)) == (("wing shape", "tail", "tail (2)"), ["Aus bus", "O'Neil", "Cus"])
    assert separated(table) == [[True, False, False], [False, True, False], [True, False, False]]


def test_parquet_keeps_long_integers(read):
    import pyarrow as pa
    import pyarrow.parquet

    pyarrow.parquet.write_table(
        pa.table({"key": [2**60, 2**60 + 1, None, 2**60], "on": [1, 0, 1, 0]}), buffer := io.BytesIO()
    )
    assert groups(read(gzip.compress(buffer.getvalue()))) == [0, 1, None, 0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "RData.*write.csv"),
        (gzip.compress(b"BCF\2\2abc"), "BCF.*bcftools"),
        ("Title\nloc1\nloc2\nPop\na , 0101 0202\nb , 0102 0202\n", "Genepop.*VCF"),
        ("l1 l2 l3\na 1 120 130 -9\na 1 122 130 -9\nb 1 120 132 140\nb 1 120 130 142\n", "STRUCTURE"),
        ('TABLE "t"\nATTRIBUTES 2\na symbolic\nb symbolic\nOBJECTS 1\n1 2\n', "RSES.*CSV"),
        (">a\nACGT\n>b\nACG\n", "align"),
        (json.dumps([{"a": {"b": 1}}]), "nested JSON"),
        (zipped(b"1,0", ["one", "two"]), "holds 2 files"),
        (gzip.compress(FILES["VCF"].encode())[:-30], "cut off"),
        (vcf("0/1", "0/3"), "line 3.*past the 2 in ALT"),
        (vcf("0/1", "0/1") + "\t1/1", "line 3.*3 samples"),
        (FILES["PHYLIP"].replace(" 9 ", " 10 "), "PHYLIP"),
        (FILES["NEXUS"].replace("NTAX=9", "NTAX=10"), "NEXUS"),
        (FILES["GenAlEx"].replace("14,9", "14,10"), "GenAlEx"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals_name_the_format(read, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(content)
    assert not re.search("--encoding|--delimiter", str(refusal.value))


@pytest.mark.parametrize("pack", PACKERS[:4])
@pytest.mark.parametrize("limit", ["unpacking.MAX_CELLS", "limits.MAX_BYTES"])
def test_limits_hold_for_the_unpacked_size(read, pack, limit):
    content = pack(b"0,1,0,1,1\n" * 30_000)
    with mock.patch(f"mintest.readers.{limit}", 100_000), pytest.raises(InputError, match="past the limit"):
        read(content)


def test_a_failed_filter_is_told(read):
    with pytest.warns(TableWarning, match="1 of its markers have failed a FILTER"):
        read(FILES["VCF"].replace("PASS", "q10", 1))


@pytest.mark.parametrize("form", FILES)
def test_fuzzed_files_give_tables_or_clear_errors(read, form):
    chance, outcomes = random.Random(form), set()
    pieces = [*(bytes([byte]) for byte in b",;:/|\t \n\r\"'#>?.-{}[]()019AN\xff\x00"), b"99999999999", b"\n\n", b"-1"]
    for _ in range(250):
        content = bytearray(FILES[form].encode()[: chance.choice([9, 60, 200, None, None, None])])
        for _ in range(chance.choice([0, 1, 2, 8])):
            at = chance.randrange(min(len(content), chance.choice([40, 200, 9999])) + 1)
            content[at : at + chance.choice([0, 1, 1, 12])] = chance.choice(pieces) * chance.choice([0, 1, 1, 3])
        options = chance.choice(
            [
                {},
                {},
                {"transpose": True},
                {"cells": "states"},
                {"gaps": "value"},
                {"skip_rows": 1},
                {"cuts": True},
                {"min_frequency": 0.1},
            ]
        )
        forced = chance.choice(
            ["vcf", "ped", "raw", "hapmap", "fasta", "phylip", "json", "genalex", "orange", "bed", *[None] * 30]
        )
        try:
            table = read(bytes(content), input_format=forced, **options)
        except InputError as error:
            assert str(error)
            outcomes.add("error")
        else:
            assert table.codes.shape == (len(set(table.rows)), len(set(table.columns)))
            outcomes.add("table")
    assert outcomes == {"table", "error"}
