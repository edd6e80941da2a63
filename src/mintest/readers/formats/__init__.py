"""Bytes to a grid of cells, with a file for each format. The content tells the format, not the file's name."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from ...model.errors import InputError
from ..doubting import doubt
from ..grid import Grid
from ..options import ReadOptions
from ..unpacking import Content
from .source import File
from .unsupported import refuse_binary, refuse_text

# In the order in which they are tried. Each module has `recognises(file)` and `read(file)`; it imports its library
# only to read. The `LAYOUTS` are of rows, in text or in a workbook, and `tabular` tells them apart.
BINARY = ("workbook", "npy", "parquet", "bed", "coverage", "vcf")
TEXT = (
    "mtx",
    "hypergraph",
    "pit",
    "stryker",
    "arff",
    "nexus",
    "fasta",
    "clustal",
    "genomestudio",
    "json",
    "hapmap",
    "raw",
    "phylip",
    "ped",
)
LAYOUTS = ("delimited", "genalex", "orange", "pangenome")
OTHER_NAMES = {
    "csv": "delimited",
    "tsv": "delimited",
    "xlsx": "workbook",
    "xls": "workbook",
    "ods": "workbook",
    "jsonl": "json",
    "hgr": "hypergraph",
}


def _recognised(file: File, names: tuple[str, ...]) -> str | None:
    return next((name for name in names if import_module(f".{name}", __name__).recognises(file)), None)


def _format_of(file: File) -> str:
    if (given := file.options.get("input_format")) is not None:
        if given == "plink":
            return _recognised(file, ("bed", "raw")) or "ped"
        if (name := OTHER_NAMES.get(given, given)) not in BINARY + TEXT + LAYOUTS:
            raise InputError(f"--input-format takes {', '.join(sorted(BINARY + TEXT + LAYOUTS))}, not {given!r}")
        return (
            "delimited"
            if name in LAYOUTS and not _recognised(file, BINARY[:1])
            else "workbook"
            if name in LAYOUTS
            else name
        )
    if found := _recognised(file, BINARY):
        return found
    refuse_binary(file)
    if found := _recognised(file, TEXT):
        return found
    refuse_text(file)
    return "delimited"


def read_file(content: Content, options: ReadOptions) -> Grid:
    file = File(content, options)
    name = _format_of(file)
    if options.get("sheet") is not None and name != "workbook":
        raise InputError(f"--sheet: {file.source} is not a workbook")
    if options.get("skip_rows") and name in ("bed", "parquet", "coverage"):
        raise InputError(f"--skip-rows: {file.source} has no lines above its table")
    read: Callable[[File], Grid] = import_module(f".{name}", __name__).read
    grid = read(file)
    if grid.labels is not None and options.get("transpose") and not grid.covering:
        doubt(
            "transposed",
            f"{file.source}: its samples are the rows already, so --transpose makes them the columns",
            "--transpose",
        )
    return replace(grid, format=name, notes=grid.notes + [file.content.packing] * bool(file.content.packing))
