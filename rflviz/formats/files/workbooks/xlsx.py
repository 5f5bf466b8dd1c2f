"""Excel workbooks, by openpyxl, which knows that a postcode of 501 is shown as 00501."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import Any
from zipfile import ZipFile

from rflviz.formats.cells.names import unescaped
from rflviz.formats.files.native.call import read_apart
from rflviz.formats.files.native.program import cell_text
from rflviz.formats.files.workbooks.sheets import Sheet, to_tables
from rflviz.formats.files.workbooks.survey import Extent, survey
from rflviz.formats.tables.table import Table, check_extent

_SLOW_ELEMENTS = 200_000  # about a second of openpyxl's time
_HEAD_CELLS = 2_000
_HEAD_ROWS = 12
# Strict Open XML is the same format under other names.
_STRICT = {
    b"http://purl.oclc.org/ooxml/" + old: b"http://schemas.openxmlformats.org/" + new
    for old, new in (
        (b"spreadsheetml/main", b"spreadsheetml/2006/main"),
        (b"officeDocument/relationships", b"officeDocument/2006/relationships"),
    )
}


def is_xlsx(archive: ZipFile) -> bool:
    return any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in archive.namelist())


def read_xlsx(data: bytes, archive: ZipFile, source: str) -> list[Table]:
    import openpyxl

    extents = survey(archive, source)
    if any(_is_strict(archive.read(name)) for name in extents if name.startswith("xl/workbook")):
        data = _as_transitional(archive, extents)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        sheets, rows_so_far = [], count(1)
        for sheet in book.worksheets:
            extent = extents.get(sheet._worksheet_path, Extent())
            rows = _rows(sheet, source, rows_so_far)
            if extent.elements > _SLOW_ELEMENTS:
                rows = _many_rows(sheet, data, source)
            hidden = sheet.sheet_state != "visible"
            sheets.append(Sheet(sheet.title, hidden, rows, extent.hidden_rows, extent.filled_rows))
        return to_tables(sheets, source)


def _is_strict(part: bytes) -> bool:
    return any(name in part for name in _STRICT)


def _as_transitional(archive: ZipFile, names: Iterable[str]) -> bytes:
    stream = io.BytesIO()
    with ZipFile(stream, "w") as copy:
        for name in names:
            part = archive.read(name)
            for old, new in _STRICT.items():
                part = part.replace(old, new)
            copy.writestr(name, part)
    return stream.getvalue()


def _rows(sheet: Any, source: str, rows_so_far: Iterator[int]) -> Iterator[list[str]]:
    """`rows_so_far` counts through the whole workbook, so that the limit covers all its sheets."""
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    cells = 0
    for row, number in zip(sheet.iter_rows(), rows_so_far, strict=False):
        cells += len(row)
        if row or not number % 10_000:
            check_extent(source, rows=number, cells=cells)
        yield _texts(row)


def _many_rows(sheet: Any, data: bytes, source: str) -> Iterator[list[str]]:
    """calamine reads the bulk, several times faster. The first rows say how it is padded."""
    sheet.reset_dimensions()
    head, cells, widths = 0, 0, dict[int, int]()
    for row in islice(sheet.iter_rows(), _HEAD_CELLS):
        head, cells = head + 1, cells + len(row)
        widths |= {i: width for i, cell in enumerate(row) if (width := _padding(cell))}
        yield _texts(row)
        if cells > _HEAD_CELLS and head > _HEAD_ROWS:
            break
    (bulk,) = read_apart("sheets", {"book.xlsx": data}, source, name="book.xlsx", only=sheet.title)
    check_extent(source, cells=bulk["cells"])
    rows = bulk["rows"][head:]
    for i, width in widths.items():
        for texts in rows:
            texts[i] = texts[i].zfill(width) if texts[i].isdecimal() else texts[i]
    yield from rows


def _texts(row: Iterable[Any]) -> list[str]:
    texts = ["" if cell.value is None else _text(cell) for cell in row]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _text(cell: Any) -> str:
    if isinstance(cell.value, str):
        return unescaped(cell.value)
    text = cell_text(cell.value)
    return text.zfill(_padding(cell)) if text.isdecimal() else text


def _padding(cell: Any) -> int:
    """The digits that a number is shown with, as for a postcode. 0 if it is not padded."""
    padded = type(cell.value) in (int, float) and re.fullmatch("00+", cell.number_format or "")
    return len(cell.number_format) if padded else 0
