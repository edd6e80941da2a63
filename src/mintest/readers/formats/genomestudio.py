"""The final report of Illumina's GenomeStudio: a line for each sample and marker, or a matrix of markers by samples."""

import re
from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..grid import Grid, join_alleles
from ..layout.long import widened
from ..layout.rectangle import lay_out
from .delimited import read_delimited
from .source import File

_DATA = re.compile(r'^"?\[Data\].*', re.MULTILINE)
SAMPLES = ("Sample ID", "Sample Name", "Sample Index")
STRANDS = ("Top", "Forward", "Plus", "Design", "AB")  # any of them tells the same samples apart


def recognises(file: File) -> bool:
    return file.first_lines[0].lstrip('"').startswith("[Header]") and bool(_DATA.search(file.text, 0, 1 << 16))


def _from_lines(grid: Grid, names: list[str]) -> Grid:
    sample = next((name for name in SAMPLES if name in names), None)
    ways = [(each, [f"Allele{at} - {each}" for at in (1, 2)]) for each in STRANDS]
    ways += [(each, [f"Alleles - {each}"]) for each in STRANDS] + [("AB", ["GType"])]
    strand, alleles = next((way for way in ways if set(way[1]) <= set(names)), ("", []))
    if sample is None or not strand or "SNP Name" not in names:
        raise InputError(
            f"{grid.source}: a GenomeStudio report needs SNP Name, Sample ID and both alleles; export it with them"
        )
    texts, keys = list(grid.texts), grid.cells[:, [names.index(sample), names.index("SNP Name")]]
    calls = join_alleles(grid.cells[:, list(map(names.index, alleles))], texts)
    long = replace(grid, cells=np.column_stack([keys, calls]), texts=texts, names=["sample", "marker", "call"])
    return replace(widened(long, {"long": "sample,marker,call"}), notes=[f"GenomeStudio report, {strand} alleles"])


def read(file: File) -> Grid:
    if not (data := _DATA.search(file.text)):
        raise InputError(f"{file.source}: a GenomeStudio report has its calls after a line [Data]")
    text = "\n" * file.text.count("\n", 0, data.end()) + file.text[data.end() :]
    delimiter = file.options.get("delimiter") or next((each for each in "\t;," if each in text.lstrip("\n")[:200]), " ")
    whole = lay_out(read_delimited(file.source, text, delimiter)[0], titles=False)
    names, grid = whole.row(0), whole.with_first_row_as_names()
    if not len(grid.cells):
        raise InputError(f"{file.source}: the GenomeStudio report has no calls")
    if names[0]:
        grid = _from_lines(grid, names)
    else:  # a call may have its score after a bar
        markers, texts = (
            [grid.texts[cell] for cell in grid.cells[:, 0].tolist()],
            [text.partition("|")[0] for text in grid.texts],
        )
        grid = Grid(
            file.source, grid.cells[:, 1:].T, texts, names=markers, labels=names[1:], notes=["GenomeStudio report"]
        )
    return replace(grid, kind="genotypes", alphabet=Alphabet(calls=True), gaps=("-/-", "--"))
