"""Bytes to a grid of cells, with a file for each format."""

from dataclasses import replace

from ...model.errors import InputError
from ..decoding import decode, read_bytes
from ..grid import Grid
from ..layout.rectangle import lay_out
from ..options import ReadOptions
from .arff import is_arff, read_arff
from .arrays import read_npy
from .delimited import NAMES, SPACES, read_delimited

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_grid(path: str, options: ReadOptions) -> Grid:
    """A file's cells. Its content tells the format, not its name."""
    source, data = read_bytes(path)
    if data.startswith(WORKBOOK_MARKS):
        from .spreadsheet import read_spreadsheet

        sheet = options.get("sheet")
        return read_spreadsheet(source, data, None if sheet is None else str(sheet))
    if options.get("sheet") is not None:
        raise InputError(f"--sheet: {source} is not a workbook")
    if data.startswith(b"\x93NUMPY"):
        return read_npy(source, data)
    text = decode(source, data, options.get("encoding"))
    del data
    if is_arff(text):
        return read_arff(source, text)
    records, delimiter = read_delimited(source, text, options.get("delimiter"))
    grid = lay_out(records, spaced=delimiter == SPACES, bit_strings=not options.get("delimiter"))
    return replace(grid, notes=[f"{NAMES[delimiter]}s"] * (delimiter in ";|\t") + grid.notes)
