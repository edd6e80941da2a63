"""Rows of cells, from text or a workbook, as whichever layout they have."""

from ...model.errors import InputError
from ..grid import Grid, Records
from ..layout.rectangle import lay_out
from . import genalex, orange, pangenome
from .source import File


def read_rows(file: File, records: Records, spaced: bool = False, bit_strings: bool = False) -> Grid:
    given = file.options.get("input_format")
    for name, layout in (("genalex", genalex), ("orange", orange), ("pangenome", pangenome)):
        if given in (None, name, "workbook") and (grid := layout.read_layout(records)):
            return grid
        if given == name:
            raise InputError(f"{file.source}: {layout.EXPECTED}")
    return lay_out(
        records, spaced, bit_strings and not file.options.get("long"), titles=file.options.get("skip_rows") is None
    )
