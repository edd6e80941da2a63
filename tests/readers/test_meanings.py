"""What cells mean, the column that is unlike the others, and advice that works."""

import json
import re
import shlex

import pytest
from conftest import SHARED, needs_shared, run

import mintest
from mintest.readers.cells.doubts import _DOUBTS

CASES = SHARED.parent / "cases" / "meaning"
EXPECTED = json.loads((CASES / "expected.json").read_text()) if CASES.is_dir() else []
BITS = [[number >> at & 1 for at in range(5, -1, -1)] for number in (19, 52, 14, 41, 28, 39, 5, 58)]
NAMES = [f"line{letter}" for letter in "ABCDEFGH"]


def sheet(spellings="01", changes=None, extra=None, title="id"):
    """The same small table, in other words or with other cells."""
    cells = [[spellings[bit] for bit in row] for row in BITS]
    for (row, column), text in (changes or {}).items():
        cells[row][column] = text
    rows = [[NAMES[at], *row, *(extra[at : at + 1] if extra else [])] for at, row in enumerate(cells)]
    header = [title, *"pqrstu", *["note"] * bool(extra)]
    return "".join(",".join(row) + "\n" for row in [header, *rows])


def solved(tmp_path, text, *arguments):
    (tmp_path / "table").write_text(text)
    done = run("solve", tmp_path / "table", *arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def answer(result):
    return result["length"], result["tests"], result["inseparable"]


def transposed(text):
    return "".join(",".join(row) + "\n" for row in zip(*(line.split(",") for line in text.splitlines()), strict=True))


def nexus(cell):
    rows = "".join(f"{name} {''.join(map(str, row))}\n" for name, row in zip(NAMES, BITS, strict=True))
    rows = rows.replace("A 0", "A " + cell)
    return f'#NEXUS\nBEGIN DATA; DIMENSIONS NTAX=8 NCHAR=6; FORMAT SYMBOLS="01"; MATRIX\n{rows};END;'


GAP, WORDS, CALLS = {(0, 0): ""}, ("red", "blue"), ("A/A", "A/G")
COUNTS = {(row, 1): "2" for row in (0, 1)}
MEASURED = "name,size\n" + "".join(f"r{at},{min(at, 10)}.5\n" for at in range(12))
LONG = "row,column,cell\n" + "".join(
    f"{name},{column},{bit}\n"
    for name, row in zip(NAMES, BITS, strict=True)
    for column, bit in zip("pqrstu", row, strict=True)
)
LOCI = "id,m,m,n,n\nx,1,2,3,3\ny,2,1,3,4\nz,1,1,4,3\n"
VARIED = "who,size,colour,legs\nant,1,red,6\nbee,1,gold,6\ncat,4,red,4\ndog,4,gold,4\n"
MANY = "who,a,b\n" + "".join(f"w{min(at, 28)},k{at % 5},{at % 6}\n" for at in range(30))
# By the kind of doubt: a doubtful table with its options, and a clean one with its own.
ADVISED = {
    "alone": (VARIED, [], VARIED.replace("who", ""), []),
    "names": (MANY, [], MANY.replace("who", ""), []),
    "odd": (sheet(CALLS, extra=["north", "south"] * 4), [], sheet(CALLS), []),
    "continuous": (MEASURED, ["--id-column", "name"], MEASURED, ["--id-column", "name", "--cuts"]),
    "stray": (sheet(changes={(0, 0): "broken"}), [], sheet(changes=GAP), []),
    "symbol": (nexus("O"), [], nexus("?"), []),
    "merged": (
        sheet(changes={(0, 0): "0.0", (1, 1): "?"}),
        [],
        sheet(WORDS, {(0, 0): "green", (1, 1): ""}),
        ["--id-column", "id"],
    ),
    "code": (sheet(("EU", "AF"), {(0, 0): "NA"}), [], sheet(("EU", "AF"), {(0, 0): "OC"}), []),
    "kept": (json.dumps([{"a": "NA", "b": 1}, {"a": "x", "b": 2}, {"a": "x", "b": 1}]), [], "a,b\n,1\nx,2\nx,1\n", []),
    "gap": (sheet(WORDS, {(0, 0): "null"}), [], sheet(WORDS, GAP), []),
    "calls": (
        "id,m,n,o\nx,A/G,red,1\ny,G/A,red,2\nz,A/A,blue,2\n",
        ["--id-column", "id"],
        "id,m,n,o\nx,1,0,1\ny,1,0,0\nz,0,1,0\n",
        [],
    ),
    "states": (sheet(WORDS, {(0, 0): "red/blue"}), [], sheet(WORDS, GAP), []),
    "either": (sheet(WORDS, {(0, 0): "variable"}), [], sheet(WORDS, GAP), []),
    "no-call": (sheet(changes=COUNTS | {(0, 0): "-9"}), [], sheet(changes=COUNTS | GAP), []),
    "positive": (sheet(("SURVIVED", "KILLED"), {(0, 1): "Killed"}), ["--positive", "KILLED"], sheet(), []),
    "no-number": (sheet("15", {(0, 0): "lost"}), ["--positive", ">2"], sheet(changes=GAP), []),
    "markers-as-rows": (transposed(sheet(title="Gene")), [], sheet(), []),
    "totals": (sheet() + "Total,1,0,1,0,1,0\n", [], sheet(), []),
    "totals transposed": (transposed(sheet()) + "Total,1,0,1,0,1,0,0,1\n", ["--transpose"], sheet(), []),
    "totals unnamed": (
        "a,b,c\nx,1,0\nx,0,1\ny,1,0\nSum,0,1\n",
        ["--include", "a"],
        "a,b,c\nx,1,0\nx,0,1\ny,1,0\n",
        ["--include", "a"],
    ),
    "header": ("a,b\nc,d\ne,f\n", [], "x1,x2\n0,0\n1,1\n2,2\n", ["--header"]),
    "long": (LONG, [], sheet(), []),
    "loci": (
        LOCI.replace("m,m,n,n", "m_1,m_2,n_1,n_2"),
        [],
        "id,m,n\nx,1/2,3/3\ny,1/2,3/4\nz,1/1,3/4\n",
        ["--cells", "genotypes"],
    ),
    "lists": (
        "m,t\na,x|y\nb,y\nc,x|z\nd,z\n",
        ["--long", "m,t", "--cover"],
        "m,t\na,x\na,y\nb,y\nc,x\nc,z\nd,z\n",
        ["--long", "m,t", "--cover"],
    ),
}


@pytest.mark.parametrize("kind", ADVISED)
def test_following_the_advice_gives_the_clean_answer(tmp_path, kind):
    (doubtful, given, clean, clean_options), kind = ADVISED[kind], kind.split()[0]
    doubts = {each["kind"]: each["text"] for each in solved(tmp_path, doubtful, *given)["doubts"]}
    advice = shlex.split(re.search(r"give (--.*?)( or --\S+)?$", doubts[kind])[1])
    followed = solved(tmp_path, doubtful, *given, *advice)
    assert kind not in [each["kind"] for each in followed["doubts"]]
    assert answer(followed) == answer(solved(tmp_path, clean, *clean_options))


def test_every_doubt_about_cells_is_followed():
    assert {kind for kind, (_, _, option) in _DOUBTS.items() if option} <= ADVISED.keys()


@pytest.mark.parametrize(
    ("spellings", "options"),
    [
        (("SURVIVED", "KILLED"), ["--positive", "KILLED"]),
        (("1.5", "2"), ["--positive", ">=2"]),
        (("3", "-1"), ["--positive", "<0"]),
        (("1", "0"), ["--positive", "0"]),
        (("", "tag_01"), ["--cells", "presence"]),
    ],
)
@pytest.mark.parametrize("question", [[], ["--cover"], ["--distance", 2], ["--tolerance", 2], ["--against", "lineC"]])
def test_said_meanings_give_the_answer_of_zeros_and_ones(tmp_path, spellings, options, question):
    said = solved(tmp_path, sheet(spellings), "--id-column", "id", *options, *question)
    assert answer(said) == answer(solved(tmp_path, sheet(), *question))


def test_a_certificate_states_what_is_positive(tmp_path):
    (path := tmp_path / "table").write_text(sheet(("SURVIVED", "KILLED")))
    mintest.certify(path, tmp_path / "proof", cover=True, positive="KILLED")
    verification = mintest.verify(path, tmp_path / "proof")
    assert verification.valid and verification.settings["positive"] == ["KILLED"]
    path.write_text(sheet(("KILLED", "SURVIVED")))
    assert not mintest.verify(path, tmp_path / "proof").valid


def test_an_odd_column_in_the_test_is_decisive(tmp_path):
    result = solved(tmp_path, sheet(CALLS, extra=["north", "south", "east", "west"] * 2))
    assert "note" in result["tests"][0] and [(each["kind"], each["decisive"]) for each in result["doubts"]] == [
        ("odd", True)
    ]


@needs_shared
@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: " ".join([entry["file"], *entry["args"][-2:]]))
def test_shared_cases(entry):
    done = run("solve", CASES / entry["file"], *entry["args"], "--json")
    stated = {key: entry[key] for key in ("length", "count", "inseparable_pairs") if key in entry}
    assert not stated or stated.items() <= json.loads(done.stdout).items()
    assert entry.get("says", "") in done.stderr.replace(str(CASES / entry["file"]), "")


@needs_shared
@pytest.mark.parametrize("path", sorted(SHARED.glob("uci/*")), ids=lambda path: path.name)
def test_varied_columns_raise_no_such_doubt(path):
    assert not {each.kind for each in mintest.inspect(path).doubts} & {"odd", "stray"}
