"""Files as people save them give the clean file's table, or a clear error."""

import io
import random
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLE1

import mintest
from mintest import InputError, TableWarning, read_table

CLEAN = EXAMPLE1.read_text()
LINES = CLEAN.splitlines()
TABLE = read_table(EXAMPLE1)
BARE = "".join(",".join(line.split(",")[1:]) + "\n" for line in LINES[1:])


def respelled(zeros, ones, delimiter=","):
    spell = random.Random(0).choice
    rows = [
        [name, *(spell(ones if cell == "1" else zeros) for cell in cells)]
        for name, *cells in (line.split(",") for line in LINES[1:])
    ]
    return "\n".join(map(delimiter.join, [LINES[0].split(","), *rows]))


def workbook(engine, **sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine=engine) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, startrow=2, startcol=1, index=frame.shape[1] > 1)
    return content.getvalue()


def npy(array):
    content = io.BytesIO()
    np.save(content, array)
    return content.getvalue()


FRAME = pd.read_csv(EXAMPLE1, index_col=0)
ARFF = (
    "% a comment\n@RELATION r\n" + "".join(f"@attribute 'x{number}' {{0,1}}\n" for number in range(1, 11)) + "@data\n"
)
FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";"),
    "spaces, as R writes them": CLEAN.replace(",", "  "),
    "no header": BARE,
    "no header, spaces": BARE.replace(",", " "),
    "no header, row names": "\n".join(LINES[1:]),
    "bit strings": "My matrix\n" + BARE.replace(",", ""),
    "named bit strings": "\n".join(line.replace(",", " ", 1).replace(",", "") for line in LINES[1:]),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "blank rows": CLEAN.replace("\ns7", "\n\n,,,,,,,,,,\ns7"),
    "comments": "# made by hand, twice\n" + CLEAN.replace("\ns7", "\n#note\ns7"),
    "title": "Table 1, the first example\n\n" + CLEAN,
    "padded title": "Table 1" + "," * 10 + "\n" + CLEAN,
    "title above spaces": "Table 1 of the paper\n" + BARE.replace(",", " "),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "some trailing separators": CLEAN.replace("1\n", "1,,\n"),
    "padded cells": CLEAN.replace(",", " , ").replace("\n", "\u00a0\n"),
    "quoted cells": "\n".join('"' + line.replace(",", '","') + '"' for line in LINES),
    "named corner": "object" + CLEAN,
    "spellings of numbers": respelled(["0", "0.0", "0,0", "-0"], ["1", "1.0", "1,0", "+1", "1.000e+00", "\uff11"], ";"),
    "truth values": respelled(["FALSE", "false"], ["TRUE", "True"]),
    "yes and no": respelled(["no", "No"], ["yes", "Yes "]),
    "group titles": ",first,,,,,second,,,,\n" + CLEAN,
    "units": CLEAN.replace("\ns1,", "\n" + ",bit" * 10 + "\ns1,"),
    "totals": CLEAN + "Total," + ",".join(map(str, FRAME.sum())),
    "code fence": f"```csv\n{CLEAN}```\n",
    "ARFF": ARFF + BARE,
    "sparse ARFF": ARFF
    + "".join("{" + ", ".join(f"{at} 1" for at in np.flatnonzero(row)) + "}\n" for row in TABLE.codes),
    "npy": npy(TABLE.codes.astype(float)),
    "xlsx": workbook("openpyxl", notes=pd.DataFrame({"Read me": ["a", "b"]}), data=FRAME),
    "ods": workbook("odf", data=FRAME),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(read, form):
    table = read(FORMS[form])
    assert table.codes.tolist() == TABLE.codes.tolist()
    assert list(table.rows) == list(TABLE.rows)
    assert table.columns == (
        TABLE.columns
        if form != "no header, row names" and form != "named bit strings"
        else tuple(f"x{n}" for n in range(2, 12))
    )


@pytest.mark.parametrize("corner", ["", ",", "S,"])
def test_a_header_of_numbers_is_a_header(read, corner):
    table = read(corner + "1,2,3,4,5,6,7,8,9,10\n" + ("\n".join(LINES[1:]) if corner else BARE))
    assert (table.columns, table.codes.tolist()) == (tuple(map(str, range(1, 11))), TABLE.codes.tolist())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ("цвет", "вес")), ("cp1251", ("\u04451", "\u04452")), ("cp1252", ("fièvre", "Größe"))],
)
def test_legacy_code_pages(read, encoding, names):
    with pytest.warns(TableWarning, match=f"read as {encoding}.*--encoding"):
        assert read((",".join(names) + "\n0,1\n1,1\n").encode(encoding)).columns == names


def test_distinct_values_stay_distinct(read):
    with pytest.warns(TableWarning, match="'A' and 'a' in allele"):
        table = read(
            "code,allele,lot\n12345678901234567890123456789012,A,007\n12345678901234567890123456789013,a,7\n1E5,A,7\n100000,a,7\n"
        )
    assert [len(set(column)) for column in table.codes.T.tolist()] == [4, 2, 2]


def test_missing_values(read):
    table = read("a,b\n,0\nNA,1\nNaN,0\n?,1\n-1.0,0\n0,1\n", missing=["-1"])
    assert table.codes[:, 0].tolist() == [-1] * 5 + [0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,a\n" + "".join(f"n{row},{row % 3}\n" for row in range(9)), "tells all rows apart by itself: id"),
        ("a,b\n" + "".join(f"{row % 20}.5,{row % 3}\n" for row in range(30)), "looks continuous: a"),
        ("a,b\n" + "0,1\n1,2\n2,0\n" * 4 + "T/C,1\n", "stray cells .*'T/C' \\(row s13, column a\\)"),
        ("a,a\n0,1\n1,1\n", "repeated column names"),
    ],
)
def test_warnings(read, content, message):
    with pytest.warns(TableWarning, match=message):
        read(content)


def test_a_clean_file_gives_no_warning_and_says_what_was_read():
    with warnings.catch_warnings(action="error"):
        assert read_table(EXAMPLE1).description.endswith(
            "25 rows, 10 columns, header, row names in the first column, values 0 1"
        )


def test_repeated_row_names_are_kept_apart(read):
    assert list(read(",a\nx,0\nx,1\nx (2),1\n").rows) == ["x", "x (3)", "x (2)"]


def test_transposing_comes_first(read):
    table = read("marker,ann,bob,cy\nm1,0,1,2\nm2,1,1,0\n", transpose=True, id_column="marker")
    assert (table.columns, list(table.rows), table.codes.tolist()) == (
        ("m1", "m2"),
        ["ann", "bob", "cy"],
        [[0, 1], [1, 1], [2, 0]],
    )


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("\n \n# only this\n", {}, "empty"),
        ("a,b,c\n", {}, "header but no row.*--no-header"),
        ("0,1,0\n1,1\n0,0,1\n", {}, "line 2: 2 cells, but line 1 has 3"),
        ("0 1\n1 1 1\n0 0\n", {}, "line 2: 3 cells, but line 1 has 2"),
        ("0 1 1\n1 1\n", {}, "line 2: 2 cells"),
        ("s1 0\ns2 0 1 1\ns3 1 1 0\n", {}, "line 1: 2 cells"),
        ("a,b\n0,1,1\n1,0,0\n", {}, "line 1: 2 cells"),
        ("a,b,c\n0,1,1\n1\n0,0,0\n", {}, "line 3: 1 cell,"),
        ("0101\n011\n0000\n", {}, "line 2: 3 digits"),
        ('a,b\n"0,1\n1,1\n', {}, "line 2: a quotation mark"),
        ("2,1\n0,0\n1,1\n0,1\n", {}, "--header or --no-header"),
        (b"\x00\x01\x02\xff\xfe" * 9, {}, "binary data"),
        ("é,ü,ö\n0,1,0\n".encode() + b"\xff,1,1\n", {}, "line 3: not valid utf-8.*--encoding"),
        (b"PK\x03\x04 nonsense", {}, "not a readable workbook"),
        (workbook("openpyxl", one=FRAME, two=FRAME), {}, "one, two.*--sheet"),
        (npy(np.zeros(3)), {}, "shape"),
        (npy(np.array([[{}]], object)), {}, "not a readable .npy"),
        (ARFF + "0,1\n", {}, "line 14: 2 values"),
        (CLEAN, {"exclude": "x11"}, "--exclude: no column is named 'x11'"),
        ("ab,Ab,c\n0,1,0\n", {"class_column": "AB"}, "did you mean 'ab' or 'Ab'"),
        (CLEAN, {"include": "x1", "exclude": "x1"}, "x1 is also excluded"),
        (CLEAN, {"encoding": "klingon"}, "--encoding"),
        (CLEAN, {"delimiter": "ab"}, "--delimiter"),
        (("0," * 99_999 + "0\n") * 5 + "0\n" * 3000, {}, "past the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_errors_name_the_cause_and_the_place(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_the_options_that_settle_doubts(read):
    assert read("2,1\n0,0\n1,1\n0,1\n", header=True).columns == ("2", "1")
    assert len(read("2,1\n0,0\n1,1\n0,1\n", header=False).rows) == 4
    assert read("10\n11\n100\n", delimiter=",").codes.shape == (3, 1)
    assert read(workbook("openpyxl", one=FRAME, two=FRAME.T), sheet="two").codes.shape == (10, 25)
    assert read("é,b\n0,1\n".encode("mac_roman"), encoding="mac_roman").columns == ("é", "b")


def test_letter_case_may_differ_where_that_leaves_no_doubt(read):
    table = read(
        'Name,Kind,"Size, cm",a,A,b\nx,p,0,0,1,0\ny,q,1,1,1,1\n',
        id_column="name",
        class_column="KIND",
        include="size, CM",
        exclude="a",
    )
    assert (table.columns, table.included, list(table.rows)) == (("Size, cm", "A", "b"), (0,), ["x", "y"])
    assert mintest.check(table, ["size, cm", "B"]).test == ("Size, cm", "b")
    with pytest.raises(InputError, match="a is left out"):
        mintest.check(table, "a")
    with pytest.raises(InputError, match="b has two costs"):
        mintest.solve(table, costs={"Size, cm": 1, "A": 1, "b": 1, "B": 2})


def test_frames_arrays_and_lists():
    frame = pd.DataFrame(
        {"size": pd.Categorical(["big", None, "small"]), 7: pd.array([1, 1, pd.NA]), "ok": [True, False, True]},
        index=list("abc"),
    )
    table = read_table(frame)
    assert (table.columns, list(table.rows), table.codes.tolist()) == (
        ("size", "7", "ok"),
        ["a", "b", "c"],
        [[0, 0, 1], [-1, 0, 0], [1, -1, 1]],
    )
    assert (
        mintest.solve(pd.read_csv(EXAMPLE1)).tests
        == mintest.solve(TABLE.codes.astype(bool)).tests
        == mintest.solve(TABLE.codes.tolist()).tests
    )
    assert read_table(np.array([[2**62, np.iinfo(np.int64).min], [2**62 + 1, 0]])).codes.tolist() == [[0, 0], [1, 1]]
    with pytest.raises(InputError, match="row 2: 1 cells"):
        read_table([[0, 1], [1]])


@pytest.mark.parametrize("seed", range(8))
def test_fuzzed_files_give_tables_or_clear_errors(read, seed):
    chance = random.Random(seed)
    originals = [form.encode() if isinstance(form, str) else form for form in FORMS.values()]
    pieces = [
        *(bytes([byte]) for byte in b",;\t \n\r\"'#?{}%01x\xff\x00"),
        b"1e+999",
        b"Total",
        b"@data\n",
        b"sep=",
        b",,,",
        b"\n\n",
    ]
    outcomes = set()
    for _ in range(300):
        content = bytearray(chance.choice(originals)[: chance.choice([5, 30, 120, None, None])])
        for _ in range(chance.choice([1, 2, 8])):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice([0, 1, 1, 12])] = chance.choice(pieces) * chance.choice([0, 1, 1, 3])
        try:
            table = read(
                bytes(content),
                **chance.choice([{}, {}, {"transpose": True}, {"header": False}, {"class_column": "x1"}]),
            )
        except InputError as error:
            assert str(error)
            outcomes.add("error")
        else:
            assert table.codes.shape == (len(set(table.rows)), len(set(table.columns)))
            outcomes.add("table")
    assert outcomes == {"table", "error"}
