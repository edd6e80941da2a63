"""What calamine does not tell of a sheet: its extent, error cells, formulas with no value, and what is hidden."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

Range = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, as row and column from 0

CHUNK_BYTES = 1 << 22
MOST_NAMED = 1000
_TAG = rb"<(?:\w+:)?"
_VALUED = re.compile(_TAG + rb'c\s[^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>\s*<(?!/)')
_ERROR = re.compile(_TAG + rb'c\s[^>]*\bt="e"[^>]*>')
_BARE_FORMULA = re.compile(
    rb"(%bc\s[^>]*>)\s*%bf\b[^>]*(?:/>|>[^<]*</[\w:]+>)\s*(%bv\s*(?:/>|></[\w:]+>))?\s*</" % (_TAG, _TAG, _TAG)
)
_HIDDEN = re.compile(_TAG + rb'(row|col)\s[^>]*\bhidden="(?:1|true)"[^>]*>')
_OFFICE, _TABLE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table"))


@dataclass
class Marks:
    rows: int = 0
    columns: int = 0
    errors: list[str] = field(default_factory=list)
    formulas: list[str] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    merged: list[Range] = field(default_factory=list)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _attribute(tag: bytes, name: bytes) -> str:
    return found[1].decode() if (found := re.search(rb'\s%b="([^"]*)"' % name, tag)) else ""


def _whole_rows(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    rest = b""
    with archive.open(name) as sheet:
        while chunk := sheet.read(CHUNK_BYTES):
            whole, end, rest = (rest[-CHUNK_BYTES:] + chunk).rpartition(b"row>")
            yield whole + end
    yield rest


def _sheet_path(archive: zipfile.ZipFile, sheet: str) -> str | None:
    listed = (
        each.attrib
        for each in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter()
        if each.get("name") == sheet
    )
    keys = {value for attributes in listed for key, value in attributes.items() if key.endswith("}id")}
    for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")):
        if link.get("Id") in keys:
            target = link.get("Target", "")
            return target[1:] if target.startswith("/") else f"xl/{target}"
    return None


def _excel_marks(archive: zipfile.ZipFile, sheet: str) -> Marks:
    marks, path = Marks(), _sheet_path(archive, sheet)
    for piece in _whole_rows(archive, path) if path in archive.namelist() and path else ():
        if cells := _VALUED.findall(piece):
            widest = max({column for column, _ in cells}, key=lambda column: (len(column), column))
            marks.rows = max(marks.rows, int(cells[-1][1]))
            marks.columns = max(
                marks.columns, sum((letter - 64) * 26**place for place, letter in enumerate(widest[::-1]))
            )
        marks.errors += [_attribute(tag, b"r") for tag in _ERROR.findall(piece)] if b't="e"' in piece else []
        if re.search(_TAG + rb"f[\s>/]", piece):  # a formula whose stored value is the empty text has the type str
            marks.formulas += [
                _attribute(tag, b"r")
                for tag, value in _BARE_FORMULA.findall(piece)
                if not (value and b't="str"' in tag)
            ]
        for tag in _HIDDEN.finditer(piece) if b"hidden=" in piece else ():
            if tag[1] == b"row":
                marks.hidden_rows.append(int(_attribute(tag[0], b"r") or 1) - 1)
            else:
                marks.hidden_columns += range(
                    int(_attribute(tag[0], b"min")) - 1, min(1 << 14, int(_attribute(tag[0], b"max")))
                )
    return marks


def _mark_cells(marks: Marks, line: ElementTree.Element, row: int, repeats: int) -> None:
    column = 0
    for cell in line:
        across, name = int(cell.get(f"{_TABLE}number-columns-repeated", 1)), f"{letters(column)}{row + 1}"
        down, wide = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if len(cell) or cell.get(f"{_OFFICE}value-type"):
            marks.rows, marks.columns = row + repeats, max(marks.columns, column + across)
        if any(key.endswith("}value-type") and value == "error" for key, value in cell.attrib.items()):
            marks.errors.append(name)
        elif cell.get(f"{_TABLE}formula") and not len(cell) and not cell.get(f"{_OFFICE}value-type"):
            marks.formulas.append(name)
        if down * wide > 1:
            marks.merged.append(((row, column), (row + down - 1, column + wide - 1)))
        column += across


def _open_document_marks(archive: zipfile.ZipFile, sheet: str) -> Marks:
    marks, inside, row, column = Marks(), False, 0, 0
    with archive.open("content.xml") as content:
        for event, element in ElementTree.iterparse(content, ("start", "end")):
            hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
            if element.tag == f"{_TABLE}table":
                inside = event == "start" and element.get(f"{_TABLE}name") == sheet
            elif event == "end" and element.tag == f"{_TABLE}table-column" and inside:
                repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
                marks.hidden_columns += range(column, column + min(repeats, MOST_NAMED) * hidden)
                column += repeats
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                if inside:
                    repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                    marks.hidden_rows += range(row, row + min(repeats, MOST_NAMED) * hidden)
                    _mark_cells(marks, element, row, repeats)
                    row += repeats
                element.clear()
    return marks


def marks_of(archive: zipfile.ZipFile, sheet: str) -> Marks:
    """Nothing is known of the binary formats, .xls and .xlsb."""
    names = archive.namelist()
    return (
        _excel_marks(archive, sheet)
        if "xl/workbook.xml" in names
        else _open_document_marks(archive, sheet)
        if "content.xml" in names
        else Marks()
    )
