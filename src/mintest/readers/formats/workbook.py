"""Excel and OpenDocument workbooks."""

import io
import zipfile
from dataclasses import replace
from typing import NamedTuple

from ...model.errors import InputError
from ..cells.doubts import some
from ..cells.values import MERGED, spell_typed
from ..doubting import doubt
from ..grid import Grid, Records
from ..limits import MAX_SHEET_CELLS, check_bytes, check_size
from .source import File
from .tabular import read_rows
from .workbook_xml import Marks, letters, marks_of

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class _Sheet(NamedTuple):
    rows: list[list[object]]
    marks: Marks


def recognises(file: File) -> bool:
    return file.content.head.startswith(WORKBOOK_MARKS)


def _sheets(source: str, data: bytes, wanted: str | None) -> dict[str, _Sheet]:
    """The wanted sheet, or all visible ones that hold something."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(data)) if zipfile.is_zipfile(io.BytesIO(data)) else None
    check_bytes(source, sum(entry.file_size for entry in archive.infolist()) if archive else 0)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names, sheets = workbook.sheet_names, {}
    if wanted is None:
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    elif wanted in names:
        names = [wanted]
    elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        names = [names[int(wanted) - 1]]
    else:
        raise InputError(f"{source}: no sheet is named {wanted!r} (the sheets are {', '.join(names)})")
    for name in names:
        marks = marks_of(archive, name) if archive else Marks()
        check_size(source, marks.rows, marks.columns, MAX_SHEET_CELLS)  # the library builds the whole rectangle
        sheet = workbook.get_sheet_by_name(name)
        marks.merged += sheet.merged_cell_ranges or []
        rows: list[list[object]] = [list(row) for row in sheet.to_python(skip_empty_area=False)]
        if any(cell != "" for row in rows for cell in row):
            sheets[name] = _Sheet(rows, marks)
    return sheets


def _warn(source: str, sheet: _Sheet) -> None:
    rows, marks = sheet
    hidden = [
        f"row {row + 1}" for row in marks.hidden_rows if row < len(rows) and any(cell != "" for cell in rows[row])
    ]
    hidden += [
        f"column {letters(column)}"
        for column in marks.hidden_columns
        if any(row[column : column + 1] not in ([], [""]) for row in rows)
    ]
    for kind, items, text, option in (
        ("error-cells", marks.errors, "cells with an error were read as gaps: {}", None),
        (
            "formula",
            marks.formulas,
            "a formula with no stored value was read as a gap: {}. Open the file in a spreadsheet and save it",
            None,
        ),
        (
            "hidden",
            hidden,
            "hidden rows and columns were read like the others: {}. Leave them out with --exclude-rows and --exclude",
            "--exclude",
        ),
    ):
        if items:
            doubt(kind, f"{source}: {text.format(some(items))}", option)


def read_sheet(
    source: str,
    data: bytes,
    sheet: str | None,
    skipped: int = 0,
    merging: bool = False,
    advice: str = "choose one with --sheet",
) -> tuple[Records, str]:
    try:
        sheets = _sheets(source, data, sheet)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a damaged file can make the library panic, which is no Exception
        raise InputError(
            f"{source}: not a readable workbook; it is damaged, has a password, or is another kind of file"
        ) from None
    tables = {
        name: each for name, each in sheets.items() if sum(sum(cell != "" for cell in row) > 1 for row in each.rows) > 1
    }
    sheets = tables or sheets  # a sheet of notes, with one cell to a row, is no rival to a table
    if len(sheets) > 1:
        raise InputError(f"{source}: several sheets hold data ({', '.join(sheets)}); {advice}")
    name, chosen = next(iter(sheets.items()), ("", _Sheet([], Marks())))
    _warn(source, chosen)
    records, rows = Records(source, "row"), [list(map(spell_typed, row)) for row in chosen.rows]
    for (top, left), (bottom, right) in chosen.marks.merged if merging else ():
        if top < len(rows) and left < len(rows[top]) and rows[top][left]:
            mark = f"{MERGED}{records.numbering[rows[top][left]]}"
            for row in rows[top : bottom + 1]:
                start = left + (row is rows[top])
                row[start : right + 1] = [mark] * len(row[start : right + 1])
    for number, row in enumerate(rows[skipped:], skipped + 1):
        records.add(number, row)
    return records, name


def read(file: File) -> Grid:
    sheet, skipped = file.options.get("sheet"), file.options.get("skip_rows") or 0
    records, name = read_sheet(
        file.source, file.content.read(), None if sheet is None else str(sheet), skipped, merging=True
    )
    grid = read_rows(file, records, bit_strings=max(records.filled, default=0) == 1)
    return replace(grid, notes=[f"sheet {name}", *grid.notes])
