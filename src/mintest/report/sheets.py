"""Rows of cells as the file that its name promises: a workbook, or text with tabs or commas."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..model.errors import InputError
from ..runtime.files import PathLike, writing
from .safe import for_spreadsheet

SHEETS = (".csv", ".tsv", ".xlsx")
MOST_ROWS, MOST_COLUMNS = 1 << 20, 1 << 14  # of a workbook
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,10}|-?(0|[1-9][0-9]{0,6})\.[0-9]{0,2}[1-9]")  # shown as it is spelled


class Name(str):
    """A cell that is text even if it looks like a number."""


def is_workbook(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def delimiter_of(path: PathLike) -> str:
    return "\t" if Path(path).suffix.lower() == ".tsv" else ","


def _write_workbook(path: PathLike, rows: Iterable[Sequence[str]]) -> None:
    from xlsxwriter import Workbook

    with writing(path, binary=True) as file, Workbook(file, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        sheet.freeze_panes(1, 1)
        for row, cells in enumerate(rows):
            if row >= MOST_ROWS or len(cells) > MOST_COLUMNS:
                limit = f"{MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
                raise InputError(f"{path}: a workbook holds at most {limit}; name the file .csv")
            for column, text in enumerate(cells):
                if row and not isinstance(text, Name) and _PLAIN_NUMBER.fullmatch(text):
                    sheet.write_number(row, column, float(text))
                elif text and sheet.write_string(row, column, str(text), None if row else bold):
                    raise InputError(f"{path}: {text!r:.40} is too long for a workbook's cell; name the file .csv")
        sheet.autofit()


def write_sheet(path: PathLike, rows: Iterable[Sequence[str]]) -> None:
    """The first row is the header. No cell is ever a formula."""
    if is_workbook(path):
        _write_workbook(path, rows)
        return
    with writing(path) as file:
        writer = csv.writer(file, delimiter=delimiter_of(path), lineterminator="\n")
        writer.writerows(map(for_spreadsheet, row) for row in rows)
