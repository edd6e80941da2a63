"""Generated NEXUS matrices, against their own states and against DendroPy."""

import random
import re
from itertools import combinations

import dendropy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mintest

IUPAC = {"R": "AG", "Y": "CT", "B": "CGT", "K": "GT"}
TYPES = {"standard": "012", "dna": "ACGT", "rna": "ACGU", "protein": "KLMDN"}
OPTIONS = [
    "INTERLEAVE",
    "MATCHCHAR",
    "MISSING",
    "GAP",
    "RESPECTCASE",
    "EQUATE",
    "TRANSPOSE",
    "NOLABELS",
    "TOKENS",
    "TAXA",
]
BEYOND_DENDROPY = {"EQUATE", "TRANSPOSE", "NOLABELS", "TOKENS", "RESPECTCASE"}  # it refuses or ignores these


def generate(seed, datatype, options):
    """The text, and each cell's states or None."""
    chance, rows, columns = random.Random(seed), 5, 7
    symbols = "aAb" if "RESPECTCASE" in options else TYPES[datatype]
    gaps = ["!" if "MISSING" in options else "?", *"_" * ("GAP" in options)]
    named = {"dna": IUPAC, "protein": {"B": "DN"}}.get(datatype, {}) | (
        {"J": symbols[:2]} if "EQUATE" in options else {}
    )

    def entry():
        two = chance.sample(symbols, 2)
        forms = [(gap, None) for gap in gaps] + [(code, set(states)) for code, states in named.items()]
        forms += [
            (f"({' '.join(two)})", set(two)),
            ("{" + (" " if "TOKENS" in options else "").join(two) + "}", set(two)),
        ]
        plain = two[0].lower() if datatype != "standard" and chance.random() < 0.3 else two[0]
        return chance.choice(forms) if chance.random() < 0.3 else (plain, {two[0]})

    cells = [[entry() for _ in range(columns)] for _ in range(rows)]
    for row, column in np.ndindex(rows - 1, columns) if "MATCHCHAR" in options else ():
        if chance.random() < 0.3:
            cells[row + 1][column] = "+", cells[0][column][1]
    taxa, texts = ["Aus_bus", "'O''Neil'", "'c; [d]'", "t4", "t5"], [[text for text, _ in row] for row in cells]
    labels, lines = (
        ([f"c{at}" for at in range(columns)], list(zip(*texts, strict=True)))
        if "TRANSPOSE" in options
        else (taxa, texts)
    )
    space, body = " " if "TOKENS" in options else chance.choice(["", " ", "[a [nested] note]"]), ""
    for part in (slice(3), slice(3, None)) if "INTERLEAVE" in options else (slice(None),):
        for label, line in zip(labels, lines, strict=True):
            body += f"  {'' if 'NOLABELS' in options else label} {space.join(line[part])}\n"
        body += "\n"
    spelled = {
        "MATCHCHAR": "MATCHCHAR=+",
        "MISSING": "MISSING = !",
        "GAP": "GAP=_",
        "TAXA": "",
        "EQUATE": f'EQUATE="J=({symbols[:2]})"',
    }
    form = " ".join(spelled.get(option, option) for option in sorted(options))
    form += f' SYMBOLS="{" ".join(symbols)}"' * (datatype == "standard")
    listed = options & {"TAXA", "TRANSPOSE", "NOLABELS"}
    start = (
        f"BEGIN TAXA; DIMENSIONS NTAX={rows}; TAXLABELS {' '.join(taxa)}; END;\nBEGIN CHARACTERS; DIMENSIONS"
        if listed
        else f"begin data; dimensions ntax={rows}"
    )
    text = (
        f"#NEXUS\n[begin data;]\n{start} NCHAR={columns};\nFORMAT DATATYPE={datatype} {form};\nMATRIX\n{body};\nEND;\n"
    )
    return text, [[states for _, states in row] for row in cells]


def apart(cells):
    return [[bool(a and b and a.isdisjoint(b)) for a, b in zip(*pair, strict=True)] for pair in combinations(cells, 2)]


def by_dendropy(text, datatype):
    matrix = dendropy.DataSet.get(data=text, schema="nexus").char_matrices[0]
    states = [[{state.symbol for state in cell.fundamental_states} for cell in matrix[taxon]] for taxon in matrix]
    return [[None if cell & {"-", "_"} else cell for cell in row] for row in states]


@pytest.mark.parametrize("datatype", TYPES)
@settings(max_examples=120)
@given(seed=st.integers(0, 10**6), options=st.sets(st.sampled_from(OPTIONS)), plain=st.booleans())
def test_every_option_of_format(read, datatype, seed, options, plain):
    options -= BEYOND_DENDROPY if plain else set() if datatype == "standard" else {"RESPECTCASE"}
    text, cells = generate(seed, datatype, options)
    table = read(text)
    first, second = np.array(list(combinations(range(5), 2))).T
    assert table.separates(first, second).tolist() == apart(cells)
    assert (table.codes < 0).tolist() == [[cell is None for cell in row] for row in cells]
    assert list(table.rows) == ["Aus_bus", "O'Neil", "c; [d]", "t4", "t5"]
    if plain:  # it knows only the usual symbols for a gap, outside standard data
        usual = re.sub(r"(?<!Aus)_", "-", text).replace("!", "?")
        assert apart(by_dendropy(usual, datatype)) == apart(cells)


def nexus(body, sizes="NTAX=2 NCHAR=6"):
    return f"#NEXUS\nBEGIN DATA;\nDIMENSIONS {sizes};\n{body};\nEND;\n"


def test_eliminated_characters_and_labels(read):
    table = read(
        nexus("ELIMINATE 1 3-.\\3; CHARSTATELABELS 5 'fifth one', 2 second / a b, 4 / c d; MATRIX a 000000 b 111111")
    )
    assert table.columns == ("second", "4", "fifth one")


def test_tokens_by_name_or_by_symbol(read):
    body = "FORMAT TOKENS; CHARSTATELABELS 1 eye / red 'pale blue', 2 leg / short long; MATRIX a pale_blue 0 b 1 (long)"
    assert read(nexus(body, "NTAX=2 NCHAR=2")).separates(np.array([0]), np.array([1])).tolist() == [[False, True]]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("MATRIX\na 000000\nb 0000000", "line 6: in the NEXUS matrix, b has not the 6 entries"),
        ("MATRIX\na 000000\nb 00000", "b has 5 entries, not 6"),
        ("MATRIX\na 000000", "there are 1 rows, not the 2"),
        ("MATRIX\na 000000\nA 000001", "two taxa have one name"),
        ("MATRIX\na 0000(00\nb 000000", "a bracket has no partner"),
        ("FORMAT INTERLEAVE; MATRIX\na 000\nb 000\na 000\nc 000", "c is not among the 2 rows"),
        ("FORMAT MATCHCHAR=.; MATRIX a .00000 b 000000", "the first taxon has the MATCHCHAR"),
        ("FORMAT COLOUR=red; MATRIX a 000000 b 000000", "'COLOUR' is no keyword"),
        ("FORMAT STATESFORMAT=COUNT; MATRIX a 000000 b 000000", "only the states that are present"),
        ("ELIMINATE 9; MATRIX a 000000 b 000000", "from 1 to 6"),
        ("CHARLABELS a", "no CHARACTERS or DATA block with a whole MATRIX"),
    ],
)
def test_faults_are_named(read, body, message):
    with pytest.raises(mintest.InputError, match=re.escape(message)):
        read(nexus(body))


def test_no_damage_gives_another_error(read):
    for seed in range(400):
        chance = random.Random(seed)
        text = generate(seed, "standard", set(chance.sample(OPTIONS, 3)))[0]
        at = chance.randrange(7, len(text))
        try:
            table = read(text[:at] + chance.choice(["", *"';[]()=,0 \n"]) + text[at + chance.choice([0, 1, 5]) :])
        except mintest.InputError as error:
            assert "Error" not in str(error)
        else:
            assert table.codes.shape == (5, 7)
