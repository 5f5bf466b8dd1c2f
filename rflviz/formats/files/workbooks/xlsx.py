"""Excel workbooks, by openpyxl, which knows that a postcode of 501 is shown as 00501."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import count, islice
from typing import Any
from xml.etree.ElementTree import iterparse
from zipfile import ZipFile

from rflviz.core.errors import InputError
from rflviz.formats.cells.names import unescaped
from rflviz.formats.files.native.call import read_apart
from rflviz.formats.files.native.program import cell_text
from rflviz.formats.files.workbooks.forecast import check_distances
from rflviz.formats.files.workbooks.sheets import Sheet, to_tables
from rflviz.formats.files.workbooks.survey import Extent, survey
from rflviz.formats.messages import quoted
from rflviz.formats.tables.header import lists_places
from rflviz.formats.tables.table import Table, check_extent, check_places

_TEXTS = "xl/sharedStrings.xml"
_SLOW_ELEMENTS = 100_000  # about a second of openpyxl's time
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


def read_xlsx(data: bytes, archive: ZipFile, source: str, alone: bool) -> list[Table]:
    extents = survey(archive, source)
    if any(_is_strict(archive.read(name)) for name in extents if name.startswith("xl/workbook")):
        data = _as_transitional(archive, extents)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
        book = _opened(data)
        sheets, rows_so_far = [], count(1)
        for sheet in book.worksheets:
            extent = extents.get(sheet._worksheet_path, Extent())
            rows = _rows(sheet, source, rows_so_far)
            if extent.elements > _SLOW_ELEMENTS:
                several = len(book.worksheets) > 1
                label = f"{source}, sheet {quoted(sheet.title)}" if several else source
                rows = _many_rows(sheet, data, archive, extent, label, alone and not several)
            hidden = sheet.sheet_state != "visible"
            sheets.append(Sheet(sheet.title, hidden, rows, extent.hidden_rows))
        return to_tables(sheets, source)


def _opened(data: bytes) -> Any:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    # openpyxl builds each shared text's fonts too, which takes several times as long.
    if _TEXTS in reader.valid_files:
        reader.shared_strings = list(_shared_texts(reader.archive))
        reader.read_strings = lambda: None
    reader.read()
    return reader.wb


def _shared_texts(archive: ZipFile) -> Iterator[str]:
    with archive.open(_TEXTS) as stream:
        for _, node in iterparse(stream):
            if node.tag.endswith("}si"):
                runs = (part for run in node if not run.tag.endswith("}rPh") for part in run.iter())
                text = "".join(part.text or "" for part in runs if part.tag.endswith("}t"))
                yield text.replace("_x005F_", "_")
                node.clear()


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


def _many_rows(
    sheet: Any, data: bytes, archive: ZipFile, extent: Extent, source: str, alone: bool
) -> Iterator[list[str]]:
    """calamine reads the bulk, several times faster. The first rows say how it is padded."""
    sheet.reset_dimensions()
    head, cells, widths = list[list[str]](), 0, dict[int, int]()
    for row in islice(sheet.iter_rows(), _HEAD_CELLS):
        head.append(_texts(row))
        cells += len(row)
        widths |= {i: width for i, cell in enumerate(row) if (width := _padding(cell))}
        if cells > _HEAD_CELLS and len(head) > _HEAD_ROWS:
            break
    if any(map(lists_places, head[:_HEAD_ROWS])):
        check_places(source, extent.filled_rows - len(head))
    xml = cache(partial(archive.read, sheet._worksheet_path))
    check_distances(
        head, extent.filled_rows, source, lambda i: _labels(xml(), i, sheet._shared_strings), alone
    )
    xml.cache_clear()
    yield from head
    rows = _bulk(data, sheet.title, source)[len(head) :]
    if not rows:
        yield from islice(_rows(sheet, source, count(1)), len(head), None)
    for i, width in widths.items():
        for texts in rows:
            texts[i] = texts[i].zfill(width) if texts[i].isdecimal() else texts[i]
    yield from rows


def _bulk(data: bytes, title: str, source: str) -> list[list[str]]:
    """No rows where calamine gives up, as on a stray cell in a far corner."""
    try:
        found = read_apart("sheets", {"book.xlsx": data}, source, name="book.xlsx", only=title)
    except InputError:
        return []
    return found[0]["rows"] if found else []


def _labels(xml: bytes, index: int, shared: list[str]) -> list[str]:
    """The different values in one column, found without parsing the sheet."""
    from openpyxl.utils import get_column_letter

    start = b'<c r="' + get_column_letter(index + 1).encode()
    cells = re.findall(start + rb'\d+"([^>]*(?<!/)>(?:<v>|<is><t[^>]*>)[^<]+)', xml)
    values = ((b't="s"' in cell, cell.rpartition(b">")[2]) for cell in dict.fromkeys(cells))
    texts = (shared[int(value)] if is_shared else value.decode() for is_shared, value in values)
    return list(dict.fromkeys(map(str.strip, texts)))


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
