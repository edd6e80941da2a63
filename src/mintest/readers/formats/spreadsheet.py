"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ...model.errors import InputError
from ..cells.values import spell
from ..grid import Grid, Records
from ..layout.rectangle import lay_out
from ..limits import MAX_SHEET_CELLS, check_bytes, check_size


def _check_declared_size(source: str, data: bytes) -> None:
    """The library builds a sheet's whole rectangle, so one far-off cell could exhaust the memory."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(source, sum(entry.file_size for entry in archive.infolist()))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    corner = re.search(rb'<dimension ref="[A-Z0-9]+:([A-Z]+)([0-9]+)"', sheet.read(4096))
                if corner:
                    columns = sum((letter - 64) * 26**place for place, letter in enumerate(corner[1][::-1]))
                    check_size(source, int(corner[2]), columns, MAX_SHEET_CELLS)


def _sheets(source: str, data: bytes, wanted: str | None) -> dict[str, list[list[object]]]:
    """The wanted sheet, or all visible ones that hold something."""
    _check_declared_size(source, data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = workbook.sheet_names
    if wanted is None:
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    elif wanted in names:
        names = [wanted]
    elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        names = [names[int(wanted) - 1]]
    else:
        raise InputError(f"{source}: no sheet is named {wanted!r} (the sheets are {', '.join(names)})")
    sheets = {name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    return {
        name: [list(row) for row in rows]
        for name, rows in sheets.items()
        if any(cell != "" for row in rows for cell in row)
    }


def read_sheet(source: str, data: bytes, sheet: str | None) -> tuple[Records, str]:
    try:
        sheets = _sheets(source, data, sheet)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can make the library panic, which is no Exception
        raise InputError(f"{source}: not a readable workbook ({error})") from None
    tables = {
        name: rows for name, rows in sheets.items() if sum(sum(cell != "" for cell in row) > 1 for row in rows) > 1
    }
    sheets = tables or sheets  # a sheet of notes, with one cell to a row, is no rival to a table
    if len(sheets) > 1:
        raise InputError(f"{source}: several sheets hold data ({', '.join(sheets)}); choose one with --sheet")
    name, rows = next(iter(sheets.items()), ("", []))
    records = Records(source, "row")
    for number, row in enumerate(rows, 1):
        records.add(number, [spell(cell) for cell in row])
    return records, name


def read_spreadsheet(source: str, data: bytes, sheet: str | None) -> Grid:
    records, name = read_sheet(source, data, sheet)
    grid = lay_out(records, bit_strings=max(records.filled, default=0) == 1)
    return replace(grid, notes=[f"sheet {name}", *grid.notes])
